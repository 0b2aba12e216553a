"""The supply side for CP-SAT: its trees folded away, and the rest as variables and tables."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolverSolutionCallback, IntVar

from solver_core.clock import Clock
from solver_core.model.arrays import Ints, Record
from solver_core.model.compiling import CompiledInstance, without_activities
from solver_core.network.supply import longest_useful_service
from solver_core.network.time_network import GAP
from solver_core.network.translation import translate
from solver_core.presolve.reduction import reduce, shortfall_costs
from solver_core.presolve.simplifying import merge
from solver_core.presolve.windows import propagate
from solver_core.resources.exact.objective import Objective


class SupplyModel:
    """Adds the supply network to a model."""

    def __init__(
        self, compiled: CompiledInstance, model: CpModel, objective: Objective, clock: Clock
    ) -> None:
        translation = translate(compiled.supply, without_activities(compiled.project), False)
        points, self._service_points = translation.network.points, translation.service_points
        needed = np.unique(compiled.project.needs["material"])
        points["kept"][self._service_points[needed]] = True
        points["hi"][self._service_points[needed]] = longest_useful_service(compiled.supply)[1][
            needed
        ]
        propagate(points, translation.network.spans)
        self._merged = merge(translation.network)
        self._reduction = reduce(self._merged.network, clock)
        self._core = self._reduction.core()
        objective.constant += translation.constant + self._reduction.constant
        self._model, self._objective = model, objective
        pulled_later = set(self._core.spans["head"].tolist())
        self._times = [
            self._add_point(point, index in pulled_later)
            for index, point in enumerate(self._core.points)
        ]
        for span in self._core.spans:
            self._add_span(span)
        kept = self._merged.leader[self._service_points[needed]]
        places = np.searchsorted(self._reduction.folds.core_points, kept).tolist()
        self.service_time = {
            material: self._times[place]
            for material, place in zip(needed.tolist(), places, strict=True)
            if self._times[place].domain.max() > 0
        }
        """Of each needed material that can be late at all."""

    def latest_service(self) -> int:
        """The longest service time that any needed material can take."""
        return max((time.domain.max() for time in self.service_time.values()), default=0)

    def read(self, solver: CpSolverSolutionCallback) -> Ints:
        """The times of the points that were not folded away."""
        return np.array([solver.value(time) for time in self._times], np.int64)

    def service_times(self, core_times: Ints) -> Ints:
        """Every material's service time, from what was `read`."""
        times = self._reduction.lift(core_times)[self._merged.leader] + self._merged.offset
        return times[self._service_points]

    def _add_point(self, point: Record, pulled_later: bool) -> IntVar:
        lo, hi, origin = int(point["lo"]), int(point["hi"]), int(point["origin"])
        costs = self._core.costs[origin + lo : origin + hi + 1]
        if not pulled_later:
            costs = costs[: costs.argmin() + 1]
        time = self._model.new_int_var(lo, lo + len(costs) - 1, "")
        self._objective.add_table(time - lo, costs)
        return time

    def _add_span(self, span: Record) -> None:
        tail, head = self._times[span["tail"]], self._times[span["head"]]
        free = int(span["free"])
        least = max(int(span["least"]), head.domain.min() - tail.domain.max())
        if span["kind"] == GAP or least >= free:
            self._model.add(head - tail >= min(least, free))
            return
        short = self._model.new_int_var(0, free - least, "")
        self._model.add_max_equality(short, [0, free - head + tail])
        self._objective.add_table(short, shortfall_costs(self._core, span, free - least))
