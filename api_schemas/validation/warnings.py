"""Warnings about what is lawful but probably a mistake."""

from collections import defaultdict
from collections.abc import Iterator

from api_schemas.instance import Instance, terms_of
from api_schemas.validation.extent import Extent
from api_schemas.validation.findings import Findings
from api_schemas.validation.references import References

Suspect = tuple[str, str]  # a code and a pointer

DETAILS = {
    "high_holding_rate": "`annual_holding_rate` is above 100% a year. Write 25% as 0.25.",
    "zero_rate": "A project type has a `rate` of 0, so its activities and delays cost nothing.",
    "due_without_penalty": "`due` changes no plan without a `delay_penalty`. For a date that must "
    "hold, give `deadline` or `on_time_target`.",
    "deadline_before_due": "`deadline` is before `due`, so no penalty can arise.",
    "unused_material": "No activity needs this material, nothing in use is made from it, and it "
    "has no `external_demand`.",
    "free_stock": "A material costs nothing to hold, so the plan may stock any amount of it.",
    "demand_without_promise": "`external_demand` has no `max_service_time`, so those customers "
    "may wait for the whole replenishment. Give 0 to serve them from stock.",
    "minimum_order_not_met": "Demand in one `review_period` is below `min_order_quantity`. The "
    "review period holds; leave it out to have the minimum met.",
    "repeated_material": "One list names a material twice. The quantities add up.",
    "crash_cost_without_min_duration": "`crash_cost` has no effect without a `min_duration`.",
    "free_crashing": "`min_duration` is below `duration` with no `crash_cost`, so speeding up is "
    "free.",
    "need_of_skipping_type": "A need names a project type that skips the activity. That type "
    "does not use the material here.",
    "unused_resource": "No activity uses this resource.",
}


def warn_of_likely_mistakes(
    instance: Instance, references: References, extent: Extent, findings: Findings
) -> None:
    places = defaultdict(list)
    for code, pointer in (
        *_about_terms(instance),
        *_about_materials(instance, references, extent),
        *_about_activities(instance, references),
        *_about_resources(instance),
    ):
        places[code].append(pointer)
    for code, pointers in places.items():
        findings.warn(code, DETAILS[code], pointers)


def _about_terms(instance: Instance) -> Iterator[Suspect]:
    if (instance.annual_holding_rate or 0) > 1:
        yield "high_holding_rate", "/annual_holding_rate"
    for i, kind in enumerate(instance.project_types):
        if not kind.rate:
            yield "zero_rate", f"/project_types/{i}/rate"
        if kind.due is None:
            continue
        has_penalty = kind.delay_penalty or any(tier.penalty for tier in kind.delay_tiers)
        if not has_penalty and not kind.on_time_target:
            yield "due_without_penalty", f"/project_types/{i}/due"
        if kind.deadline is not None and kind.deadline < kind.due:
            yield "deadline_before_due", f"/project_types/{i}/deadline"


def _about_materials(
    instance: Instance, references: References, extent: Extent
) -> Iterator[Suspect]:
    rows = zip(instance.materials, references.inputs, extent.demand, extent.reach, strict=True)
    for i, (material, inputs, demand, reach) in enumerate(rows):
        if not reach:
            yield "unused_material", f"/materials/{i}"
        if not material.holding_cost and not material.unit_cost and material.stockable:
            yield "free_stock", f"/materials/{i}"
        if material.external_demand and material.max_service_time is None:
            yield "demand_without_promise", f"/materials/{i}/external_demand"
        lot = (material.review_period or 0) * demand * (1 + 1e-9)
        if lot and any(lot < terms.min_order_quantity for terms in terms_of(material)):
            yield "minimum_order_not_met", f"/materials/{i}/review_period"
        if len(inputs) > 1 and len(set(inputs)) < len(inputs):
            yield "repeated_material", f"/materials/{i}/inputs"


def _about_activities(instance: Instance, references: References) -> Iterator[Suspect]:
    for i, (activity, needs) in enumerate(zip(instance.activities, references.needs, strict=True)):
        if activity.min_duration is None:
            if activity.crash_cost:
                yield "crash_cost_without_min_duration", f"/activities/{i}/crash_cost"
        elif activity.min_duration != activity.duration and not activity.crash_cost:
            yield "free_crashing", f"/activities/{i}/min_duration"
        if len(set(needs)) < len(needs):
            lines = {(need.material, *(need.project_types or ())) for need in activity.materials}
            if len(lines) < len(needs):
                yield "repeated_material", f"/activities/{i}/materials"
        if activity.project_types:
            for j, need in enumerate(activity.materials):
                if set(need.project_types or ()).difference(activity.project_types):
                    yield "need_of_skipping_type", f"/activities/{i}/materials/{j}/project_types"


def _about_resources(instance: Instance) -> Iterator[Suspect]:
    if not instance.resources:
        return
    lists = [activity.resources for activity in instance.activities]
    lists += [mode.resources or [] for activity in instance.activities for mode in activity.modes]
    used = {use.resource for uses in lists for use in uses}
    for i, resource in enumerate(instance.resources):
        if resource.id not in used:
            yield "unused_resource", f"/resources/{i}"
