"""Taking out of a network whatever needs no search: settled spans, and its tree-shaped parts.

Folding a leaf into its neighbour is one step of the dynamic program of Chen and Zhao, section 4.
A forest folds away whole, which solves it.
"""

import math
from typing import NamedTuple

import numpy as np

from solver_core.compiler import allocating_inner, inner, kernel
from solver_core.model.arrays import Flags, Ints, Record, Records
from solver_core.network.minplus import add_to, least, make_scratch, send
from solver_core.network.time_network import GAP, Network, effort, span_cost


class Folds(NamedTuple):
    """Leaves in the order of their removal."""

    leaves: Ints
    spans: Ints
    """The last span of each; −1 where a tree has folded to a single point."""
    work: Ints
    """Effort, up to and including each leaf."""
    core_points: Ints
    core_spans: Ints


@inner
def _drop_fixed_third(points: Records, span: Record) -> None:
    if span.third >= 0 and points[span.tail].lo == points[span.tail].hi:
        span.tail, span.third = span.third, span.tail
    if span.third >= 0 and points[span.third].lo == points[span.third].hi:
        span.least += points[span.third].lo
        span.free += points[span.third].lo
        span.third = -1


@inner
def _settle(network: Network, span: Record) -> bool:
    """True if the span can cost nothing, or has one end fixed and now is part of the other."""
    _drop_fixed_third(network.points, span)
    tail, head = network.points[span.tail], network.points[span.head]
    third = network.points[span.third].hi if span.third >= 0 else 0
    if not span.closed and head.lo - tail.hi - third >= span.free:
        return True
    if span.third >= 0 or (tail.lo < tail.hi and head.lo < head.hi):
        return False
    if span.kind != GAP:
        moving, sign, fixed = (head, 1, tail.lo) if tail.lo == tail.hi else (tail, -1, head.lo)
        for time in range(moving.lo, moving.hi + 1):
            cost = span_cost(span, network.tables, sign * (time - fixed))
            network.costs[moving.origin + time] += cost
    return True


@allocating_inner
def settle_spans(network: Network) -> Flags:
    """Which spans still tie points together. The windows must have been propagated."""
    alive = np.empty(len(network.spans), np.bool_)
    for index in range(len(alive)):
        alive[index] = not _settle(network, network.spans[index])
    return alive


@allocating_inner
def plan_folds(network: Network, alive: Flags) -> Folds:
    """The order in which to fold away the trees of the spans that are `alive`."""
    points, spans = network.points, network.spans
    count = len(points)
    degree = np.zeros(count, np.int64)
    span_sum = np.zeros(count, np.int64)  # with one span left, its index
    for index in range(len(spans)):
        span = spans[index]
        for point in (span.tail, span.head, span.third):
            if alive[index] and point >= 0:
                degree[point] += 1 if span.third < 0 else 2
                span_sum[point] += index
    leaves, last_spans, work = np.empty((3, count), np.int64)
    folded = np.zeros(count, np.bool_)
    found = done = 0
    for start in range(count):
        point = start
        while degree[point] <= 1 and not (folded[point] or points[point].kept):
            folded[point] = True
            index = span_sum[point] if degree[point] == 1 else -1
            done += effort(points, spans[index]) if index >= 0 else 0
            leaves[found], last_spans[found], work[found] = point, index, done
            found += 1
            if index >= 0:
                alive[index] = False
                point = spans[index].tail + spans[index].head - point
                degree[point] -= 1
                span_sum[point] -= index
    core = np.flatnonzero(~folded)
    return Folds(leaves[:found], last_spans[:found], work[:found], core, np.flatnonzero(alive))


@kernel
def fold(network: Network, folds: Folds, begin: int, end: int) -> float:
    """Add each leaf's best answer to its neighbour's costs; return the cost of finished trees."""
    scratch = make_scratch(network.points)
    finished = 0.0
    for place in range(begin, end):
        leaf = network.points[folds.leaves[place]]
        own = network.costs[leaf.origin + leaf.lo : leaf.origin + leaf.hi + 1]
        if folds.spans[place] < 0:
            finished += least(own)
            continue
        span = network.spans[folds.spans[place]]
        forward = span.tail == folds.leaves[place]
        stem = network.points[span.head if forward else span.tail]
        answer = scratch.result[: stem.hi - stem.lo + 1]
        send(span, network.tables, forward, own, leaf.lo, 1.0, answer, stem.lo, scratch)
        add_to(network.costs[stem.origin + stem.lo : stem.origin + stem.hi + 1], answer, 1.0)
    return finished


@kernel
def unfold(network: Network, folds: Folds, core_times: Ints) -> Ints:
    """Times for all points, given those of the core."""
    times = np.empty(len(network.points), np.int64)
    for place in range(len(core_times)):
        times[folds.core_points[place]] = core_times[place]
    for place in range(len(folds.leaves) - 1, -1, -1):
        index = folds.leaves[place]
        leaf, best = network.points[index], math.inf
        for time in range(leaf.lo, leaf.hi + 1):
            cost = network.costs[leaf.origin + time]
            if cost < best and folds.spans[place] >= 0:
                span = network.spans[folds.spans[place]]
                gap = times[span.head] - time if span.tail == index else time - times[span.tail]
                cost += span_cost(span, network.tables, gap)
            if cost < best:
                times[index], best = time, cost
    return times


@kernel
def extract(network: Network, chosen_points: Ints, chosen_spans: Ints) -> Network:
    """A copy of a part, in which every point has costs for just its window."""
    points = np.empty(len(chosen_points), network.points.dtype)
    size = 0
    for place in range(len(points)):
        points[place] = network.points[chosen_points[place]]
        point = points[place]
        point.origin, point.priced = size - point.lo, True
        size += point.hi - point.lo + 1
    costs = np.zeros(size)
    renumbered = np.empty(len(network.points), np.int64)
    for place in range(len(points)):
        renumbered[chosen_points[place]] = place
        old, new = network.points[chosen_points[place]], points[place]
        if old.priced:
            target = costs[new.origin + new.lo : new.origin + new.hi + 1]
            add_to(target, network.costs[old.origin + old.lo :], 1.0)
    spans = np.empty(len(chosen_spans), network.spans.dtype)
    for place in range(len(spans)):
        spans[place] = network.spans[chosen_spans[place]]
        span = spans[place]
        span.tail, span.head = renumbered[span.tail], renumbered[span.head]
        if span.third >= 0:
            span.third = renumbered[span.third]
    return Network(points, spans, costs, network.tables)


@inner
def _root_of(root: Ints, point: int) -> int:
    while root[point] != point:
        root[point] = root[root[point]]
        point = root[point]
    return point


@kernel
def components(network: Network) -> Ints:
    """For each point, the first point of the connected part that it belongs to."""
    root = np.arange(len(network.points))
    for index in range(len(network.spans)):
        span = network.spans[index]
        for other in (span.tail, span.third):
            if other >= 0:
                one, another = _root_of(root, span.head), _root_of(root, other)
                root[max(one, another)] = min(one, another)
    for point in range(len(root)):
        root[point] = root[root[point]]
    return root
