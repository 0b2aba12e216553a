"""Narrowing each point's window without losing every optimal solution."""

from solver_core.compiler import allocating_inner, inner, lean_kernel
from solver_core.model.arrays import NEVER, Ints, Record, Records
from solver_core.network.time_network import HEAD, Network, ends_by_point


@inner
def _clip(point: Record, lo: int, hi: int) -> bool:
    changed = bool(lo > point.lo or hi < point.hi)
    point.lo, point.hi = max(point.lo, lo), min(point.hi, hi)
    return changed


@inner
def tighten(points: Records, span: Record) -> bool:
    """Narrow the windows at a span's ends to what it allows. True if any changed."""
    tail, head = points[span.tail], points[span.head]
    least, most = span.least, span.free if span.closed else NEVER
    changed = False
    if span.third >= 0:
        third = points[span.third]
        changed = _clip(third, head.lo - tail.hi - most, head.hi - tail.lo - least)
        least, most = least + third.lo, most + third.hi
    changed |= _clip(head, tail.lo + least, tail.hi + most)
    changed |= _clip(tail, head.lo - most, head.hi - least)
    return changed


@lean_kernel
def propagate(points: Records, spans: Records) -> bool:
    """Forward and backward passes, until each span allows every time in its points' windows.

    False if a window runs empty.
    """
    changed = True
    while changed:
        changed = False
        for index in range(len(spans)):
            changed |= tighten(points, spans[index])
        for index in range(len(spans) - 1, -1, -1):
            changed |= tighten(points, spans[index])
        for index in range(len(points)):
            if points[index].lo > points[index].hi:
                return False
    return True


@inner
def _indifferent_between(network: Network, ends: Ints) -> tuple[int, int]:
    """From which time no span into a point costs anything, and up to which none out of it does."""
    points = network.points
    since, until = -NEVER, NEVER
    for end in ends:
        span, role = network.spans[end // 3], end % 3
        if span.closed:
            return NEVER, -NEVER
        third = points[span.third].hi if span.third >= 0 else 0
        if role == HEAD:
            since = max(since, points[span.tail].hi + third + span.free)
        else:
            other = third if role < HEAD else points[span.tail].hi
            until = min(until, points[span.head].lo - other - span.free)
    return since, until


@inner
def _cheapest_time(network: Network, point: Record, begin: int, end: int, direction: int) -> int:
    best = begin
    if point.priced:
        for time in range(begin, end + direction, direction):
            if network.costs[point.origin + time] < network.costs[point.origin + best]:
                best = time
    return best


@allocating_inner
def drop_dominated_times(network: Network) -> None:
    """Cut off times from which a point could move, alone, at no cost to anything.

    Moving earlier never hurts the spans out of a point. So among the times that are late enough
    for all spans into it, none after the cheapest is needed. The same holds mirrored.
    """
    points = network.points
    first, ends = ends_by_point(network.spans, len(points))
    for index in range(len(points)):
        point = points[index]
        since, _ = _indifferent_between(network, ends[first[index] : first[index + 1]])
        if since < point.hi and not point.kept:
            point.hi = _cheapest_time(network, point, max(since, point.lo), point.hi, 1)
    for index in range(len(points) - 1, -1, -1):
        point = points[index]
        _, until = _indifferent_between(network, ends[first[index] : first[index + 1]])
        if until > point.lo and not point.kept:
            point.lo = _cheapest_time(network, point, min(until, point.hi), point.lo, -1)


@lean_kernel
def narrow_to(network: Network, windows: Ints) -> bool:
    """Take on narrower windows and propagate them. False if one runs empty."""
    changed = False
    for index in range(len(network.points)):
        changed |= _clip(network.points[index], windows[index, 0], windows[index, 1])
    return not changed or propagate(network.points, network.spans)
