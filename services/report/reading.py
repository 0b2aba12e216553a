"""Reads no more of a stored plan than its report shows."""

import json
from typing import Any

from api_schemas.instance import Instance, ProjectType
from api_schemas.plan.plan import Plan

MOST_TYPES = 12
MOST_SCHEDULED_ROWS = 10_000


def types_drawn(instance: Instance) -> list[ProjectType]:
    """The first types, whose schedules a report draws: fewer, the more activities there are."""
    affordable = MOST_SCHEDULED_ROWS // max(1, len(instance.activities))
    return instance.project_types[: min(max(affordable, 1), MOST_TYPES)]


def plan_for_report(stored: bytes, instance: Instance) -> Plan:
    """The plan, with the rows of the schedules that are not drawn dropped as they are read."""
    drawn = [each.id for each in types_drawn(instance)]
    if len(drawn) == len(instance.project_types):
        return Plan.model_validate_json(stored)

    def trimmed(fields: dict[str, Any]) -> dict[str, Any]:
        if "critical_path" in fields and fields.get("project_type") not in drawn:
            return fields | {"activities": [], "orders": [], "critical_path": []}
        return fields

    return Plan.model_validate(json.loads(stored, object_hook=trimmed))
