"""From an instance and anyone's plan for it to something that can be simulated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, ValidationError

from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.instance import Activity, Instance, Material, normal_duration
from api_schemas.plan.decisions import (
    ActivityDecision,
    MaterialDecision,
    PlanDecisions,
    PlannedSchedule,
    SimulationRequest,
)
from api_schemas.plan.plan import ActivityPlan, MaterialPlan, Plan
from api_schemas.validation.findings import Findings, child, show
from api_schemas.validation.lenient import read_leniently
from api_schemas.validation.reading import CheckedInstance, read_instance

MOST_NAMED = 5
_ROWS: dict[str, tuple[type[BaseModel], type[BaseModel]]] = {
    "materials": (MaterialDecision, MaterialPlan),
    "activities": (ActivityDecision, ActivityPlan),
}


@dataclass(frozen=True, slots=True)
class CheckedPlan:
    """Decisions that fit their instance: one for each material and activity, in its order.

    Each has its `source`, `duration` and `mode` filled in where the instance has a choice.
    """

    checked: CheckedInstance
    decisions: PlanDecisions
    warnings: list[Notice]


def read_simulation_request(document: object) -> CheckedPlan:
    """Check `{instance, plan}`, or raise InvalidInputError. Either part may be a model."""
    if isinstance(document, SimulationRequest):
        document = dict(document)
    findings = Findings()
    _check_parts(document, findings)
    assert isinstance(document, Mapping)
    decisions = _read_decisions(document["plan"], findings)
    try:
        checked = read_instance(document["instance"])
    except InvalidInputError as error:
        faults = [Fault(pointer=f"/instance{f.pointer}", detail=f.detail) for f in error.errors]
        raise InvalidInputError([*faults, *findings.faults]) from None
    findings.refuse_if_faulty()
    decisions = _fitted(decisions, checked.instance, findings)
    return CheckedPlan(checked, decisions, checked.warnings + findings.warnings)


def _check_parts(document: object, findings: Findings) -> None:
    form = 'Send {"instance": {...}, "plan": {...}}.'
    if not isinstance(document, Mapping):
        findings.fault("", f"A simulation is a JSON object, not {show(document)}. {form}")
    else:
        for name in SimulationRequest.model_fields:
            if not isinstance(document.get(name), Mapping | BaseModel):
                findings.fault(f"/{name}", f"`{name}` is required, as an object. {form}")
        unknown = [key for key in document if key not in SimulationRequest.model_fields]
        for key in unknown:
            findings.fault(child("", key), f"Unknown field {show(key)}. {form}")
    findings.refuse_if_faulty()


def _read_decisions(plan: Mapping[Any, Any] | BaseModel, findings: Findings) -> PlanDecisions:
    if isinstance(plan, BaseModel):
        plan = plan.model_dump(include=set(PlanDecisions.model_fields), warnings=False)
    _check_spelling(plan, findings)
    try:
        return PlanDecisions.model_validate(dict(plan), strict=True)
    except ValidationError:
        return read_leniently(PlanDecisions, plan, findings, "/plan")


def _check_spelling(plan: Mapping[Any, Any], findings: Findings) -> None:
    """Other fields are ignored, but one that nearly names a decision would silently lose it."""
    places: list[tuple[str, object, type[BaseModel], type[BaseModel]]]
    places = [("/plan", plan, PlanDecisions, Plan)]
    for name, (decided, whole) in _ROWS.items():
        if isinstance(rows := plan.get(name), list):
            places += [(f"/plan/{name}/{i}", row, decided, whole) for i, row in enumerate(rows)]
    for at, row, decided, whole in places:
        if isinstance(row, Mapping):
            for key in sorted(map(str, row.keys() - whole.model_fields.keys())):
                if near := findings.nearest(key, decided.model_fields.keys() - row.keys(), 0.8):
                    detail = f"Unknown field {show(key)}. Did you mean {show(near)}?"
                    findings.fault(child(at, key), detail)


def _fitted(plan: PlanDecisions, instance: Instance, findings: Findings) -> PlanDecisions:
    materials = _match(plan.materials, instance.materials, "/plan/materials", findings)
    activities = _match(plan.activities, instance.activities, "/plan/activities", findings)
    for i, stocking in enumerate(plan.materials):
        if i in materials:
            _fit_material(stocking, materials[i], f"/plan/materials/{i}", findings)
    for i, pace in enumerate(plan.activities):
        if i in activities:
            _fit_activity(pace, activities[i], f"/plan/activities/{i}", findings)
    service_times = {row.id: row.service_time for row in plan.materials}
    types = _match(
        plan.schedules, instance.project_types, "/plan/schedules", findings, "project_type", False
    )
    for i in types:
        _check_starts(plan.schedules[i], instance, service_times, f"/plan/schedules/{i}", findings)
    findings.refuse_if_faulty()
    return PlanDecisions.model_construct(
        materials=_in_order_of(instance.materials, plan.materials),
        activities=_in_order_of(instance.activities, plan.activities),
        schedules=plan.schedules,
    )


def _in_order_of(items: Sequence[Any], rows: Sequence[Any]) -> list[Any]:
    by_id = {row.id: row for row in rows}
    return [by_id[item.id] for item in items]


def _match(
    rows: Sequence[Any],
    items: Sequence[Any],
    at: str,
    findings: Findings,
    key: str = "id",
    needs_all: bool = True,
) -> dict[int, Any]:
    """By each sound row's position, the instance's item that it names."""
    known = {item.id: item for item in items}
    unmatched, matched = dict(known), {}
    for i, row in enumerate(rows):
        name = getattr(row, key)
        if name in unmatched:
            matched[i] = unmatched.pop(name)
        elif name in known:
            findings.fault(f"{at}/{i}/{key}", f"{show(name)} is listed twice. Keep one.")
        else:
            near = findings.nearest(name, known)
            hint = f"Did you mean {show(near)}?" if near else "Is this another instance's plan?"
            findings.fault(f"{at}/{i}/{key}", f"The instance has no {show(name)}. {hint}")
    if needs_all and unmatched:
        names = ", ".join(map(show, list(unmatched)[:MOST_NAMED]))
        more = f" and {len(unmatched) - MOST_NAMED:,} more" if len(unmatched) > MOST_NAMED else ""
        findings.fault(at, f"The plan says nothing of {names}{more}. Add a row for each.")
    return matched


def _fit_material(row: MaterialDecision, material: Material, at: str, findings: Findings) -> None:
    ids = [source.id for source in material.sources]
    if row.source is None and len(ids) == 1:
        row.source = ids[0]
    if row.source not in ids and (ids or row.source is not None):
        cure = f"Name one of {', '.join(map(show, ids))}." if ids else "It lists none: remove this."
        given = "needs a `source`" if row.source is None else f"has no source {show(row.source)}"
        findings.fault(f"{at}/source", f"{show(row.id)} {given}. {cure}")


def _fit_activity(row: ActivityDecision, activity: Activity, at: str, findings: Findings) -> None:
    modes, name = activity.modes, show(row.id)
    if row.mode is not None:
        if row.mode >= len(modes):
            cure = f"Give 0 to {len(modes) - 1}." if modes else "It has none: remove this."
            findings.fault(f"{at}/mode", f"{name} has no mode {row.mode}. {cure}")
        elif row.duration not in (None, length := modes[row.mode].duration):
            detail = f"Mode {row.mode} of {name} takes {length} periods, not {row.duration}."
            findings.fault(f"{at}/duration", f"{detail} Correct one of the two.")
        else:
            row.duration = length
    elif row.duration is None:
        findings.fault(f"{at}/duration", f"Give {name} a `duration`, or a `mode` if it has modes.")
    elif modes:
        fitting = [j for j, mode in enumerate(modes) if mode.duration == row.duration]
        row.mode = min(fitting, key=lambda j: modes[j].cost, default=None)
        if row.mode is None:
            lengths = show(sorted({mode.duration for mode in modes}))
            detail = f"No mode of {name} takes {row.duration} periods. Give one of {lengths}."
            findings.fault(f"{at}/duration", detail)
    else:
        longest = normal_duration(activity)
        shortest = longest if activity.min_duration is None else activity.min_duration
        if not shortest <= row.duration <= longest:
            detail = f"{name} takes {shortest} to {longest} periods, not {row.duration}."
            findings.fault(f"{at}/duration", f"{detail} Correct the plan or the instance.")


def _check_starts(
    schedule: PlannedSchedule,
    instance: Instance,
    service_times: Mapping[str, int],
    at: str,
    findings: Findings,
) -> None:
    """Nothing can be ordered before its project is confirmed."""
    rows, kind = schedule.activities, schedule.project_type
    matched = _match(rows, instance.activities, f"{at}/activities", findings, needs_all=False)
    for j, activity in matched.items():
        for need in activity.materials:
            users = (activity.project_types, need.project_types)
            service_time = service_times.get(need.material, 0)
            if service_time > rows[j].start and all(ids is None or kind in ids for ids in users):
                findings.fault(
                    f"{at}/activities/{j}/start",
                    f"{show(activity.id)} starts at {rows[j].start}, but {show(need.material)} has "
                    f"a service time of {service_time}. Start it later, or leave out `schedules`.",
                )
