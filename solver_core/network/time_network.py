"""The time network: the one model that the engines see.

A point is a whole number of periods within a window, and may have a cost for each value. A span
joins two points, and its cost depends only on their difference `head − tail`. A few spans take a
third point off that difference. Points are numbered so that a span's head is its last point, and
spans are sorted by head.
"""

import math
from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel, lean_kernel
from solver_core.model.arrays import Floats, Ints, Record, Records, record
from solver_core.model.ordering import group_by

POINT = record(
    lo=int,
    hi=int,
    origin=int,  # the cost of time t is costs[origin + t]
    priced=bool,  # false while it has no costs
    kept=bool,  # the caller has more to say about it, so no reduction may decide it
)

# The kinds of span, by the cost of a difference that falls short of `free` by τ periods:
GAP = 0  # none, as it may not fall short
ROOT = 1  # slope·(sqrt(τ + floor) − sqrt(floor))
RAMP = 2  # slope·τ
TABLE = 3  # tables[table + τ]

SPAN = record(
    kind=int,
    tail=int,
    head=int,
    third=int,  # −1 if there is none; only a GAP has one
    least=int,  # the least difference allowed
    free=int,  # a greater difference saves nothing
    closed=bool,  # a greater difference is not allowed; otherwise cost never rises with it
    slope=float,
    floor=float,
    table=int,
)

# A span's ends. Arrays by end are indexed by 3 × span + role.
TAIL, HEAD, THIRD = 0, 1, 2


class Network(NamedTuple):
    """Points and spans, and the costs and tables that they index."""

    points: Records
    spans: Records
    costs: Floats
    tables: Floats


@inner
def is_plain(span: Record) -> bool:
    """Whether it is just a least difference between two points, as most spans are."""
    return bool(span.kind == GAP and span.third < 0 and not span.closed)


@inner
def end_point(span: Record, role: int) -> int:
    """The point at a span's tail, head or third end."""
    return int(span.tail if role == TAIL else span.head if role == HEAD else span.third)


@inner
def effort(points: Records, span: Record) -> int:
    """About how many table entries a step across the span visits, eight at a time counting one."""
    tail, head = points[span.tail], points[span.head]
    choices = span.free - span.least if span.kind == TABLE else 0
    if span.third >= 0:
        choices = points[span.third].hi - points[span.third].lo
    return int((tail.hi - tail.lo + head.hi - head.lo + 2) * (1 + choices // 8))


@lean_kernel
def shortfall_cost(span: Record, tables: Floats, short: int) -> float:
    """What a span costs when its difference is `short` of free."""
    if span.kind == ROOT:
        return float(span.slope * (math.sqrt(short + span.floor) - math.sqrt(span.floor)))
    return float(tables[span.table + short] if span.kind == TABLE else span.slope * short)


@inner
def span_cost(span: Record, tables: Floats, difference: int) -> float:
    """What a span costs at that difference; infinite if it is not allowed."""
    if difference < span.least or (span.closed and difference > span.free):
        return math.inf
    return shortfall_cost(span, tables, max(span.free - difference, 0))


@lean_kernel
def total_cost(network: Network, times: Ints) -> float:
    """The cost of giving each point its time; infinite if that breaks a window or a span."""
    total = 0.0
    for index in range(len(network.points)):
        point = network.points[index]
        if not point.lo <= times[index] <= point.hi:
            return math.inf
        if point.priced:
            total += network.costs[point.origin + times[index]]
    for index in range(len(network.spans)):
        span = network.spans[index]
        third = times[span.third] if span.third >= 0 else 0
        total += span_cost(span, network.tables, times[span.head] - times[span.tail] - third)
    return total


@kernel
def ends_by_point(spans: Records, point_count: int) -> tuple[Ints, Ints]:
    """`ends[first[point] : first[point + 1]]` are the span ends at a point."""
    points = np.empty(3 * len(spans), np.int64)
    for end in range(len(points)):
        points[end] = end_point(spans[end // 3], end % 3)
    return group_by(points, point_count)
