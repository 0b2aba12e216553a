"""The crews and materials of a schedule, and their assignments to its tasks."""

from collections import defaultdict
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from api_schemas.instance import Instance, ResourceUse
from api_schemas.plan.plan import Plan
from services.exporting.project_xml.elements import add, duration
from services.exporting.project_xml.tasks import Tasks

_MATERIAL, _WORK = 0, 1


def add_resources(project: Element, tasks: Tasks, plan: Plan, instance: Instance) -> None:
    """Add the `Resources` and `Assignments` of the project."""
    needs: dict[tuple[str, str], float] = defaultdict(float)
    for order in tasks.schedule.orders:
        needs[order.activity, order.material] += order.quantity
    needed = {material for _, material in needs}
    resources, uids = add(project, "Resources"), {}
    listed = [(_WORK, each.id, each.name, each.capacity) for each in instance.resources]
    listed += [
        (_MATERIAL, each.id, each.name, 1) for each in instance.materials if each.id in needed
    ]
    for uid, (kind, key, name, limit) in enumerate(listed, 1):
        uids[kind, key] = uid
        add(
            resources,
            "Resource",
            UID=uid,
            ID=uid,
            Name=name or key,
            Type=kind,
            IsNull=False,
            Code=key,
            MaxUnits=limit,
        )
    uses = [(activity, _WORK, use.resource, use.amount) for activity, use in _uses(plan, instance)]
    uses += [(activity, _MATERIAL, key, amount) for (activity, key), amount in needs.items()]
    assignments = add(project, "Assignments")
    for uid, (activity, kind, key, amount) in enumerate(uses, 1):
        task = tasks.by_id[activity]
        if task.timed.skipped:
            continue
        # A material's quantity is stored as so many hours of work.
        work = duration(amount * (task.minutes if kind == _WORK else 60))
        add(
            assignments,
            "Assignment",
            UID=uid,
            TaskUID=task.uid,
            ResourceUID=uids[kind, key],
            ActualWork=duration(0),
            Finish=task.finish,
            HasFixedRateUnits=True,
            RemainingWork=work,
            Start=task.start,
            Units=amount,
            Work=work,
        )


def _uses(plan: Plan, instance: Instance) -> Iterator[tuple[str, ResourceUse]]:
    for activity, chosen in zip(instance.activities, plan.activities, strict=True):
        own = None if chosen.mode is None else activity.modes[chosen.mode].resources
        for use in activity.resources if own is None else own:
            yield activity.id, use
