"""Turns the differences from the sequential plan into things to do, weightiest first."""

from collections import defaultdict
from typing import NamedTuple

from api_schemas.instance import Activity, Instance, Material, holding_cost_of
from api_schemas.plan.plan import ActivityPlan, Change, MaterialPlan, Plan
from services.report.costs import activity_rate
from services.report.wording import Units, label, labels, number


class Step(NamedTuple):
    subject: str
    action: str
    details: list[str]
    annual_effect: float | None
    """What it adds to the activity's cost, or to that of holding the safety stock."""


class Steps(NamedTuple):
    project_types: list[Step]
    activities: list[Step]
    materials: list[Step]


def steps_to_take(plan: Plan, instance: Instance, units: Units) -> Steps:
    changed: dict[tuple[str, str], dict[str, Change]] = defaultdict(dict)
    for change in plan.baseline.changes if plan.baseline else []:
        changed[change.kind, change.id][change.field] = change
    activity_names, material_names = labels(plan.activities), labels(plan.materials)
    finishes = [
        _finish_step(label(each), fields["finish"], units)
        for each in instance.project_types
        if (fields := changed.get(("project_type", each.id)))
    ]
    activities = [
        _activity_step(activity_names[given.id], given, planned, fields, instance, units)
        for given, planned in zip(instance.activities, plan.activities, strict=False)
        if (fields := changed.get(("activity", given.id)))
    ]
    materials = [
        _material_step(material_names[given.id], given, stocked, fields, instance, units)
        for given, stocked in zip(instance.materials, plan.materials, strict=False)
        if (fields := changed.get(("material", given.id)))
    ]
    for steps in activities, materials:
        steps.sort(key=lambda step: -abs(step.annual_effect or 0))
    return Steps(finishes, activities, materials)


def _finish_step(name: str, change: Change, units: Units) -> Step:
    shift = change.planned - change.sequential
    action = f"Finish {units.periods(abs(shift))} {'later' if shift > 0 else 'sooner'}"
    return Step(name, action, [_from_to("finish", change)], None)


def _activity_step(
    subject: str,
    given: Activity,
    planned: ActivityPlan,
    fields: dict[str, Change],
    instance: Instance,
    units: Units,
) -> Step:
    duration, mode = fields.get("duration"), fields.get("mode")
    saved = duration.sequential - duration.planned if duration else 0
    if saved > 0:
        action = f"Speed up by {units.periods(saved)}"
    elif saved < 0:
        action = f"Allow {units.periods(-saved)} more" if planned.crashed_by else "Stop crashing"
    else:
        action = "Switch mode"
    if mode:
        extra = given.modes[int(mode.planned)].cost - given.modes[int(mode.sequential)].cost
    else:
        extra = saved * given.crash_cost
    details = [_from_to(name, each) for name, each in fields.items()]
    return Step(subject, action, details, units.annual(extra * activity_rate(given, instance)))


def _material_step(
    subject: str,
    given: Material,
    planned: MaterialPlan,
    fields: dict[str, Change],
    instance: Instance,
    units: Units,
) -> Step:
    stock, timing = fields.get("safety_stock"), fields.get("service_time")
    added = stock.planned - stock.sequential if stock else 0
    if stock and added > 0:
        action = "Hold more" if stock.sequential else "Start stocking"
    elif stock and added < 0:
        action = (
            "Hold less" if planned.safety_stock or planned.review_period > 1 else "Stop stocking"
        )
    elif review := fields.get("review_period"):
        action = "Order less often" if review.planned > review.sequential else "Order more often"
    elif timing and timing.planned > timing.sequential:
        action = "Deliver later"
    else:
        action = "Deliver sooner"
    names = {
        "safety_stock": "safety stock",
        "service_time": "planned lead time",
        "review_period": "review period",
    }
    details = [_from_to(name, fields[field]) for field, name in names.items() if field in fields]
    return Step(subject, action, details, units.annual(added * holding_cost_of(given, instance)))


def _from_to(name: str, change: Change) -> str:
    return f"{name} {number(change.sequential)} → {number(change.planned)}"
