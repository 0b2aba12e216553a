"""What stands out in a sweep's rows."""

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence

from api_schemas.sweeps.sweep import AxisEffect, SweepAxis, SweepRow, SweepSummary


class _Leader:
    """The first of the rows with the greatest score."""

    def __init__(self) -> None:
        self.row: SweepRow | None = None
        self._score = -math.inf

    def offer(self, row: SweepRow, score: float | None) -> None:
        if score is not None and score > self._score:
            self.row, self._score = row, score


def summarize(axes: Sequence[SweepAxis], rows: Iterable[SweepRow]) -> SweepSummary:
    """Read the rows once, in index order, and keep only their totals: under 1 MB for any sweep."""
    statuses: Counter[str] = Counter()
    totals = array("d")
    cheapest, dearest, largest_saving = _Leader(), _Leader(), _Leader()
    cheapest_simulated, most_on_time = _Leader(), _Leader()
    for row in rows:
        statuses[row.status] += 1
        if row.cost is None:
            continue
        totals.extend([math.nan] * (row.index + 1 - len(totals)))
        totals[row.index] = row.cost.total
        cheapest.offer(row, -row.cost.total)
        dearest.offer(row, row.cost.total)
        largest_saving.offer(row, row.saving_percent)
        if row.simulation:
            most_on_time.offer(row, row.simulation.on_time)
            if not row.simulation.target_missed:
                cheapest_simulated.offer(row, -row.simulation.cost.total)
    strides = axis_strides(axes)
    return SweepSummary(
        rows=statuses.total(),
        statuses=dict(statuses),
        cheapest=cheapest.row,
        dearest=dearest.row,
        largest_saving=largest_saving.row,
        cheapest_simulated=cheapest_simulated.row,
        most_on_time=most_on_time.row,
        axes=[_effect(axis, stride, totals) for axis, stride in zip(axes, strides, strict=True)],
    )


def axis_strides(axes: Sequence[SweepAxis]) -> list[int]:
    """For each axis, how many points lie between one of its values and the next."""
    return [math.prod(len(later.values) for later in axes[at + 1 :]) for at in range(len(axes))]


def _effect(axis: SweepAxis, stride: int, totals: Sequence[float]) -> AxisEffect:
    """Compare only points that differ in this axis alone.

    Means by value would credit an axis with the effect of points that are infeasible or missing.
    """
    effect = AxisEffect(path=axis.path, op=axis.op)
    if len(axis.values) < 2:
        return effect
    span = stride * len(axis.values)
    lines, summed = 0, 0.0
    for block in range(0, len(totals), span):
        for first in range(block, block + stride):
            line = totals[first : block + span : stride]
            planned = [total for total in line if not math.isnan(total)]
            if len(planned) < 2:
                continue
            low, high = min(planned), max(planned)
            lines += 1
            summed += high - low
            if effect.largest_swing is None or high - low > effect.largest_swing:
                effect.largest_swing = high - low
                effect.cheapest_value = axis.values[line.index(low)]
                effect.dearest_value = axis.values[line.index(high)]
    effect.swing = summed / lines if lines else None
    return effect
