"""A project type's network: when the plan starts each activity, and when it really starts."""

from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import NamedTuple


class Link(NamedTuple):
    """A precedence, or the handover of a resource."""

    before: str
    type: str = "FS"
    lag: int = 0


@dataclass
class Task:
    """An activity as one type does it."""

    id: str
    links: list[Link]
    skipped: bool = False
    duration: int = 0
    estimates: tuple[float, int, float] = (0, 0, 0)
    cost: float = 0
    earliest_start: int = 0
    needs: list[tuple[str, float]] = field(default_factory=list)
    resources: dict[str, float] = field(default_factory=dict)
    planned_start: int = 0


class Network:
    """The tasks of one project type, each after those that it waits for."""

    def __init__(self, instance: dict, plan: dict, kind: dict):
        self.kind = kind
        decisions = {row["id"]: row for row in plan.get("activities", [])}
        activities = instance.get("activities", [])
        done = {activity["id"] for activity in activities if _is_for(kind, activity)}
        self.tasks = {a["id"]: _task(kind, a, decisions[a["id"]], done) for a in activities}
        self.order = self._sorted()
        self.lengths = {task.id: task.duration for task in self.order}
        service_times = {row["id"]: row["service_time"] for row in plan.get("materials", [])}
        self.releases = {
            task.id: max(((service_times[name], name) for name, _ in task.needs), default=(0, None))
            for task in self.order
        }
        starts = _given_starts(plan, kind)
        self._hand_over(instance.get("resources", []), starts or self._earliest_starts())
        self.order = self._sorted()
        for name, start in (starts or self._earliest_starts()).items():
            self.tasks[name].planned_start = start

    def run(
        self, lengths: dict[str, int], deliveries: dict[str, tuple[int, str | None]]
    ) -> tuple[dict[str, int], dict[str, Link | str | None]]:
        """Each task's start, and the link or material that held it back.

        `deliveries` has the time and the name of each task's last material. This is a forward
        pass and not a process, since a negative lag or a link to a finish looks ahead in time.
        """
        starts, causes = {}, {}
        for task in self.order:
            start, cause = deliveries.get(task.id, (0, None))
            if task.earliest_start >= start:
                start, cause = task.earliest_start, None
            for link in reversed(task.links):
                if (allowed := _allowed(task, link, starts, lengths)) >= start:
                    start, cause = allowed, link
            starts[task.id], causes[task.id] = start, cause
        return starts, causes

    def critical(self, starts: dict[str, int], lengths: dict[str, int], finish: int) -> set[str]:
        """The tasks on any chain that sets the finish."""
        critical = {name for name in self.tasks if starts[name] + lengths[name] == finish}
        for task in reversed(self.order):
            if task.id in critical:
                critical.update(
                    link.before
                    for link in task.links
                    if _allowed(task, link, starts, lengths) == starts[task.id]
                )
        return critical

    def penalty(self, finish: int) -> float:
        """Each late period costs the rate of the last tier that began before it."""
        tiers = sorted((t["after"], t["penalty"]) for t in self.kind.get("delay_tiers", []))
        total, rate, since, delay = 0, self.kind.get("delay_penalty", 0), 0, self.delay(finish)
        for after, penalty in tiers:
            if after < delay:
                total, rate, since = total + rate * (after - since), penalty, after
        return total + rate * (delay - since)

    def delay(self, finish: int) -> int:
        """Periods past the due date."""
        return max(0, finish - self.kind.get("due", finish))

    def is_late(self, finish: int) -> bool:
        """Whether it misses the due date, or the deadline if there is none."""
        return finish > self.kind.get("due", self.kind.get("deadline", finish))

    def _sorted(self) -> list[Task]:
        graph = {task.id: [link.before for link in task.links] for task in self.tasks.values()}
        return [self.tasks[name] for name in TopologicalSorter(graph).static_order()]

    def _earliest_starts(self) -> dict[str, int]:
        return self.run(self.lengths, self.releases)[0]

    def _hand_over(self, resources: list[dict], starts: dict[str, int]) -> None:
        """Links each task to the last holders of the units that it takes."""
        queue = sorted((task for task in self.order if task.duration), key=lambda t: starts[t.id])
        for resource in resources:
            idle = [(0, None, resource["capacity"])]  # since when, from whom, how much
            for task in queue:
                wanted = amount = task.resources.get(resource["id"], 0)
                start = starts[task.id]
                while wanted > 1e-9:
                    since, holder, units = idle.pop(0)
                    if units > wanted + 1e-9:
                        idle.insert(0, (since, holder, units - wanted))
                    if holder is not None:
                        task.links.append(Link(holder))
                    wanted, start = wanted - units, max(start, since)
                if amount:
                    idle.append((start + task.duration, task.id, amount))
                    idle.sort(key=lambda units: units[0])


def _allowed(task: Task, link: Link, starts: dict[str, int], lengths: dict[str, int]) -> int:
    """The earliest start that one link leaves a task."""
    allowed = starts[link.before] + link.lag
    if link.type[0] == "F":
        allowed += lengths[link.before]
    return allowed - lengths[task.id] if link.type[1] == "F" else allowed


def _is_for(kind: dict, row: dict) -> bool:
    return kind["id"] in row.get("project_types", [kind["id"]])


def _task(kind: dict, activity: dict, decision: dict, done: set[str]) -> Task:
    name = activity["id"]
    links = [
        Link(
            link["activity"],
            link.get("type", "FS"),
            link.get("lag", 0) if {name, link["activity"]} <= done else 0,
        )
        for link in activity.get("predecessors", [])
    ]
    if name not in done:
        return Task(name, links, skipped=True)
    resources = activity.get("resources", [])
    if modes := activity.get("modes"):
        mode = modes[decision["mode"]]
        normal, duration = max(each["duration"] for each in modes), mode["duration"]
        cost, resources = mode.get("cost", 0), mode.get("resources", resources)
    else:
        normal, duration = activity["duration"], decision["duration"]
        cost = activity.get("cost", 0) + activity.get("crash_cost", 0) * (normal - duration)
    optimistic = activity.get("optimistic_duration", normal)
    pessimistic = activity.get("pessimistic_duration", normal)
    needs = [need for need in activity.get("materials", []) if _is_for(kind, need)]
    return Task(
        name,
        links,
        duration=duration,
        estimates=(optimistic, normal, pessimistic),
        cost=cost,
        earliest_start=activity.get("earliest_start", 0),
        needs=[(need["material"], need.get("quantity", 1)) for need in needs],
        resources={use["resource"]: use.get("amount", 1) for use in resources},
    )


def _given_starts(plan: dict, kind: dict) -> dict[str, int]:
    return {
        row["id"]: row["start"]
        for schedule in plan.get("schedules", [])
        if schedule["project_type"] == kind["id"]
        for row in schedule["activities"]
    }
