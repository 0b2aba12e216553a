"""Turns the differences from the sequential plan into things to do.

The terminal uses this too, so it must not load Matplotlib.
"""

from collections import defaultdict
from typing import NamedTuple

from api_schemas.instance import Activity, Instance, Material, holding_cost_of
from api_schemas.plan.plan import ActivityPlan, Change, MaterialPlan, Plan
from services.report.wording import Units, label, labels, number

_STOCK_FIELDS = {
    "safety_stock": "safety stock",
    "service_time": "planned lead time",
    "review_period": "review period",
}


class Advice(NamedTuple):
    """One thing to do differently from the sequential plan."""

    subject: str
    action: str
    details: list[str]
    annual_effect: float | None
    """What it adds to the cost that it bears on directly, such as crashing or safety stock."""


def advise(plan: Plan, instance: Instance, units: Units) -> dict[str, list[Advice]]:
    """The advice under each heading, with the largest effect on cost first."""
    changed: dict[tuple[str, str], dict[str, Change]] = defaultdict(dict)
    for change in plan.baseline.changes if plan.baseline else []:
        changed[change.kind, change.id][change.field] = change
    activity_names, material_names = labels(plan.activities), labels(plan.materials)
    materials = [
        (material_names[given.id], given, planned, fields)
        for given, planned in zip(instance.materials, plan.materials, strict=False)
        if (fields := changed.get(("material", given.id)))
    ]
    groups = {
        "Finish dates": [
            _finish_advice(label(each), fields["finish"], units)
            for each in instance.project_types
            if (fields := changed.get(("project_type", each.id)))
        ],
        "Activities": [
            _activity_advice(activity_names[given.id], given, planned, fields, instance, units)
            for given, planned in zip(instance.activities, plan.activities, strict=False)
            if (fields := changed.get(("activity", given.id)))
        ],
        "Materials": [
            _stock_advice(subject, given, planned, fields, instance, units)
            for subject, given, planned, fields in materials
            if fields.keys() & _STOCK_FIELDS
        ],
    }
    return {
        heading: sorted(group, key=lambda each: -abs(each.annual_effect or 0))
        for heading, group in groups.items()
    }


def activity_rate(activity: Activity, instance: Instance) -> float:
    """How often the activity is done in a period."""
    types = activity.project_types
    return sum(each.rate for each in instance.project_types if types is None or each.id in types)


def _finish_advice(name: str, change: Change, units: Units) -> Advice:
    shift = change.planned - change.sequential
    action = f"Finish {units.periods(abs(shift))} {'later' if shift > 0 else 'sooner'}"
    return Advice(name, action, [_from_to("finish", change)], None)


def _activity_advice(
    subject: str,
    given: Activity,
    planned: ActivityPlan,
    fields: dict[str, Change],
    instance: Instance,
    units: Units,
) -> Advice:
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
    return Advice(subject, action, details, units.annual(extra * activity_rate(given, instance)))


def _stock_advice(
    subject: str,
    given: Material,
    planned: MaterialPlan,
    fields: dict[str, Change],
    instance: Instance,
    units: Units,
) -> Advice:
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
    details = [
        _from_to(name, fields[field]) for field, name in _STOCK_FIELDS.items() if field in fields
    ]
    return Advice(subject, action, details, units.annual(added * holding_cost_of(given, instance)))


def _from_to(name: str, change: Change) -> str:
    return f"{name} {number(change.sequential)} → {number(change.planned)}"
