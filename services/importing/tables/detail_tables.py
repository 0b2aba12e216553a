"""The tables that only some instances need: modes, tiers, and long lists written one a row."""

from dataclasses import replace
from typing import get_args

from api_schemas.instance import LinkType
from services.importing.tables.columns import Column, Holds, TableSchema
from services.importing.tables.project_tables import (
    ACTIVITY,
    COST,
    DURATION,
    RESOURCE_HEADERS,
    TYPE_HEADERS,
    USES,
)
from services.importing.tables.supply_tables import ACTIVITY_HEADERS

MODES = TableSchema(
    "Modes",
    "The modes of an activity, one a row, in place of its duration and costs.",
    "activity modes",
    "modes",
    (
        ACTIVITY,
        Column("name", Holds.TEXT, "Shown in reports, such as Night shift.", "mode name | mode"),
        DURATION,
        COST,
        replace(USES, note="In place of the activity's resources; (none) for none."),
    ),
    required=("activity", "duration"),
    replaces=("duration", "cost"),
)

DELAY_TIERS = TableSchema(
    "Delay tiers",
    "Penalties that change as a project gets later.",
    "tiers, penalty tiers",
    "delay_tiers",
    (
        Column("project_type", Holds.REFERENCE, "Its ID or name.", TYPE_HEADERS, "project_types"),
        Column("after", Holds.WORK_TIME, "Periods late from which the tier applies."),
        Column("penalty", Holds.PER_PERIOD, "For each further period; 0 makes a cap."),
    ),
    required=("project_type", "after"),
    telling=("penalty",),
)

LINKS = TableSchema(
    "Links",
    "Predecessors, one a row, for those who prefer that to the Predecessors column.",
    "predecessors, relationships, dependencies",
    "predecessors",
    (
        replace(ACTIVITY, synonyms=f"successor, successor id, to, {ACTIVITY_HEADERS}"),
        Column(
            "predecessor",
            Holds.REFERENCE,
            "Its ID or name.",
            "predecessor id, from",
            "activities",
            stored_as="activity",
        ),
        Column(
            "type",
            Holds.CHOICE,
            "Default: FS.",
            "link type, relationship type, relationship, dependency type, relation",
            choices=get_args(LinkType),
        ),
        Column("lag", Holds.WORK_TIME, "May be negative."),
    ),
    required=("activity", "predecessor"),
    telling=("type", "lag"),
)

ASSIGNMENTS = TableSchema(
    "Assignments",
    "Resources held, one a row, for those who prefer that to the Resources column.",
    "resource assignments, resource use, activity resources",
    "resources",
    (
        ACTIVITY,
        Column("resource", Holds.REFERENCE, "Its ID or name.", RESOURCE_HEADERS, "resources"),
        Column("amount", Holds.AMOUNT, "Default 1.", "units, quantity"),
    ),
    required=("activity", "resource"),
    telling=("amount",),
)
