"""A sweep's rows as arrays by scenario and axis: about 15 MB for the largest sweep."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.instance import Instance
from api_schemas.plan.costs import COST_KINDS
from api_schemas.sweeps.sweep import PointSimulation, SweepResult, SweepRow
from services.report.content.points import costed_by_formula
from services.report.sweeps.dimensions import Dimension, dimension

MOST_ERRORS = 5
_FIGURES = 9
STATUSES = ("not solved", "optimal", "feasible", "infeasible", "unknown", "invalid")

GridFigures = NDArray[np.float64]
GridPlace = tuple[int, ...]
"""A scenario's position, then a position on each axis."""


class SweepGrid:
    """Costs are per period. A figure is NaN where a point lacks it."""

    def __init__(self, head: SweepResult, rows: Iterable[SweepRow], instance: Instance) -> None:
        self.dimensions = [dimension(at, axis, instance) for at, axis in enumerate(head.axes, 1)]
        sizes = [len(axis.values) for axis in head.axes]
        per_scenario = math.prod(sizes)
        self.shape = (head.points // per_scenario, *sizes)
        self.scenarios: dict[int, str] = {}
        self.errors: dict[str, int] = {}
        """The first few rows' distinct errors, each with the first point that has it."""
        self.worst_gap = 0.0
        self.cut_short = 0
        """How many points' search or simulation the time limit ended."""
        self.by_formula = False
        """Whether `total` is the formula's at any point, and not a simulated one."""
        statuses = np.zeros(head.points, np.int8)
        figures = np.full((_FIGURES + len(COST_KINDS), head.points), np.nan)
        for row in rows:
            statuses[row.index] = STATUSES.index(row.status)
            if row.scenario is not None:
                self.scenarios[row.index // per_scenario] = row.scenario
            if row.error and len(self.errors) < MOST_ERRORS:
                self.errors.setdefault(row.error, row.index)
            if row.cost:
                self.worst_gap = max(self.worst_gap, row.gap or 0)
                self.cut_short += bool(row.simulation and row.simulation.cut_short)
                self.by_formula |= costed_by_formula(row)
                figures[:, row.index] = (
                    row.cost.total,
                    row.baseline_total,
                    row.saving_percent,
                    max(row.finishes.values(), default=None),
                    *_simulated_figures(row.simulation),
                    *(getattr(row.cost, kind) for kind in COST_KINDS),
                )
        self.statuses = statuses.reshape(self.shape)
        shaped: list[GridFigures] = [each.reshape(self.shape) for each in figures]
        self.total, self.sequential, self.saving_percent, self.finish = shaped[:4]
        self.simulated, self.simulated_error, self.on_time, self.on_time_error = shaped[4:8]
        self.missed = shaped[8] == 1
        self.kinds = dict(zip(COST_KINDS, shaped[_FIGURES:], strict=True))

    @staticmethod
    def ends(figures: GridFigures) -> tuple[float, float]:
        """The least and the greatest of the figures that there are."""
        return float(np.nanmin(figures)), float(np.nanmax(figures))

    def place(self, index: int) -> GridPlace:
        """The position in the grid of the point with this row index."""
        return tuple(map(int, np.unravel_index(index, self.shape)))

    def describe(self, place: GridPlace, *without: int) -> list[str]:
        """The scenario and the axes' values at a place, but for the positions `without`."""
        named = place[0] in self.scenarios and 0 not in without
        return ([self.scenarios[place[0]]] if named else []) + [
            f"{each.title}: {each.labels[place[each.position]]}"
            + " (today)" * (place[each.position] == each.today)
            for each in self.dimensions
            if each.position not in without
        ]

    def varies(self, axis: Dimension) -> bool:
        """Whether several of its values were tried: a stopped sweep may not have got that far."""
        by_value = np.moveaxis(self.statuses, axis.position, 0).reshape(len(axis.order), -1)
        return bool(np.count_nonzero(by_value.any(axis=1)) > 1)

    def anchor(self) -> GridPlace:
        """The point with a plan that is nearest to the instance as it is. Slices go through it."""
        planned = np.flatnonzero(~np.isnan(self.total))
        distance = np.zeros(len(planned))
        stride = 1
        for each in reversed(self.dimensions):
            size = len(each.order)
            rank = np.argsort(each.order)[planned // stride % size]
            distance += np.abs(rank - each.resting_rank()) / size
            stride *= size
        return self.place(int(planned[distance.argmin()]))

    def cut(self, figures: NDArray[Any], through: GridPlace, *along: Dimension) -> NDArray[Any]:
        """The line or plane of `figures` through a place, with each axis in ascending order."""
        index: list[Any] = list(through)
        for each, positions in zip(along, np.ix_(*(each.order for each in along)), strict=True):
            index[each.position] = positions
        cut: NDArray[Any] = figures[tuple(index)]
        return cut


def _simulated_figures(simulation: PointSimulation | None) -> tuple[float | None, ...]:
    if simulation is None:
        return (None,) * 5
    cost = simulation.cost
    on_time = simulation.on_time, simulation.on_time_error
    return cost.total, cost.error, *on_time, simulation.target_missed
