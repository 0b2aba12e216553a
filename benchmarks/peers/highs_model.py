"""The usual mixed-integer model, with each square root replaced by secants below it.

It covers what the benchmark cases use: stocked materials without lots, and projects with linear
crashing, finish-to-start links and a linear penalty.
"""

from collections.abc import Sequence
from graphlib import TopologicalSorter
from itertools import pairwise

import highspy
import numpy as np

from api_schemas.instance import Instance
from tests.solver_core.judge import formulas

Times = dict[str, int]


class Network:
    """The instance with its windows, and the true cost of any decisions."""

    def __init__(self, instance: Instance) -> None:
        self.kinds = instance.project_types
        self.items = formulas.items_of(instance)
        tasks = {task.id: task for task in instance.activities}
        links = {name: [link.activity for link in t.predecessors] for name, t in tasks.items()}
        self.tasks = {name: tasks[name] for name in TopologicalSorter(links).static_order()}
        self.rate = sum(kind.rate for kind in self.kinds)
        self.longest = {name: task.duration for name, task in tasks.items()}
        self.shortest = {name: formulas.paces_of(t)[0].duration for name, t in tasks.items()}
        self.at_once = dict.fromkeys(self.items, 0)
        self.slowest = self.useful(dict.fromkeys(self.items, 10**9))

    def useful(self, wanted: Times) -> Times:
        """The service times, each cut to its limit and to its replenishment time."""
        times: Times = {}
        for name, item in self.items.items():
            limits = [wanted[name], item.replenishment(times), item.material.max_service_time]
            times[name] = min(limit for limit in limits if limit is not None)
        return times

    def stock_cost(self, name: str, exposure: int) -> float:
        return self.items[name].holding * self.items[name].safety_stock(exposure)

    def finishes(self, kind, service_times: Times, durations: Times) -> Times:
        ends: Times = {}
        for name, task in self.tasks.items():
            waits = [service_times[need.material] for need in formulas.needs_of(kind, task)]
            waits += [ends[link.activity] + link.lag for link in task.predecessors]
            ends[name] = max([task.earliest_start, *waits]) + durations[name]
        return ends

    def total(self, service_times: Times, durations: Times) -> float:
        total = sum(
            self.stock_cost(name, item.replenishment(service_times) - service_times[name])
            for name, item in self.items.items()
        )
        for name, task in self.tasks.items():
            total += self.rate * (task.cost + task.crash_cost * (task.duration - durations[name]))
        for kind in self.kinds:
            finish = max(self.finishes(kind, service_times, durations).values(), default=0)
            total += formulas.finish_cost(kind, finish)
        return total


class Model:
    """One relaxation, with a known plan as its warm start. Columns are plain indexes."""

    def __init__(
        self, network: Network, breaks: dict[str, set[int]], service_times: Times, durations: Times
    ) -> None:
        self.network = network
        self.columns: list[tuple[float, float, float, bool, float]] = []
        self.rows: list[tuple[dict[int, float], float, float]] = []
        self.offset = 0.0
        self.service: dict[str, int] = {}
        self.duration: dict[str, int] = {}
        self.segments: dict[str, list[int]] = {}
        for name in network.items:
            self._add_material(name, sorted(breaks[name]), service_times)
        for name, task in network.tasks.items():
            self.offset += network.rate * (task.cost + task.crash_cost * task.duration)
            # With one type the rows are differences, so vertices are whole without being told.
            self.duration[name] = self._column(
                (network.shortest[name], task.duration),
                durations[name],
                cost=-network.rate * task.crash_cost,
                whole=len(network.kinds) > 1,
            )
        for kind in network.kinds if network.tasks else []:
            self._add_schedule(kind, service_times, durations)

    def _column(self, window: Sequence[float], start: float, cost=0.0, whole=False) -> int:
        self.columns.append((cost, *window, whole, start))
        return len(self.columns) - 1

    def _at_least(self, terms: dict[int, float], least: float) -> None:
        self.rows.append((terms, least, np.inf))

    def _add_material(self, name: str, breaks: list[int], times: Times) -> None:
        network, item = self.network, self.network.items[name]
        lead_time = item.material.lead_time
        service = self.service[name] = self._column((0, network.slowest[name]), times[name])
        window = [item.replenishment(t) - lead_time for t in (network.at_once, network.slowest)]
        inbound = self._column(window, item.replenishment(times) - lead_time)
        for line in item.material.inputs:
            self._at_least({inbound: 1, self.service[line.material]: -1}, line.transit_time)
        # The incremental form: a segment fills only once the one before it is full.
        exposure = item.replenishment(times) - times[name]
        self.offset += network.stock_cost(name, breaks[0])
        segments = self.segments[name] = []
        width_before = 0
        for low, high in pairwise(breaks):
            width = high - low
            slope = (network.stock_cost(name, high) - network.stock_cost(name, low)) / width
            segment = self._column((0, width), min(max(exposure - low, 0), width), cost=slope)
            if segments:
                opened = self._column((0, 1), exposure > low, whole=True)
                self._at_least({segments[-1]: 1, opened: -width_before}, 0)
                self._at_least({opened: width, segment: -1}, 0)
            segments.append(segment)
            width_before = width
        balance = dict.fromkeys(segments, 1) | {service: 1, inbound: -1}
        self.rows.append((balance, lead_time - breaks[0], lead_time - breaks[0]))

    def _add_schedule(self, kind, service_times: Times, durations: Times) -> None:
        network = self.network
        earliest = network.finishes(kind, network.at_once, network.shortest)
        latest = network.finishes(kind, network.slowest, network.longest)
        known = network.finishes(kind, service_times, durations)
        ends = {name: self._column((earliest[name], latest[name]), known[name]) for name in known}
        for name, task in network.tasks.items():
            start = {ends[name]: 1, self.duration[name]: -1}
            if not task.predecessors or task.earliest_start:
                self._at_least(start, task.earliest_start)
            for link in task.predecessors:
                self._at_least(start | {ends[link.activity]: -1}, link.lag)
            for need in formulas.needs_of(kind, task):
                self._at_least(start | {self.service[need.material]: -1}, 0)
        window = (max(earliest.values()), max(latest.values()))
        finish = self._column(window, max(known.values()), cost=kind.rate * kind.indirect_cost)
        followed = {link.activity for task in network.tasks.values() for link in task.predecessors}
        for name in ends:
            if name not in followed:
                self._at_least({finish: 1, ends[name]: -1}, 0)
        if kind.due is not None:
            late = formulas.delay_of(kind, max(known.values()))
            delay = self._column((0, np.inf), late, cost=kind.rate * kind.delay_penalty)
            self._at_least({delay: 1, finish: -1}, -kind.due)

    def load(self, highs: highspy.Highs, scale: float) -> bool:
        """Hand the model and its warm start over, and say whether it has an integer column."""
        cost, lower, upper, whole, start = np.array(self.columns, dtype=float).T
        lp = highspy.HighsLp()
        lp.num_col_, lp.num_row_ = len(self.columns), len(self.rows)
        lp.col_cost_, lp.offset_ = cost * scale, self.offset * scale
        lp.col_lower_, lp.col_upper_ = lower.tolist(), upper.tolist()
        lp.integrality_ = [highspy.HighsVarType(int(flag)) for flag in whole]
        terms, lp.row_lower_, lp.row_upper_ = zip(*self.rows, strict=True)
        lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        lp.a_matrix_.start_ = np.cumsum([0, *map(len, terms)])
        lp.a_matrix_.index_ = [column for row in terms for column in row]
        lp.a_matrix_.value_ = [value for row in terms for value in row.values()]
        highs.passModel(lp)
        if whole.any():
            solution = highspy.HighsSolution()
            solution.col_value = start.tolist()
            highs.setSolution(solution)
        return bool(whole.any())

    def decisions(self, values: Sequence[float]) -> tuple[Times, Times]:
        def whole(columns: dict[str, int]) -> Times:
            return {name: int(values[column] + 1e-5) for name, column in columns.items()}

        return self.network.useful(whole(self.service)), whole(self.duration)
