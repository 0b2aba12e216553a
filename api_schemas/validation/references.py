"""Resolves ids to positions, and puts both networks in order or spells out their cycles."""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from api_schemas.graphs import topological_order
from api_schemas.instance import Activity, Instance, InstanceModel, Material, ProjectType, Resource
from api_schemas.validation.findings import UNREAD_ID, Findings, show

UNKNOWN = -1
LONGEST_SPELLED_CYCLE = 40


class References(NamedTuple):
    """Positions in the instance's lists. An order has each node before those that it points to."""

    inputs: list[list[int]]
    needs: list[list[int]]
    predecessors: list[list[int]]
    material_order: list[int]
    activity_order: list[int]


class _Ids:
    """The ids of one list of the instance."""

    def __init__(
        self,
        table: str,
        rows: Sequence[Material | Activity | ProjectType | Resource],
        findings: Findings,
    ) -> None:
        self.table, self.findings = table, findings
        self.names = [row.id for row in rows]
        self.position = {name: i for i, name in enumerate(self.names)}
        if len(self.position) < len(rows):
            self._refuse_repeats()
        self.position.pop(UNREAD_ID, None)

    def _refuse_repeats(self) -> None:
        self.position = {}
        for i, name in enumerate(self.names):
            first = self.position.setdefault(name, i)
            if first != i and name != UNREAD_ID:
                self.findings.fault(
                    f"/{self.table}/{i}/id",
                    f"The id {show(name)} is already used at /{self.table}/{first}. "
                    "Give each its own id, or remove one.",
                )

    def resolve(
        self, rows: Sequence[Sequence[InstanceModel]], field: str, pointer: str
    ) -> list[list[int]]:
        """Positions for the ids in that field; `pointer` has slots for the row and the entry."""
        position, id_of = self.position, attrgetter(field)
        try:
            return [[position[id_of(entry)] for entry in row] if row else [] for row in rows]
        except KeyError:
            pointer += f"/{field}"
            return [
                [self._find(id_of(entry), pointer.format(i, j)) for j, entry in enumerate(row)]
                for i, row in enumerate(rows)
            ]

    def check_once_each(self, names: list[str], pointer: str) -> None:
        """For a list that is a set; `pointer` has a slot for the entry."""
        seen = set()
        for j, name in enumerate(names):
            if name not in self.position:
                self._find(name, pointer.format(j))
            elif name in seen:
                self.findings.fault(pointer.format(j), f"{show(name)} is listed twice. Keep one.")
            seen.add(name)

    def _find(self, name: str, pointer: str) -> int:
        if name not in self.position and name != UNREAD_ID:
            near = self.findings.nearest(name, self.position)
            cure = f"Did you mean {show(near)}?" if near else "Add it there, or correct the id."
            self.findings.fault(
                pointer, f"No entry of `{self.table}` has the id {show(name)}. {cure}"
            )
        return self.position.get(name, UNKNOWN)


def resolve_references(instance: Instance, findings: Findings) -> References:
    types = _Ids("project_types", instance.project_types, findings)
    materials = _Ids("materials", instance.materials, findings)
    activities = _Ids("activities", instance.activities, findings)
    resources = _Ids("resources", instance.resources, findings)
    inputs = materials.resolve(
        [row.inputs for row in instance.materials], "material", "/materials/{}/inputs/{}"
    )
    needs = materials.resolve(
        [row.materials for row in instance.activities], "material", "/activities/{}/materials/{}"
    )
    predecessors = activities.resolve(
        [row.predecessors for row in instance.activities],
        "activity",
        "/activities/{}/predecessors/{}",
    )
    for i, activity in enumerate(instance.activities):
        _check_sets(activity, f"/activities/{i}", types, resources)
    return References(
        inputs,
        needs,
        predecessors,
        _order(inputs, materials, "inputs", "is made from"),
        _order(predecessors, activities, "predecessors", "waits for"),
    )


def _check_sets(activity: Activity, at: str, types: _Ids, resources: _Ids) -> None:
    if activity.project_types:
        types.check_once_each(activity.project_types, at + "/project_types/{}")
    for j, need in enumerate(activity.materials):
        if need.project_types:
            types.check_once_each(need.project_types, f"{at}/materials/{j}/project_types/{{}}")
    if activity.resources:
        held = [use.resource for use in activity.resources]
        resources.check_once_each(held, at + "/resources/{}/resource")
    for j, mode in enumerate(activity.modes):
        if mode.resources:
            held = [use.resource for use in mode.resources]
            resources.check_once_each(held, f"{at}/modes/{j}/resources/{{}}/resource")


def _order(edges: list[list[int]], ids: _Ids, field: str, verb: str) -> list[int]:
    order = topological_order(edges)
    if len(order) < len(edges):
        for cycle in _cycles(edges):
            last = cycle[-1]
            steps = [show(ids.names[node]) for node in (last, *cycle)]
            if len(steps) > LONGEST_SPELLED_CYCLE:
                steps[20:-10] = [f"({len(steps) - 30:,} more)"]
            ids.findings.fault(
                f"/{ids.table}/{last}/{field}/{edges[last].index(cycle[0])}",
                f"A cycle, in which each {verb} the next: {' → '.join(steps)}. "
                "Remove one of these links.",
            )
    return order


def _cycles(edges: list[list[int]]) -> Iterator[list[int]]:
    """Cycles that share no node, by a depth-first search with its own stack."""
    seen = {UNKNOWN}
    for root in range(len(edges)):
        if root in seen:
            continue
        seen.add(root)
        path, depth, branches = [root], {root: 0}, [iter(edges[root])]
        reported = 0  # the path up to here is spent on earlier cycles
        while path:
            target = next(branches[-1], None)
            if target is None:
                del depth[path.pop()], branches[-1]
                reported = min(reported, len(path))
            elif target not in seen:
                seen.add(target)
                depth[target] = len(path)
                path.append(target)
                branches.append(iter(edges[target]))
            elif depth.get(target, -1) >= reported:
                yield path[depth[target] :]
                reported = len(path)
