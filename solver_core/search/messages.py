"""Sequential tree-reweighted message passing (Kolmogorov, 2006 and 2015).

A message is cost moved from a span to one of its points, so every solution keeps its total. A
point's belief is its own cost plus its messages. After a whole pass no span is left with a
negative cost anywhere, so the points' least beliefs add up to a lower bound.
"""

import math
from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel, lean_kernel
from solver_core.model.arrays import Floats, Ints
from solver_core.network.minplus import (
    Scratch,
    copy_to,
    fill,
    lower_to,
    send,
    step,
)
from solver_core.network.time_network import (
    HEAD,
    TAIL,
    THIRD,
    Network,
    end_point,
    ends_by_point,
)


class Messages(NamedTuple):
    """For each end of each span, a cost for each time of its point."""

    values: Floats
    previous: Floats
    """The values one round earlier."""
    origins: Ints
    """By span end: the message for time t is `values[origin + t]`."""
    first: Ints
    ends: Ints
    """`ends[first[point] : first[point + 1]]` are the span ends at a point."""


@kernel
def blank_messages(network: Network) -> Messages:
    """Messages that move no cost."""
    first, ends = ends_by_point(network.spans, len(network.points))
    origins = np.zeros(3 * len(network.spans), np.int64)
    size = 0
    for index in range(len(network.points)):
        point = network.points[index]
        for end in ends[first[index] : first[index + 1]]:
            origins[end] = size - point.lo
            size += point.hi - point.lo + 1
    return Messages(np.zeros(size), np.zeros(size), origins, first, ends)


@kernel
def inherit_messages(
    part: Network, chosen_points: Ints, chosen_spans: Ints, whole_spans: Ints, known: Messages
) -> Messages:
    """Messages for an extracted part, taken from those of the network that it came from."""
    messages = blank_messages(part)
    for end in messages.ends:
        index = end_point(part.spans[end // 3], end % 3)
        point, old = part.points[index], chosen_spans[end // 3]
        role = TAIL
        while end_point(whole_spans[old], role) != chosen_points[index]:
            role += 1
        start, old_start = (
            messages.origins[end] + point.lo,
            known.origins[3 * old + role] + point.lo,
        )
        stop = start + point.hi - point.lo + 1
        copy_to(messages.values[start:stop], known.values[old_start:], 1.0, False)
        copy_to(messages.previous[start:stop], known.previous[old_start:], 1.0, False)
    return messages


@lean_kernel
def extrapolate(values: Floats, previous: Floats, momentum: float) -> None:
    """Carry on the last round's change. Any messages will do, as the next pass mends them."""
    for index in range(len(values)):
        change = values[index] - previous[index]
        previous[index] = values[index]
        values[index] += momentum * change


@inner
def _pull_from_three(
    network: Network, messages: Messages, end: int, target: Floats, scratch: Scratch
) -> None:
    """Sum the two other ends into one, then step across as with two."""
    span, role, base = network.spans[end // 3], end % 3, end - end % 3
    forward = role == HEAD
    one_role, two_role = TAIL if forward else HEAD, TAIL if role == THIRD else THIRD
    one = network.points[end_point(span, one_role)]
    two = network.points[end_point(span, two_role)]
    own = network.points[end_point(span, role)]
    first = scratch.out[: one.hi - one.lo + 1]
    copy_to(first, messages.values[messages.origins[base + one_role] + one.lo :], -1.0, not forward)
    summed = scratch.incoming[: len(first) + two.hi - two.lo]
    fill(summed, math.inf)
    second = messages.values[messages.origins[base + two_role] + two.lo :]
    if len(first) > two.hi - two.lo:
        for place in range(two.hi - two.lo + 1):
            lower_to(summed[place : place + len(first)], first, -second[place])
    else:
        negated = scratch.crossings[: two.hi - two.lo + 1]
        copy_to(negated, second, -1.0, False)
        for place in range(len(first)):
            lower_to(summed[place : place + len(negated)], negated, first[place])
    shift = span.free + two.lo + (one.lo - own.lo if forward else own.hi - one.hi)
    out = scratch.out[: len(target)]
    step(span, network.tables, summed, out, shift, scratch)
    copy_to(target, out, 1.0, not forward)


@inner
def pull(network: Network, messages: Messages, end: int, target: Floats, scratch: Scratch) -> None:
    """All the cost that a span can give to one of its points without turning negative."""
    span = network.spans[end // 3]
    if span.third >= 0:
        _pull_from_three(network, messages, end, target, scratch)
        return
    forward = end % 3 == HEAD
    other = network.points[span.tail if forward else span.head]
    own_lo = network.points[span.head if forward else span.tail].lo
    origin = messages.origins[end - 1 if forward else end + 1]
    incoming = messages.values[origin + other.lo : origin + other.hi + 1]
    send(span, network.tables, forward, incoming, other.lo, -1.0, target, own_lo, scratch)
