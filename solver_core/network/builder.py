"""A time network under construction."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.compiler import allocating_inner, inner
from solver_core.model.arrays import Floats, Records, record
from solver_core.network.time_network import GAP, POINT, ROOT, SPAN, TABLE, Network, shortfall_cost
from solver_core.presolve.merging import tidy_spans

USED = record(points=int, spans=int, costs=int, tables=int, constant=float)


class Builder(NamedTuple):
    """A network's arrays, with room to spare."""

    points: Records
    spans: Records
    costs: Floats
    tables: Floats
    used: Records
    """One record: how much of each array is filled, and the cost that no decision changes."""


@allocating_inner
def new_builder(points: int, spans: int, costs: int, tables: int) -> Builder:
    """An empty builder with room for that many of each."""
    return Builder(
        np.zeros(points, POINT),
        np.zeros(spans, SPAN),
        np.zeros(costs),
        np.zeros(tables),
        np.zeros(1, USED),
    )


@inner
def add_point(builder: Builder, lo: int, hi: int, priced: bool) -> int:
    """A new point with that window, and room for its costs if it is `priced`."""
    used = builder.used[0]
    point = builder.points[used.points]
    point.lo, point.hi, point.priced = lo, hi, priced
    if priced:
        point.origin = used.costs - lo
        used.costs += max(hi - lo + 1, 0)
    used.points += 1
    return int(used.points - 1)


@inner
def add_span(builder: Builder, kind: int, tail: int, head: int, least: int, free: int) -> int:
    """A new span, with room for its table if it has one."""
    used = builder.used[0]
    span = builder.spans[used.spans]
    span.kind, span.tail, span.head, span.third = kind, tail, head, -1
    span.least, span.free = least, free
    if kind == TABLE:
        span.table = used.tables
        used.tables += free - least + 1
    used.spans += 1
    return int(used.spans - 1)


@inner
def add_gap(builder: Builder, tail: int, head: int, least: int) -> int:
    """A new span that keeps `head` at least `least` after `tail`."""
    return add_span(builder, GAP, tail, head, least, least)


@inner
def _dearest(costs: Floats) -> float:
    dearest = 0.0
    for cost in costs:
        if cost < math.inf:
            dearest = max(dearest, cost)
    return dearest


@allocating_inner
def build_network(builder: Builder) -> tuple[Network, float]:
    """The network, and a cost that only a solution with a forbidden choice reaches.

    Messages cannot carry infinity, so a forbidden choice gets a finite price above that.
    """
    used = builder.used[0]
    points, spans = builder.points[: used.points], builder.spans[: used.spans]
    costs, tables = builder.costs[: used.costs], builder.tables[: used.tables]
    ceiling = 0.0
    for index in range(len(points)):
        point = points[index]
        if point.priced and point.lo <= point.hi:
            ceiling += _dearest(costs[point.origin + point.lo : point.origin + point.hi + 1])
    for index in range(len(spans)):
        span = spans[index]
        if span.kind == TABLE:
            ceiling += _dearest(tables[span.table : span.table + span.free - span.least + 1])
        else:
            least = -points[span.tail].hi if span.kind == ROOT else span.least
            ceiling += shortfall_cost(span, tables, span.free - least)
    ceiling = 2 * ceiling if ceiling > 0 else 1.0
    for values in (costs, tables):
        for index in range(len(values)):
            values[index] = min(values[index], 2 * ceiling)
    spans = tidy_spans(spans, np.ones(len(spans), np.bool_), len(points))
    return Network(points, spans, costs, tables), ceiling
