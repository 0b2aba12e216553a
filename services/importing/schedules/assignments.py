"""A schedule's crews as resources, and its material assignments as needs."""

from collections import Counter, defaultdict
from fractions import Fraction
from itertools import accumulate

from api_schemas.limits import RESOURCE_DECIMALS
from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.records import Record
from services.importing.schedules.links import members_of
from services.importing.schedules.model import FileProject
from services.importing.schedules.network import ActivityNetwork, forward_pass
from services.importing.schedules.working_time import WorkingTime


def add_assignments(
    project: FileProject, network: ActivityNetwork, time: WorkingTime, findings: ImportFindings
) -> None:
    """Note what each activity uses. A summary's materials are needed when its first one starts."""
    members = members_of({task.key: task for task in project.tasks}, network)
    for task in project.tasks:
        nodes = [network[key] for key in members.get(task.key, [])]
        first = min(nodes, key=lambda node: node.task.start or time.start, default=None)
        for assignment in task.assignments:
            key = assignment.resource
            is_material = project.resources[key].is_material
            amount = round(assignment.amount, 6 if is_material else RESOURCE_DECIMALS)
            if first and (is_material or task.key in network):
                if amount > 0 and (is_material or first.duration):
                    first.uses[key] = first.uses.get(key, 0) + amount
            elif task.role in ("summary", "spanning"):
                detail = "what is assigned to a task that only spans others is left out."
                findings.warn("resources_dropped", detail, time.origin_of(task))


class UsedResources:
    """The crews and materials that a network uses, as records of an instance."""

    def __init__(self, project: FileProject, network: ActivityNetwork, time: WorkingTime) -> None:
        self._network, self._time = network, time
        used = {key for node in network.values() for key in node.uses}
        self._resources = {key: each for key, each in project.resources.items() if key in used}
        counts = Counter((each.id, each.is_material) for each in self._resources.values())
        self._ids = {
            key: each.id if counts[each.id, each.is_material] == 1 else f"{each.id}#{key}"
            for key, each in self._resources.items()
        }
        self._peaks = self._find_peaks()
        self.capacities = {
            key: max(peak, round(self._resources[key].limit or 0, RESOURCE_DECIMALS))
            for key, peak in self._peaks.items()
        }
        """By the key of each crew: its limit, or more if the file's own dates use more."""

    def crews(self, findings: ImportFindings) -> list[Record]:
        """The instance's `resources`, with a warning for each capacity that is not the file's."""
        overloaded, unlimited = [], []
        for key, capacity in self.capacities.items():
            name, limit = quote(self._ids[key]), self._resources[key].limit
            if limit is None:
                unlimited.append(f"{name} {capacity:g}")
            elif capacity > round(limit, RESOURCE_DECIMALS):
                overloaded.append(f"{name} {capacity:g} (not {limit:g})")
        for code, cause, names in (
            ("capacity_raised", "the file's own dates overload these resources", overloaded),
            ("capacity_assumed", "the file gives these resources no limit", unlimited),
        ):
            if names:
                detail = (
                    f"{cause}, so each gets its peak use as its capacity: "
                    f"{enumerate_some(names)}. A Resources table can set another."
                )
                findings.warn(code, detail, Origin(self._time.file))
        return [self._record(key, capacity=limit) for key, limit in self.capacities.items()]

    def materials(self) -> list[Record]:
        """The instance's `materials`, which still lack their lead times."""
        return [
            self._record(key, **({"unit_cost": round(each.price, 6)} if each.price > 0 else {}))
            for key, each in self._resources.items()
            if each.is_material
        ]

    def write_uses(self, uses: dict[int, float], activity: Record) -> None:
        """Add a node's `uses` to its activity."""
        for key, amount in uses.items():
            if self._resources[key].is_material:
                need = Record(activity.origin, material=self._ids[key], quantity=amount)
                activity.items_of("materials").append(need)
            else:
                held = round(amount, RESOURCE_DECIMALS)
                use = Record(activity.origin, resource=self._ids[key], amount=held)
                activity.items_of("resources").append(use)

    def _record(self, key: int, **fields: float) -> Record:
        record = Record(Origin(self._time.file), id=self._ids[key], **fields)
        if self._resources[key].name not in ("", record["id"]):
            record["name"] = self._resources[key].name
        return record

    def _find_peaks(self) -> dict[int, float]:
        """The most of each crew that is in use at once, by the file's dates where it has them."""
        starts = {node.task.key: start for node, start in forward_pass(self._network)}
        steps: dict[int, list[tuple[Fraction, float]]] = defaultdict(list)
        for key, node in self._network.items():
            start = starts.get(key, Fraction(0))
            finish = start + node.duration
            if node.task.start and node.task.finish:
                start, finish = map(self._time.position, (node.task.start, node.task.finish))
            for crew, amount in node.uses.items():
                if not self._resources[crew].is_material:
                    steps[crew] += [(start, amount), (finish, -amount)]
        peaks = {}
        for crew, changes in steps.items():
            amounts = [amount for _, amount in sorted(changes)]
            peaks[crew] = round(max(*accumulate(amounts), *amounts), RESOURCE_DECIMALS)
        return peaks
