"""Random time networks, and their optimum by trying every time of every point."""

import numpy as np

from solver_core.model.arrays import NEVER
from solver_core.network.time_network import GAP, POINT, RAMP, ROOT, SPAN, TABLE, Network
from solver_core.presolve.merging import tidy_spans


def random_span(rng, kind, tail, head, tables, *, reach=3, closed=False, third=-1):
    least = int(rng.integers(-reach, 2))
    free = least if kind == GAP else least + int(rng.integers(1, reach + 1))
    table = len(tables)
    if kind == TABLE:
        steps = rng.random(free - least + 1) * 5
        tables.extend(steps if closed else np.cumsum(steps) - steps[0])
    if kind == ROOT:
        least, free, closed = -NEVER, free + reach, False
    slope = 0 if kind == GAP else rng.random() * 9 + 0.01
    return (
        kind,
        tail,
        head,
        third,
        least,
        free,
        closed,
        slope,
        rng.integers(2) * rng.random(),
        table,
    )


def plain_cost(span, tables, difference):
    """The definition of a span's cost, for an array of differences."""
    short = np.maximum(span["free"] - difference, 0)
    allowed = (difference >= span["least"]) & ((difference <= span["free"]) | ~span["closed"])
    if span["kind"] == ROOT:
        cost = span["slope"] * (np.sqrt(short + span["floor"]) - np.sqrt(span["floor"]))
    elif span["kind"] == TABLE:
        cost = tables[span["table"] + np.where(allowed, short, 0)]
    else:
        cost = span["slope"] * short
    return np.where(allowed, cost, np.inf)


def assemble(windows, costs, spans, tables):
    """`costs` has a table, or None, for each point."""
    points, flat = np.zeros(len(windows), POINT), []
    for index, ((lo, hi), own) in enumerate(zip(windows, costs, strict=True)):
        points[index] = lo, hi, len(flat) - lo, own is not None, False
        flat.extend([] if own is None else own)
    tidy = tidy_spans(np.array(spans, SPAN), np.ones(len(spans), bool), len(points))
    return Network(points, tidy, np.array(flat, float), np.array(tables, float))


def random_network(seed):
    """Seven points with every kind of span, and often twins and chains that can be merged."""
    rng = np.random.default_rng(seed)
    windows = [(int(lo), 4) for lo in rng.integers(0, 2, 7)]
    costs = [rng.random(hi - lo + 1) * 6 if rng.random() < 0.5 else None for lo, hi in windows]
    spans, tables = [], []
    for head in range(1, 7):
        last = [span for span in spans if span[2] == head - 1]
        if rng.random() < 0.3 and all(span[0] == GAP for span in last):
            spans += [(*span[:2], head, *span[3:]) for span in last]
            continue
        for tail in rng.permutation(head)[: rng.integers(1, 4)]:
            kind = rng.choice([GAP, GAP, GAP, ROOT, RAMP, TABLE])
            third = rng.integers(head) if kind == GAP and rng.random() < 0.2 else tail
            options = {"closed": rng.random() < 0.08, "third": -1 if third == tail else third}
            spans.append(random_span(rng, kind, tail, head, tables, **options))
    return assemble(windows, costs, spans, tables)


def frustrated_network(seed):
    """Points that all pay for equal times, and are too many to differ: a bound of nearly 0."""
    rng = np.random.default_rng(seed)
    spans, tables = [], []
    for head in range(6):
        for tail in range(head):
            spans.append((TABLE, tail, head, -1, -2, 2, True, 0, 0, len(tables)))
            tables += [0, 0, 1 + rng.random(), 0, 0]
    return assemble([(0, 2)] * 6, list(rng.random((6, 3)) / 10), spans, tables)


def cost_of(network, times):
    """`times` has a time for each point, or arrays of them that broadcast."""
    total = 0.0
    for point, time in zip(network.points, times, strict=True):
        total = total + np.where((point["lo"] <= time) & (time <= point["hi"]), 0, np.inf)
        if point["priced"]:
            total = total + network.costs[point["origin"] + time]
    for span in network.spans:
        third = times[span["third"]] if span["third"] >= 0 else 0
        difference = times[span["head"]] - times[span["tail"]] - third
        total = total + plain_cost(span, network.tables, difference)
    return total


def optimum(network):
    grid = np.ix_(*(np.arange(point["lo"], point["hi"] + 1) for point in network.points))
    return cost_of(network, grid).min()
