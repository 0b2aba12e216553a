"""What each activity holds while it runs. Amounts are whole thousandths, so sums are exact."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from api_schemas.plan.plan import Conflict
from solver_core.explain.rows import Fields
from solver_core.model.arrays import Ints
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Decisions, Solution

UNIT = 1000

Use = dict[int, int]
"""Amount by resource."""


def rows_of(modes: Ints) -> Ints:
    """Each activity's row, in these modes."""
    return np.where(modes < 0, np.arange(len(modes)), len(modes) + modes)


class Resources:
    """The capacities, and the use of each row: an activity, or after those a mode."""

    def __init__(self, compiled: CompiledInstance) -> None:
        instance, self._project = compiled.instance, compiled.project
        self.capacities = [round(resource.capacity * UNIT) for resource in instance.resources]
        index_of = {resource.id: index for index, resource in enumerate(instance.resources)}
        rows = [activity.resources for activity in instance.activities]
        rows += [
            activity.resources if mode.resources is None else mode.resources
            for activity in instance.activities
            for mode in activity.modes
        ]
        self._uses: list[Use] = [{} for _ in rows]
        for use, listed in zip(self._uses, rows, strict=True):
            for item in listed:
                if amount := round(item.amount * UNIT):
                    resource = index_of[item.resource]
                    use[resource] = use.get(resource, 0) + amount

    def use(self, activity: int, mode: int) -> Use:
        """`mode` is an index into all the project's modes, or −1."""
        return self._uses[activity if mode < 0 else len(self._project.activities) + mode]

    def uses(self, decisions: Decisions) -> list[Use]:
        """By activity. One that takes no time holds nothing."""
        chosen = zip(rows_of(decisions.modes).tolist(), decisions.durations.tolist(), strict=True)
        return [self._uses[row] if length else {} for row, length in chosen]

    def holds(self, decisions: Decisions) -> Ints:
        """Three arrays: the activity, resource and amount of everything that is held."""
        uses = enumerate(self.uses(decisions))
        held = [(activity, *item) for activity, use in uses for item in use.items()]
        return np.array(held, np.int64).reshape(-1, 3).T

    @cached_property
    def amounts(self) -> Ints:
        """By resource and row; nothing for a row that needs too much, and so takes no time."""
        amounts = np.zeros((len(self.capacities), len(self._uses)), np.int64)
        for row, use in enumerate(self._uses):
            if not self.lacking(use):
                for resource, amount in use.items():
                    amounts[resource, row] = amount
        return amounts

    def lacking(self, use: Use) -> list[int]:
        """The resources of which it needs more than there is."""
        return [resource for resource, amount in use.items() if amount > self.capacities[resource]]

    @cached_property
    def _modes(self) -> list[list[tuple[int, int]]]:
        lengths = self._project.modes["duration"].tolist()
        fields = self._project.activities[["shortest", "first_mode", "end_mode"]].tolist()
        return [
            [(mode, lengths[mode]) for mode in range(first, end)] or [(-1, shortest)]
            for shortest, first, end in fields
        ]

    def modes(self, activity: int) -> list[tuple[int, int]]:
        """Each mode with its duration, or −1 with the shortest duration."""
        return self._modes[activity]

    def possible_modes(self, activity: int) -> list[tuple[int, int]]:
        """Those of `modes` that the capacities allow."""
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


def peak_uses(compiled: CompiledInstance, decisions: Decisions, starts: Ints) -> list[int]:
    """By resource: the most that any type holds at once, given starts by type and activity."""
    peaks, (activities, resources, amounts) = [], Resources(compiled).holds(decisions)
    for resource in range(len(compiled.instance.resources)):
        holders = activities[resources == resource]
        held = compiled.project.does[:, holders] * amounts[resources == resource]
        begins = starts[:, holders]
        times = np.hstack([begins + decisions.durations[holders], begins])
        turn = times.argsort(axis=1, kind="stable")  # at one time, the finishes come first
        changes = np.take_along_axis(np.hstack([-held, held]), turn, axis=1)
        peaks.append(int(changes.cumsum(axis=1).max(initial=0)))
    return peaks


def fits(compiled: CompiledInstance, decisions: Decisions, starts: Ints) -> bool:
    """Whether starts by type and activity keep to every capacity."""
    peaks = zip(peak_uses(compiled, decisions, starts), compiled.instance.resources, strict=True)
    return all(peak <= round(resource.capacity * UNIT) for peak, resource in peaks)


def resource_rows(compiled: CompiledInstance, solution: Solution) -> list[Fields]:
    """The plan's `resources`."""
    if not compiled.instance.resources:
        return []
    uses = Resources(compiled).uses(solution.decisions)
    peaks = peak_uses(compiled, solution.decisions, solution.timing.starts[solution.graph.task_of])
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
