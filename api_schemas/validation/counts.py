"""Refuses a document with too many rows, before a model is built for any of them."""

from collections.abc import Mapping, Sequence
from typing import Any

from api_schemas import limits
from api_schemas.validation.findings import Findings

MOST_ROWS = {
    "project_types": limits.MAX_PROJECT_TYPES,
    "materials": limits.MAX_MATERIALS,
    "activities": limits.MAX_ACTIVITIES,
    "resources": limits.MAX_RESOURCES,
}


def check_counts(document: Mapping[Any, Any], findings: Findings) -> None:
    tables = {table: _lists([document], table) for table in MOST_ROWS}
    rows = {table: lists[0] if lists else () for table, lists in tables.items()}
    for table, most in MOST_ROWS.items():
        if len(rows[table]) > most:
            findings.fault(
                f"/{table}",
                f"`{table}` has {len(rows[table]):,} entries, and the limit is {most:,}. "
                "Merge some, or split the instance into parts that share nothing.",
            )
    findings.refuse_if_faulty()
    schedule_rows = len(rows["activities"]) * len(rows["project_types"])
    if schedule_rows > limits.MAX_SCHEDULE_ROWS:
        findings.fault(
            "/activities",
            f"Activities times project types come to {schedule_rows:,}, and the limit is "
            f"{limits.MAX_SCHEDULE_ROWS:,}. Merge types that are alike, or small activities.",
        )
    links = _count_links(rows["materials"], rows["activities"])
    if links > limits.MAX_LINKS:
        findings.fault(
            "",
            f"There are {links:,} inputs, sources, predecessors, needs, modes and resource uses, "
            f"and the limit is {limits.MAX_LINKS:,}. Drop links that others imply, or split the "
            "instance.",
        )
    findings.refuse_if_faulty()


def _count_links(materials: Sequence[object], activities: Sequence[object]) -> int:
    lists = _lists(materials, "inputs") + _lists(materials, "sources")
    for field in ("predecessors", "materials", "resources"):
        lists += _lists(activities, field)
    for modes in _lists(activities, "modes"):
        lists += [modes, *_lists(modes, "resources")]
    return sum(map(len, lists))


def _lists(rows: Sequence[object], field: str) -> list[Sequence[object]]:
    """That field of each row, where it is a list. Anything else is a fault for a later step."""
    values = [row.get(field) for row in rows if isinstance(row, dict)]
    return [value for value in values if isinstance(value, (list, tuple))]
