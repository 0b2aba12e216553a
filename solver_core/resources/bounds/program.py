"""A linear program of the project, which finds the workloads that bind and what they cost.

It only has to be near the truth: any prices of true workloads give a true bound.
"""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from ortools.linear_solver.pywraplp import Constraint, Solver, Variable

from solver_core.model.arrays import Floats
from solver_core.model.costs import finish_cost
from solver_core.resources.bounds.workloads import OUTER, Workload
from solver_core.resources.heuristics.annealing import PriceTables
from solver_core.resources.heuristics.generation import FORWARD, ProjectLayout

MOST_MILLISECONDS = 1000
"""For one solve, which cannot be cancelled. Most take a hundredth of this."""


class Program:
    """Each activity takes a mixture of its alternatives. The first has what the others leave.

    Without `add_times`, only the finishes are timed.
    """

    def __init__(self, prices: PriceTables, horizon: int) -> None:
        self._solver = Solver.CreateSolver("GLOP")
        # These let each solve go on from the last one's basis.
        self._solver.SetSolverSpecificParametersAsString(
            "use_preprocessing:false use_dual_simplex:true"
        )
        self._solver.SetTimeLimit(MOST_MILLISECONDS)
        self._prices, self._horizon, self._scale = prices, horizon, prices.overrun_cost / 1000
        self._workloads: list[Constraint] = []
        first, count = prices.first_alternative, len(prices.first_alternative) - 1
        is_end = np.isin(np.arange(first[-1]), np.append(first[:-1], first[1:] - 1))
        self._kept = np.flatnonzero(is_end | (prices.alternatives["row"] >= count))
        self._kept = np.setdiff1d(self._kept, first)
        self._first = self._kept.searchsorted(first).tolist()
        costs = self._beyond_first(prices.alternatives["cost"]).tolist()
        self._mixture = [self._add(0, 1, cost) for cost in costs]
        for begin, end in pairwise(self._first):
            if end > begin + 1:
                self._require(-1, [(share, -1) for share in self._mixture[begin:end]])
        self._finishes = [self._add_finish(schedule) for schedule in range(len(prices.does))]
        self._times: list[list[Variable]] = [[] for _ in self._finishes]

    def add_times(self, layout: ProjectLayout) -> None:
        """Give each event of each schedule its time, within the links and after its materials."""
        prices, service_times = self._prices, []
        for earliest, latest, origin in prices.stocks.tolist():
            costs = prices.stock_costs[origin + earliest : origin + latest + 1]
            width = int(costs.argmin())
            service_times.append(self._add(earliest, earliest + width, -costs[0] / max(width, 1)))
        for schedule, times in enumerate(self._times):
            self._add_events(schedule)
            does = prices.does[schedule].tolist()
            afters = np.repeat(np.arange(len(does)), np.diff(layout.first[FORWARD])).tolist()
            links = layout.links[FORWARD].tolist()
            for after, (event, to_finish, lag) in zip(afters, links, strict=True):
                lag *= does[after] and does[event // 2]
                self._require(lag, [(times[2 * after + to_finish], 1), (times[event], -1)])
            for activity, stock in prices.uses[prices.needed[schedule]].tolist():
                self._require(0, [(times[2 * activity], 1), (service_times[stock], -1)])

    def add_workload(self, schedule: int, workload: Workload) -> None:
        """Make a schedule leave room for a workload."""
        records = self._prices.alternatives
        whole = workload.shares[records["row"]] * records["duration"]
        work, least = self._beyond_first(whole), whole[self._prices.first_alternative[:-1]].sum()
        terms = [
            (self._mixture[place], -work.item(place)) for place in np.flatnonzero(work).tolist()
        ]
        times = [*self._times[schedule], self._finishes[schedule]]
        terms.append((times[workload.closing], 1))
        if workload.opening != OUTER:
            terms.append((times[workload.opening], -1))
        self._workloads.append(self._require(workload.margin + least, terms))

    def solve(self) -> bool:
        """Whether it reached an optimum, so that the values below can be read."""
        return bool(self._solver.Solve() == Solver.OPTIMAL)

    def mixture(self) -> Floats:
        """By alternative: its part in its activity."""
        mixture = np.zeros(len(self._prices.alternatives))
        mixture[self._kept] = [share.solution_value() for share in self._mixture]
        first = self._prices.first_alternative[:-1]
        mixture[first] = 1 - np.add.reduceat(mixture, first)
        return mixture

    def times(self, schedule: int) -> Floats:
        """Of each event, if they are timed, and last of the finish."""
        times = [*self._times[schedule], self._finishes[schedule]]
        return np.array([time.solution_value() for time in times])

    def workload_prices(self) -> list[float]:
        """What one period less of each workload would save."""
        return [max(row.dual_value(), 0) * self._scale for row in self._workloads]

    def _beyond_first(self, values: Floats) -> Floats:
        first = self._prices.first_alternative
        return (values - values[first[:-1]].repeat(np.diff(first)))[self._kept]

    def _add_events(self, schedule: int) -> None:
        prices, durations = self._prices, self._prices.alternatives["duration"]
        lengths = self._beyond_first(durations).tolist()
        for activity, done in enumerate(prices.does[schedule].tolist()):
            deadline = min(prices.deadlines.item(schedule, activity), self._horizon)
            start = self._add(prices.releases.item(schedule, activity), math.inf)
            finish = self._add(0, deadline)
            places = range(self._first[activity], self._first[activity + 1])
            length = [(self._mixture[place], lengths[place] * done) for place in places]
            least = durations.item(prices.first_alternative[activity]) * done
            self._require(-least, [(start, 1), *length, (finish, -1)]).SetUb(-least)
            self._require(0, [(self._finishes[schedule], 1), (finish, -1)])
            self._times[schedule] += [start, finish]

    def _add_finish(self, schedule: int) -> Variable:
        types, tiers = self._prices.types[self._prices.schedule_of == schedule], self._prices.tiers
        last = int(min(types["deadline"].min(), self._horizon))
        begins = [tiers["begin"][kind["first_tier"] : kind["end_tier"]] for kind in types]
        corners = np.unique(np.concatenate([[0, last], *begins]).clip(max=last)).tolist()
        costs = [sum(finish_cost(kind, tiers, time) for kind in types) for time in corners]
        finish = self._add(0, last)
        shares = [self._add(0, 1, cost) for cost in costs]
        self._require(1, [(share, 1) for share in shares]).SetUb(1)
        self._require(0, [*zip(shares, corners, strict=True), (finish, -1)])
        return finish

    def _add(self, least: float, most: float, cost: float = 0) -> Variable:
        variable = self._solver.NumVar(least, most, "")
        self._solver.Objective().SetCoefficient(variable, cost / self._scale)
        return variable

    def _require(self, least: float, terms: Iterable[tuple[Variable, float]]) -> Constraint:
        row = self._solver.Constraint(least, math.inf)
        for variable, factor in terms:
            row.SetCoefficient(variable, factor)
        return row
