"""A solution in the planner's words."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from pydantic import TypeAdapter

from api_schemas.instance import PERIODS_PER_YEAR
from api_schemas.plan.costs import Cost
from api_schemas.plan.plan import Holdup, ScheduledActivity
from solver_core.explain.criticality import critical_materials
from solver_core.model import timing
from solver_core.model.arrays import Ints
from solver_core.model.compiling import CompiledInstance, activity_of_needs
from solver_core.model.solution import Solution

Fields = dict[str, Any]
"""Rows are plain dicts, since Pydantic builds a whole plan faster than its rows one by one."""

SECONDS_PER_TASK = 2e-6
"""About what one activity in one type takes to be put into a plan."""
_SCHEDULED = TypeAdapter(list[ScheduledActivity])

HOLDUPS: dict[int, Holdup | None] = {
    timing.NOTHING: None,
    timing.EARLIEST_START: "earliest_start",
    timing.MATERIAL: "material",
    timing.ACTIVITY: "activity",
    timing.RESOURCE: "resource",
}


def cost_of(compiled: CompiledInstance, solution: Solution) -> Cost:
    return Cost(
        total=solution.total,
        annual_total=solution.total * PERIODS_PER_YEAR[compiled.instance.time_unit],
        safety_stock=solution.stock.safety_cost,
        cycle_stock=solution.stock.cycle_cost,
        ordering=solution.stock.ordering_cost,
        purchasing=solution.stock.purchasing_cost,
        direct=solution.direct,
        indirect=solution.indirect,
        penalty=solution.penalty,
    )


def material_rows(compiled: CompiledInstance, solution: Solution) -> Iterator[Fields]:
    """The plan's `materials`."""
    supply, stock = compiled.supply, solution.stock.materials
    covered = stock["replenishment_time"] + stock["review_period"] - 1 - stock["service_time"]
    columns = (
        supply.sources["position"][stock["source"]],
        stock["service_time"],
        stock["replenishment_time"],
        covered.clip(min=0),
        stock["review_period"],
        supply.materials["demand_mean"],
        supply.materials["demand_std"],
        stock["safety_stock"],
        stock["base_stock"],
        stock["cost"],
        critical_materials(supply, compiled.project),
    )
    rows = zip(compiled.instance.materials, *(column.tolist() for column in columns), strict=True)
    return (
        {
            "id": item.id,
            "name": item.name,
            "source": item.sources[source].id if source >= 0 else None,
            "service_time": service,
            "replenishment_time": lead,
            "net_lead_time": net,
            "review_period": review,
            "demand_mean": mean,
            "demand_std": std,
            "safety_stock": safety,
            "base_stock": base,
            "cost": cost,
            "critical": tight,
            "metadata": item.metadata,
        }
        for item, source, service, lead, net, review, mean, std, safety, base, cost, tight in rows
    )


def activity_rows(compiled: CompiledInstance, solution: Solution) -> list[Fields]:
    decisions, records = solution.decisions, compiled.project.activities
    columns = (
        decisions.durations,
        decisions.modes - records["first_mode"],
        records["longest"],
        solution.activity_costs,
    )
    rows = zip(compiled.instance.activities, *(column.tolist() for column in columns), strict=True)
    return [
        {
            "id": activity.id,
            "name": activity.name,
            "duration": duration,
            "mode": mode if activity.modes else None,
            "crashed_by": longest - duration,
            "cost": cost,
            "metadata": activity.metadata,
        }
        for activity, duration, mode, longest, cost in rows
    ]


class Timetable:
    """Every task's times and what holds it back."""

    def __init__(self, compiled: CompiledInstance, solution: Solution) -> None:
        self._instance, self._does = compiled.instance, compiled.project.does
        graph, self._finishes = solution.graph, solution.timing.finishes.tolist()
        self._task_of = graph.task_of
        self._lengths = graph.tasks["length"]
        self._latest = timing.latest_starts(graph, solution.timing.finishes)
        self._planned, self._needed = solution.timing.starts, compiled.project.needed
        self._activity_of_need = activity_of_needs(compiled.project)
        needs = compiled.project.needs
        self._service_times_of_needs = solution.stock.service_times[needs["material"]]
        self._needs = [
            {"material": need.material, "activity": activity.id, "quantity": need.quantity}
            for activity in self._instance.activities
            for need in activity.materials
        ]
        held = solution.timing.holdups >= 0
        arcs = graph.arcs[solution.timing.holdups[held]]
        self._held_by = np.full(len(held), -1)
        self._causes, self._culprit_of = graph.tasks["cause"].copy(), graph.tasks["culprit"].copy()
        self._held_by[held] = arcs["before"]
        self._causes[held], self._culprit_of[held] = arcs["cause"], arcs["culprit"]
        self._known: dict[tuple[int, ...], ScheduledActivity] = {}
        self._culprits: dict[int, list[Any]] = {
            timing.MATERIAL: self._instance.materials,
            timing.ACTIVITY: self._instance.activities,
            timing.RESOURCE: self._instance.resources,
        }

    def schedule(self, index: int) -> Fields:
        project_type, finish = self._instance.project_types[index], self._finishes[index]
        return {
            "project_type": project_type.id,
            "name": project_type.name,
            "finish": finish,
            "delay": 0 if project_type.due is None else max(0, finish - project_type.due),
            "critical_path": self._critical_path(self._task_of[index], finish),
            "activities": self._activities(index),
            "orders": self._orders(index),
            "metadata": project_type.metadata,
        }

    def _orders(self, index: int) -> list[Fields]:
        places = np.flatnonzero(self._needed[index])
        needed_at = self._planned[self._task_of[index, self._activity_of_need[places]]]
        order_at = needed_at - self._service_times_of_needs[places]
        turn = np.argsort(order_at, kind="stable")
        rows = zip(
            *(column[turn].tolist() for column in (places, order_at, needed_at)), strict=True
        )
        return [{**self._needs[place], "order_at": at, "needed_at": by} for place, at, by in rows]

    def _activities(self, index: int) -> list[ScheduledActivity]:
        """Types share the rows in which they agree, or a wide plan would take gigabytes."""
        tasks = self._task_of[index]
        columns = self._planned, self._lengths, self._latest, self._causes, self._culprit_of
        values = (column[tasks].tolist() for column in columns)
        keys = list(zip(range(len(tasks)), self._does[index].tolist(), *values, strict=True))
        new = [key for key in keys if key not in self._known]
        rows = _SCHEDULED.validate_python([self._row(*key) for key in new])
        self._known.update(zip(new, rows, strict=True))
        return [self._known[key] for key in keys]

    def _row(
        self, index: int, done: int, start: int, length: int, latest: int, cause: int, culprit: int
    ) -> Fields:
        return {
            "id": self._instance.activities[index].id,
            "start": start,
            "finish": start + length,
            "latest_start": latest,
            "slack": latest - start,
            "skipped": not done,
            "waits_for": self._culprits[cause][culprit].id if cause in self._culprits else None,
            "waits_for_kind": HOLDUPS[cause],
        }

    def _critical_path(self, tasks: Ints, finish: int) -> list[str]:
        """Back from the finish along what holds each task up, as far as this type's tasks go."""
        place_of = dict(zip(tasks.tolist(), range(len(tasks)), strict=True))
        last = tasks[self._planned[tasks] + self._lengths[tasks] == finish].tolist()
        followed = set(self._held_by[last].tolist())
        task = next((task for task in last if task not in followed), last[0] if last else -1)
        path = []
        while task in place_of:
            path.append(self._instance.activities[place_of.pop(task)].id)
            task = self._held_by.item(task)
        return path[::-1]


def schedule_rows(compiled: CompiledInstance, solution: Solution) -> list[Fields]:
    if not compiled.instance.project_types:
        return []
    timetable = Timetable(compiled, solution)
    return [timetable.schedule(index) for index in range(len(compiled.instance.project_types))]
