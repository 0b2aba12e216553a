"""The project side for CP-SAT: durations, each type's schedule, and what finishing costs."""

from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import (
    CpModel,
    CpSolverSolutionCallback,
    IntervalVar,
    IntVar,
    LinearExpr,
)

from solver_core.model.arrays import NEVER, Ints
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Goal, Solution
from solver_core.resources.exact.objective import Objective
from solver_core.resources.exact.supply_model import SupplyModel
from solver_core.resources.horizons import latest_finishes, serial_horizon
from solver_core.resources.usage import Resources


class Execution(NamedTuple):
    """How an activity is done, in all types."""

    duration: LinearExpr | int
    chosen: dict[int, IntVar | bool]
    """By mode; −1 stands for an activity without modes."""


class Task(NamedTuple):
    """An activity in one schedule."""

    start: IntVar
    finish: LinearExpr
    intervals: dict[int, IntervalVar]
    """By mode."""


class ProjectModel:
    """Adds the project to a model, without the finishes that alone cost more than `to_beat`."""

    def __init__(
        self,
        compiled: CompiledInstance,
        model: CpModel,
        objective: Objective,
        supply: SupplyModel,
        goal: Goal,
        to_beat: float,
    ) -> None:
        self._project, self._resources = compiled.project, Resources(compiled)
        self._model, self._objective, self._supply = model, objective, supply
        self._executions = [
            self._add_execution(index) for index in range(len(compiled.project.activities))
        ]
        horizon = serial_horizon(compiled, supply.latest_service())
        latest = latest_finishes(compiled.project, horizon, to_beat, objective.constant)
        self._horizon = max(latest)
        self._shared: dict[int, Task] | None = {} if goal.common else None
        self._schedules: list[list[Task]] = []
        # Types that do the same and wait for the same are best off with the same schedule.
        alike: dict[bytes, tuple[list[Task], IntVar]] = {}
        can_be_late = np.isin(self._project.needs["material"], list(supply.service_time))
        for kind, (does, needed) in enumerate(
            zip(compiled.project.does, compiled.project.needed, strict=True)
        ):
            goal.clock.check()
            key = does.tobytes() + (needed & can_be_late).tobytes()
            if key not in alike:
                alike[key] = self._add_schedule(kind, np.flatnonzero(needed & can_be_late))
            self._schedules.append(alike[key][0])
            self._price_finish(kind, alike[key][1], latest[kind])

    def hint(self, solution: Solution) -> None:
        """Suggest a solution's starts."""
        starts = solution.timing.starts[solution.graph.task_of].tolist()
        hints = {
            task.start.index: (task.start, start)
            for tasks, row in zip(self._schedules, starts, strict=True)
            for task, start in zip(tasks, row, strict=True)
        }
        for variable, value in hints.values():
            self._model.add_hint(variable, value)

    def read(self, solver: CpSolverSolutionCallback) -> tuple[Ints, Ints, Ints]:
        """Durations, modes, and starts by type and activity."""
        durations = [solver.value(execution.duration) for execution in self._executions]
        modes = [
            next(mode for mode, chosen in execution.chosen.items() if solver.boolean_value(chosen))
            for execution in self._executions
        ]
        starts = [[solver.value(task.start) for task in tasks] for tasks in self._schedules]
        return np.array(durations), np.array(modes), np.array(starts)

    def _add_execution(self, index: int) -> Execution:
        activity, modes = self._project.activities[index], self._project.modes
        rate, longest = float(activity["rate"]), int(activity["longest"])
        possible = self._resources.possible_modes(index)
        if not self._project.does[:, index].any():
            mode, duration = self._resources.modes(index)[0]
            return Execution(longest if mode < 0 else duration, {mode: True})
        if possible[0][0] < 0:
            self._objective.constant += rate * activity["cost"]
            most = longest - int(activity["shortest"])
            if most == 0:
                return Execution(longest, {-1: True})
            saved = self._model.new_int_var(0, most, "")
            self._objective.add_slope(saved, most, rate * activity["crash_cost"])
            if self._resources.lacking(self._resources.use(index, -1)):
                self._model.add(saved == most)
            return Execution(longest - saved, {-1: True})
        cheapest = min(modes["cost"][mode] for mode, _ in possible)
        self._objective.constant += rate * cheapest
        if len(possible) == 1:
            return Execution(possible[0][1], {possible[0][0]: True})
        chosen = {mode: self._model.new_bool_var("") for mode, _ in possible}
        self._model.add_exactly_one(chosen.values())
        for mode, literal in chosen.items():
            self._objective.add_slope(literal, 1, rate * (modes["cost"][mode] - cheapest))
        duration_var = self._model.new_int_var(0, longest, "")
        self._model.add(duration_var == sum(length * chosen[mode] for mode, length in possible))
        return Execution(duration_var, {**chosen})

    def _add_task(self, index: int) -> Task:
        if self._shared is not None and index in self._shared:
            return self._shared[index]
        model, execution = self._model, self._executions[index]
        earliest = int(self._project.activities[index]["earliest_start"])
        start = model.new_int_var(earliest, max(earliest, self._horizon), "")
        finish: LinearExpr = start + execution.duration
        if not isinstance(execution.duration, int):
            finish = model.new_int_var(earliest, max(earliest, self._horizon), "")
            model.add(finish == start + execution.duration)
        if (deadline := int(self._project.activities[index]["deadline"])) < NEVER:
            model.add(finish <= deadline)
        intervals = {}
        for mode, chosen in execution.chosen.items():
            if chosen is True:
                intervals[mode] = model.new_interval_var(start, execution.duration, finish, "")
            else:
                length = int(self._project.modes[mode]["duration"])
                intervals[mode] = model.new_optional_fixed_size_interval_var(
                    start, length, chosen, ""
                )
        task = Task(start, finish, intervals)
        if self._shared is not None:
            self._shared[index] = task
        return task

    def _add_milestone(self) -> Task:
        time = self._model.new_int_var(0, self._horizon, "")
        return Task(time, time, {})

    def _add_schedule(self, kind: int, needs: Ints) -> tuple[list[Task], IntVar]:
        does = self._project.does[kind].tolist()
        tasks = [
            self._add_task(a) if done else self._add_milestone() for a, done in enumerate(does)
        ]
        self._respect_links(tasks, does)
        self._respect_capacities(tasks)
        users = np.searchsorted(self._project.activities["end_need"], needs, side="right")
        for user, material in zip(users, self._project.needs["material"][needs], strict=True):
            self._model.add(tasks[user].start >= self._supply.service_time[material])
        finish = self._model.new_int_var(0, self._horizon, "")
        for task in tasks:
            self._model.add(finish >= task.finish)
        return tasks, finish

    def _respect_links(self, tasks: list[Task], does: list[bool]) -> None:
        links = self._project.links.tolist()
        ranges = self._project.activities[["first_link", "end_link"]].tolist()
        for index, (first, end) in enumerate(ranges):
            for before, from_finish, to_finish, lag in links[first:end]:
                tail = tasks[before].finish if from_finish else tasks[before].start
                head = tasks[index].finish if to_finish else tasks[index].start
                self._model.add(head >= tail + lag * (does[index] and does[before]))

    def _respect_capacities(self, tasks: list[Task]) -> None:
        holders: list[list[tuple[IntervalVar, int]]] = [[] for _ in self._resources.capacities]
        for index, task in enumerate(tasks):
            for mode, interval in task.intervals.items():
                use = self._resources.use(index, mode)
                if not self._resources.lacking(use):  # otherwise it is only done in no time
                    for resource, amount in use.items():
                        holders[resource].append((interval, amount))
        for held, capacity in zip(holders, self._resources.capacities, strict=True):
            amounts = [amount for _, amount in held]
            if sum(amounts) > capacity:
                self._model.add_cumulative([interval for interval, _ in held], amounts, capacity)

    def _price_finish(self, kind: int, finish: IntVar, latest: int) -> None:
        model, project_type = self._model, self._project.types[kind]
        rate = float(project_type["rate"])
        model.add(finish <= latest)
        if project_type["indirect_cost"] > 0:
            length = model.new_int_var(0, latest, "")
            model.add(length == finish)
            self._objective.add_slope(length, latest, rate * project_type["indirect_cost"])
        tiers = self._project.tiers[project_type["first_tier"] : project_type["end_tier"]]
        for begin, end, penalty in tiers.tolist():
            most = min(end, latest) - begin
            if most > 0 and penalty > 0:
                late = model.new_int_var(0, latest - begin, "")
                model.add(late >= finish - begin)
                within = model.new_int_var(0, most, "")
                model.add_min_equality(within, [late, most])
                self._objective.add_slope(within, most, rate * penalty)
