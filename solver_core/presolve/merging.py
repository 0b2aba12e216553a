"""Points that may as well keep a fixed distance from another become that other point."""

import numpy as np

from solver_core.compiler import allocating_inner, inner, kernel
from solver_core.model.arrays import Flags, Ints, Record, Records
from solver_core.model.ordering import group_by
from solver_core.network.time_network import Network, is_plain


@kernel
def tidy_spans(spans: Records, alive: Flags, point_count: int) -> Records:
    """The live spans sorted by head, with only the strictest gap between any two points."""
    heads = np.empty(len(spans), np.int64)
    for index in range(len(spans)):
        heads[index] = spans[index].head if alive[index] else -1
    _, order = group_by(heads, point_count)
    tidy = np.empty(len(order), spans.dtype)
    gap_from = np.full(point_count, -1)
    count = 0
    for index in order:
        span = spans[index]
        if is_plain(span):
            known = gap_from[span.tail]
            if known >= 0 and tidy[known].head == span.head:
                tidy[known].least = tidy[known].free = max(tidy[known].least, span.least)
                continue
            gap_from[span.tail] = count
        tidy[count] = span
        count += 1
    return tidy[:count]


@inner
def _redirect(span: Record, leader: Ints, offset: Ints) -> None:
    shift = offset[span.tail] - offset[span.head]
    span.tail, span.head = leader[span.tail], leader[span.head]
    if span.third >= 0:
        shift += offset[span.third]
        span.third = leader[span.third]
    span.least += shift
    span.free += shift


@inner
def _same_gaps(these: Records, those: Records, lag_from: Ints, marked_by: Ints) -> bool:
    """Whether two points' gaps come from the same points with the same lengths."""
    for index in range(len(these)):
        marked_by[these[index].tail] = -1
    for index in range(len(those)):
        marked_by[those[index].tail], lag_from[those[index].tail] = 0, those[index].least
    for index in range(len(these)):
        if marked_by[these[index].tail] < 0 or lag_from[these[index].tail] != these[index].least:
            return False
    return True


@allocating_inner
def _follow_tails(
    points: Records, spans: Records, movable: Flags, leader: Ints, offset: Ints
) -> Flags:
    """A point that only gaps lead to is best as early as they allow.

    With one gap it follows that gap's tail. With several it equals any twin that has the same.
    """
    alive = np.ones(len(spans), np.bool_)
    slots = 2 * len(points) + 1
    twins = np.full((slots, 2), -1)  # a hash table of (first span, end span)
    lag_from, marked_by = np.empty(len(points), np.int64), np.empty(len(points), np.int64)
    begin = 0
    while begin < len(spans):
        index = spans[begin].head
        end, plain, digest = begin, movable[index], points[index].lo
        while end < len(spans) and spans[end].head == index:
            span = spans[end]
            _redirect(span, leader, offset)
            plain &= is_plain(span)
            digest += ((span.tail + 1) * 2654435761 + span.least * 40503) % 1000003
            end += 1
        gaps, point = spans[begin:end], points[index]
        if plain and len(gaps) == 1 and point.lo == points[gaps[0].tail].lo + gaps[0].least:
            leader[index], offset[index] = gaps[0].tail, gaps[0].least
        elif plain:
            known = twins[digest % slots]
            others = spans[known[0] : known[1]]
            if (
                len(others) > 0
                and points[others[0].head].lo == point.lo
                and _same_gaps(gaps, others, lag_from, marked_by)
                and _same_gaps(others, gaps, lag_from, marked_by)
            ):
                leader[index] = others[0].head
                points[leader[index]].hi = min(points[leader[index]].hi, point.hi)
            else:
                known[0], known[1] = begin, end
        if leader[index] != index:
            alive[begin:end] = False
        begin = end
    return alive


@allocating_inner
def _follow_heads(
    points: Records, spans: Records, movable: Flags, leader: Ints, offset: Ints
) -> Flags:
    """A point that leads to a single gap is best as late as that gap allows."""
    alive = np.ones(len(spans), np.bool_)
    leaving = np.zeros(len(points), np.int64)
    for index in range(len(spans)):
        leaving[spans[index].tail] += 1
        if spans[index].third >= 0:
            leaving[spans[index].third] += 1
    for index in range(len(spans) - 1, -1, -1):
        span = spans[index]
        tail = span.tail
        _redirect(span, leader, offset)
        alone = movable[tail] and leaving[tail] == 1 and is_plain(span)
        if alone and points[tail].hi == points[span.head].hi - span.least:
            leader[tail], offset[tail] = span.head, -span.least
            alive[index] = False
    return alive


@allocating_inner
def merge_points(network: Network) -> tuple[Records, Ints, Ints]:
    """The spans that remain, and for each point a leader and its distance from that leader.

    The windows must have been propagated, and must be again afterwards.
    """
    points, spans = network.points, network.spans.copy()
    count = len(points)
    movable = np.empty(count, np.bool_)
    leader, offset = np.empty(count, np.int64), np.zeros(count, np.int64)
    for index in range(count):
        movable[index] = not (points[index].priced or points[index].kept)
        leader[index] = index
    for index in range(len(spans)):
        span = spans[index]
        if span.closed:
            movable[span.tail] = movable[span.head] = False
    spans = tidy_spans(spans, _follow_tails(points, spans, movable, leader, offset), count)
    spans = tidy_spans(spans, _follow_heads(points, spans, movable, leader, offset), count)
    for index in range(count):
        step = leader[index]
        if leader[step] != step:
            leader[index], offset[index] = leader[step], offset[index] + offset[step]
    return spans, leader, offset
