"""Fields that need one another, or that contradict one another."""

import math
from datetime import date
from typing import Any

import orjson

from api_schemas.instance import (
    Activity,
    Calendar,
    Instance,
    Material,
    ProjectType,
    normal_duration,
)
from api_schemas.limits import MAX_METADATA_DEPTH
from api_schemas.validation.findings import UNREAD_ID, Findings, show

TWO_LEVELS = "Give `service_level` or `safety_factor`, not both: each one sets the other."


def check_rules(instance: Instance, findings: Findings) -> None:
    if not instance.materials and not instance.activities:
        findings.fault("", "There is nothing to plan. Give `materials`, `activities` or both.")
    if instance.activities and not instance.project_types:
        findings.fault(
            "/project_types",
            'Activities need a project type. Add one, such as {"id": "standard", "rate": 1}.',
        )
    if instance.service_level is not None and instance.safety_factor is not None:
        findings.fault("/safety_factor", TWO_LEVELS)
    if instance.annual_holding_rate is None and any(
        material.unit_cost is not None and material.holding_cost is None
        for material in instance.materials
    ):
        findings.fault(
            "/annual_holding_rate",
            "`annual_holding_rate` is required where a material gives `unit_cost`. "
            "Add it, such as 0.25 for 25% a year.",
        )
    if instance.calendar:
        _check_calendar(instance.calendar, findings)
    if instance.metadata:
        _check_metadata(instance.metadata, "/metadata", findings)
    for i, project_type in enumerate(instance.project_types):
        _check_project_type(project_type, i, findings)
    for i, material in enumerate(instance.materials):
        _check_material(material, i, findings)
    for i, activity in enumerate(instance.activities):
        _check_activity(activity, i, findings)


def _check_calendar(calendar: Calendar, findings: Findings) -> None:
    if not calendar.workdays:
        findings.fault(
            "/calendar/workdays", "Name at least one workday, or leave it out for Monday to Friday."
        )
    for i, holiday in enumerate(calendar.holidays):
        try:
            date.fromisoformat(holiday)
        except ValueError:
            findings.fault(
                f"/calendar/holidays/{i}", f"Write a date like 2027-12-25, not {show(holiday)}."
            )


def _check_project_type(project_type: ProjectType, i: int, findings: Findings) -> None:
    has_penalty = project_type.delay_penalty or project_type.delay_tiers
    is_undated = project_type.due is None and (project_type.deadline is None or has_penalty)
    if project_type.on_time_target and is_undated:
        findings.fault(
            f"/project_types/{i}/due",
            "`on_time_target` needs a finish to be on time for. Give `due`, in periods.",
        )
    for j, tier in enumerate(project_type.delay_tiers):
        if any(tier.after == earlier.after for earlier in project_type.delay_tiers[:j]):
            findings.fault(
                f"/project_types/{i}/delay_tiers/{j}/after",
                f"Two tiers begin after {tier.after} periods. Keep one.",
            )
    if project_type.metadata:
        _check_metadata(project_type.metadata, f"/project_types/{i}/metadata", findings)


def _check_sources(material: Material, i: int, findings: Findings) -> None:
    if material.lead_time is not None:
        findings.fault(
            f"/materials/{i}/lead_time",
            "`lead_time` cannot stand beside `sources`, which each give their own. "
            "Remove it, or make it one more source.",
        )
    first: dict[str, int] = {}
    for j, source in enumerate(material.sources):
        if first.setdefault(source.id, j) != j and source.id != UNREAD_ID:
            findings.fault(
                f"/materials/{i}/sources/{j}/id",
                f"Two sources of this material have the id {show(source.id)}. Rename one.",
            )


def _check_material(material: Material, i: int, findings: Findings) -> None:
    if material.sources:
        _check_sources(material, i, findings)
    elif material.lead_time is None:
        findings.fault(
            f"/materials/{i}/lead_time",
            "`lead_time` is required: the periods to make or get it, once its inputs are there. "
            "For several suppliers, give `sources` instead.",
        )
    if material.holding_cost is None:
        if material.unit_cost is None:
            findings.fault(
                f"/materials/{i}/holding_cost",
                "Give `holding_cost` (per unit per period) or `unit_cost` (the value of a unit).",
            )
    elif material.unit_cost is not None:
        findings.fault(
            f"/materials/{i}/unit_cost",
            "Give `holding_cost` or `unit_cost`, not both: each one sets the cost of stock.",
        )
    if material.service_level is not None and material.safety_factor is not None:
        findings.fault(f"/materials/{i}/safety_factor", TWO_LEVELS)
    if material.max_service_time is not None and (
        material.min_service_time > material.max_service_time
    ):
        findings.fault(
            f"/materials/{i}/min_service_time",
            f"`min_service_time` ({material.min_service_time}) is above `max_service_time` "
            f"({material.max_service_time}). Lower the one or raise the other.",
        )
    if material.metadata:
        _check_metadata(material.metadata, f"/materials/{i}/metadata", findings)


def _check_activity(activity: Activity, i: int, findings: Findings) -> None:
    if activity.modes:
        given = {
            "duration": activity.duration is not None,
            "cost": activity.cost > 0,
            "min_duration": activity.min_duration is not None,
            "crash_cost": activity.crash_cost > 0,
        }
        for name in filter(given.get, given):
            findings.fault(
                f"/activities/{i}/{name}",
                f"`{name}` cannot stand beside `modes`, which give every length and cost. "
                "Remove one of the two.",
            )
    elif activity.duration is None:
        findings.fault(f"/activities/{i}/duration", "Give a `duration` in periods, or `modes`.")
    elif activity.min_duration is not None and activity.min_duration > activity.duration:
        findings.fault(
            f"/activities/{i}/min_duration",
            f"`min_duration` ({activity.min_duration}) is above `duration` ({activity.duration}). "
            "`duration` is the normal length and `min_duration` the shortest.",
        )
    if activity.optimistic_duration is not None or activity.pessimistic_duration is not None:
        _check_estimates(activity, i, findings)
    if activity.metadata:
        _check_metadata(activity.metadata, f"/activities/{i}/metadata", findings)


def _check_estimates(activity: Activity, i: int, findings: Findings) -> None:
    if activity.duration is None and not activity.modes:
        return
    normal, least, most = (
        normal_duration(activity),
        activity.optimistic_duration,
        activity.pessimistic_duration,
    )
    if least is not None and least > normal:
        findings.fault(
            f"/activities/{i}/optimistic_duration",
            f"`optimistic_duration` ({least:g}) is above the normal length ({normal}), which is "
            "the most likely one. Lower it, or lengthen the activity.",
        )
    if most is not None and most < normal:
        findings.fault(
            f"/activities/{i}/pessimistic_duration",
            f"`pessimistic_duration` ({most:g}) is below the normal length ({normal}), which is "
            "the most likely one. Raise it, or shorten the activity.",
        )


def _check_metadata(metadata: dict[str, Any], pointer: str, findings: Findings) -> None:
    """It comes back in the plan, so it must survive being written as JSON."""
    if not _is_shallow_json(metadata):
        findings.fault(
            pointer,
            f"`metadata` must be plain JSON, at most {MAX_METADATA_DEPTH} levels deep, with "
            "finite numbers of at most 64 bits. Send anything else as text.",
        )


def _is_shallow_json(metadata: dict[str, Any]) -> bool:
    try:
        orjson.dumps(metadata)
    except orjson.JSONEncodeError:
        return False
    level: list[object] = [metadata]
    for _ in range(MAX_METADATA_DEPTH + 1):
        inner: list[object] = []
        for value in level:
            if isinstance(value, dict):
                inner.extend(value.values())
            elif isinstance(value, list | tuple):
                inner.extend(value)
            elif isinstance(value, float) and not math.isfinite(value):
                return False
        if not inner:
            return True
        level = inner
    return False
