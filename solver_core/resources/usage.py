"""What each activity holds while it runs. Amounts are whole thousandths, so sums are exact."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from api_schemas.instance import Activity
from api_schemas.plan.plan import Conflict
from solver_core.explain.rows import Fields
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Decisions, Solution

UNIT = 1000

Use = dict[int, int]
"""Amount by resource."""


class Resources:
    def __init__(self, compiled: CompiledInstance) -> None:
        resources = compiled.instance.resources
        self.capacities = [round(resource.capacity * UNIT) for resource in resources]
        self._index_of = {resource.id: index for index, resource in enumerate(resources)}
        self._compiled = compiled
        self._first_mode = list(accumulate((len(a.modes) for a in self._activities), initial=0))

    @property
    def _activities(self) -> list[Activity]:
        return self._compiled.instance.activities

    def use(self, activity: int, mode: int) -> Use:
        """`mode` is an index into all the project's modes, or −1."""
        listed = self._activities[activity].resources
        if mode >= 0:
            own = self._activities[activity].modes[mode - self._first_mode[activity]].resources
            listed = listed if own is None else own
        use: Use = Counter()
        for item in listed:
            if amount := round(item.amount * UNIT):
                use[self._index_of[item.resource]] += amount
        return use

    def uses(self, decisions: Decisions) -> list[Use]:
        """By activity. One that takes no time holds nothing."""
        chosen = zip(decisions.modes.tolist(), decisions.durations.tolist(), strict=True)
        return [self.use(a, mode) if length else {} for a, (mode, length) in enumerate(chosen)]

    def lacking(self, use: Use) -> list[int]:
        return [resource for resource, amount in use.items() if amount > self.capacities[resource]]

    def modes(self, activity: int) -> list[tuple[int, int]]:
        """Each mode with its duration, or −1 with the shortest duration."""
        project = self._compiled.project
        record = project.activities[activity]
        modes = range(record["first_mode"], record["end_mode"])
        ways = [(mode, int(project.modes[mode]["duration"])) for mode in modes]
        return ways or [(-1, int(record["shortest"]))]

    def possible_modes(self, activity: int) -> list[tuple[int, int]]:
        return [
            (mode, duration)
            for mode, duration in self.modes(activity)
            if duration == 0 or not self.lacking(self.use(activity, mode))
        ]


def shortages(compiled: CompiledInstance) -> Iterator[Conflict]:
    """Activities that need more of a resource than exists, however they are done."""
    instance, resources = compiled.instance, Resources(compiled)
    for index in np.flatnonzero(compiled.project.does.any(axis=0)).tolist():
        if not instance.resources or resources.possible_modes(index):
            continue
        activity, clashes = instance.activities[index], []
        pointers = [f"/activities/{index}/{'modes' if activity.modes else 'resources'}"]
        for place, (mode, duration) in enumerate(resources.modes(index)):
            use, way = resources.use(index, mode), ""
            if mode >= 0:
                name = activity.modes[place].name
                way = f" in the mode {repr(name) if name else f'that takes {duration}'}"
            for lacking in resources.lacking(use):
                resource = instance.resources[lacking]
                excess = (use[lacking] - resources.capacities[lacking]) / UNIT
                clashes.append(
                    f"{use[lacking] / UNIT:g} of {resource.id!r}{way}"
                    f", {excess:g} more than its capacity of {resource.capacity:g}"
                )
                pointers.append(f"/resources/{lacking}/capacity")
        detail = f"Activity {activity.id!r} needs {'; and '.join(clashes)}."
        yield Conflict(detail=detail, pointers=list(dict.fromkeys(pointers)))


def peak_uses(compiled: CompiledInstance, solution: Solution, uses: list[Use]) -> list[int]:
    peaks = [0] * len(compiled.instance.resources)
    durations = solution.decisions.durations.tolist()
    for does, tasks in zip(compiled.project.does, solution.graph.task_of, strict=True):
        starts = solution.timing.starts[tasks].tolist()
        steps: list[list[tuple[int, int]]] = [[] for _ in peaks]
        for activity in does.nonzero()[0].tolist():
            start = starts[activity]
            for resource, amount in uses[activity].items():
                steps[resource] += [(start, amount), (start + durations[activity], -amount)]
        for resource, changes in enumerate(steps):
            levels = accumulate((amount for _, amount in sorted(changes)), initial=0)
            peaks[resource] = max(peaks[resource], *levels)
    return peaks


def resource_rows(compiled: CompiledInstance, solution: Solution) -> list[Fields]:
    if not compiled.instance.resources:
        return []
    uses = Resources(compiled).uses(solution.decisions)
    peaks = peak_uses(compiled, solution, uses)
    averages = [0.0] * len(peaks)
    running = (compiled.project.activities["rate"] * solution.decisions.durations).tolist()
    for use, count in zip(uses, running, strict=True):
        for resource, amount in use.items():
            averages[resource] += count * amount / UNIT
    return [
        {
            "id": resource.id,
            "name": resource.name,
            "capacity": resource.capacity,
            "peak_use": peak / UNIT,
            "average_use": average,
        }
        for resource, peak, average in zip(
            compiled.instance.resources, peaks, averages, strict=True
        )
    ]
