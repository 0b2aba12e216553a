"""Passes over a network's points: one that raises the bound, and one that guesses a solution."""

import math

import numpy as np

from solver_core.compiler import inner, kernel, lean_kernel
from solver_core.model.arrays import Floats, Ints, Record
from solver_core.network.minplus import Scratch, add_to, copy_to, least, place_of_least
from solver_core.network.time_network import Network, effort, is_plain
from solver_core.presolve.windows import tighten
from solver_core.search.messages import Messages, pull

ROUNDING = 1e-14
"""Taken off each point's share of the bound, lest large terms that cancel overstate it."""


@inner
def _pull_plain(
    values: Floats, incoming: int, target: int, count: int, lead: int, last: int, stride: int
) -> None:
    """`pull` for a plain span with propagated windows, in place: a running minimum.

    Both messages are walked by `stride`. The first time of the target sees `lead` + 1 times of
    the incoming, and none sees more than `last` + 1.
    """
    largest = -math.inf
    for j in range(min(lead, last)):
        largest = max(largest, values[np.uint64(incoming + stride * j)])
    for k in range(count):
        largest = max(largest, values[np.uint64(incoming + stride * min(k + lead, last))])
        values[np.uint64(target + stride * k)] = -largest


@inner
def _reaches(span: Record, index: int, forward: bool) -> bool:
    """Whether the span has a point beyond this one, in the given direction."""
    return bool(index < span.head if forward else index > span.tail or index > span.third >= 0)


@lean_kernel
def pass_messages(
    network: Network,
    messages: Messages,
    forward: bool,
    begin: int,
    end: int,
    slack: float,
    windows: Ints,
    scratch: Scratch,
) -> float:
    """Visit the points from the `begin`th to the `end`th; return their share of the bound.

    `windows` receives the range of each point's times whose belief is within `slack` of its
    least. Any other time costs more than the previous pass's bound plus `slack`.
    """
    bound = 0.0
    for place in range(begin, end):
        index = place if forward else len(network.points) - 1 - place
        point = network.points[index]
        width = point.hi - point.lo + 1
        belief = scratch.belief[:width]
        copy_to(belief, network.costs[point.origin + point.lo :], 1.0, False)
        ends = messages.ends[messages.first[index] : messages.first[index + 1]]
        behind = ahead = 0
        for span_end in ends:
            span, start = network.spans[span_end // 3], messages.origins[span_end] + point.lo
            message = messages.values[start : start + width]
            if _reaches(span, index, not forward):
                behind += 1
                if not is_plain(span):
                    pull(network, messages, span_end, message, scratch)
                elif forward:
                    tail = network.points[span.tail]
                    incoming = messages.origins[span_end - 1] + tail.lo
                    lead, last = point.lo - span.least - tail.lo, tail.hi - tail.lo
                    _pull_plain(messages.values, incoming, start, width, lead, last, 1)
                else:
                    head = network.points[span.head]
                    incoming = messages.origins[span_end + 1] + head.hi
                    lead, last = head.hi - span.least - point.hi, head.hi - head.lo
                    _pull_plain(messages.values, incoming, start + width - 1, width, lead, last, -1)
            ahead += _reaches(span, index, forward)
            add_to(belief, message, 1.0)
        smallest = least(belief)
        bound += smallest - ROUNDING * abs(smallest)
        for time in range(width):
            belief[time] -= smallest
        share = 1 / max(behind, ahead, 1)
        for span_end in ends:
            if _reaches(network.spans[span_end // 3], index, forward):
                start = messages.origins[span_end] + point.lo
                add_to(messages.values[start : start + width], belief, -share)
        lo, hi = 0, width - 1
        while lo < hi and belief[lo] > slack:
            lo += 1
        while lo < hi and belief[hi] > slack:
            hi -= 1
        windows[index, 0], windows[index, 1] = point.lo + lo, point.lo + hi
    return bound


@inner
def _tighten_around(network: Network, messages: Messages, index: int) -> bool:
    """False if the window of the point or of a neighbour runs empty."""
    points, possible = network.points, True
    for end in messages.ends[messages.first[index] : messages.first[index + 1]]:
        span = network.spans[end // 3]
        tighten(points, span)
        for other in (span.tail, span.head, span.third if span.third >= 0 else index):
            possible &= points[other].lo <= points[other].hi
    return possible


@lean_kernel
def decide(network: Network, messages: Messages, begin: int, end: int, scratch: Scratch) -> bool:
    """After a forward pass, fix the points from the last to the first. False at a dead end.

    Each takes its best time given the later points and the messages from the earlier ones. In this
    direction a wrong guess costs some stock; in the other it would cost a late finish. The windows
    shrink to single times, so pass a copy of the points.
    """
    for index in range(len(network.points) - 1 - begin, len(network.points) - 1 - end, -1):
        point = network.points[index]
        ends = messages.ends[messages.first[index] : messages.first[index + 1]]
        for span_end in ends:
            span = network.spans[span_end // 3]
            # A closed span drags its tail along, so the tail's limits count already.
            if span.closed and not _tighten_around(network, messages, span.tail):
                return False
        if not _tighten_around(network, messages, index):
            return False
        belief = scratch.belief[: point.hi - point.lo + 1]
        copy_to(belief, network.costs[point.origin + point.lo :], 1.0, False)
        for span_end in ends:
            span = network.spans[span_end // 3]
            if not _reaches(span, index, True):
                add_to(belief, messages.values[messages.origins[span_end] + point.lo :], 1.0)
            elif not is_plain(span):
                pull(network, messages, span_end, scratch.result[: len(belief)], scratch)
                add_to(belief, scratch.result, 1.0)
        point.lo += place_of_least(belief)
        point.hi = point.lo
    return True


@kernel
def pass_work(network: Network, messages: Messages) -> Ints:
    """About how many table entries a pass visits at each point."""
    work = np.zeros(len(network.points), np.int64)
    for index in range(len(work)):
        for end in messages.ends[messages.first[index] : messages.first[index + 1]]:
            work[index] += effort(network.points, network.spans[end // 3])
    return work
