"""The tables of project types, activities and resources."""

from dataclasses import replace
from typing import get_args

from api_schemas.instance import LinkType
from services.files.tables.columns import Column, Kind, Table
from services.files.tables.settings_table import METADATA
from services.files.tables.supply_tables import (
    ACTIVITY_CODES,
    ACTIVITY_HEADERS,
    ITEM_HEADERS,
    QUANTITY,
)

_TYPE = "project type id, type id | project type, type, project"
_RESOURCE = "resource id, resource code | resource, resource name"
_NAME = Column("name", Kind.TEXT, "Other tables may use it in place of the ID.", "description")
_ACTIVITY = Column("activity", Kind.REFERENCE, "Its ID or name.", ACTIVITY_HEADERS, "activities")
_DURATION = Column(
    "duration",
    Kind.WORK_TIME,
    "Normal length, such as 5, 5d or 2 wks.",
    "normal duration, normal time, original duration, planned duration, dur | days, weeks",
)
_COST = Column("cost", Kind.NUMBER, "Per project, at that length.", "normal cost, direct cost")
_FOR_TYPES = Column(
    "project_types",
    Kind.ID_LIST,
    "The types it applies to, between commas. Default: all.",
    "| types",
    refers_to="project_types",
)
_USES = Column(
    "resources",
    Kind.AMOUNT_LIST,
    "Held while it runs, such as: crane, crew[2].",
    "resource names",
    refers_to="resources",
)

PROJECT_TYPES = Table(
    "Project types",
    "One row for each kind of project that you run again and again.",
    "types",
    "project_types",
    (
        Column("id", Kind.TEXT, "Required, and unique.", _TYPE),
        _NAME,
        Column(
            "rate",
            Kind.PER_PERIOD,
            "Required. Projects confirmed per period, such as 0.2 or 12/year.",
            "arrival rate, project rate, projects | demand, frequency",
        ),
        Column("variance", Kind.PER_PERIOD, "Of that count. Default: the rate."),
        Column("due", Kind.WORK_TIME, "Periods from confirmation.", "due date, due time, due in"),
        Column("delay_penalty", Kind.PER_PERIOD, "For each period late.", "penalty, late penalty"),
        Column("deadline", Kind.WORK_TIME, "Latest finish allowed."),
        Column("indirect_cost", Kind.PER_PERIOD, "For each period a project runs.", "overhead"),
        METADATA,
    ),
    telling=("rate",),
)

ACTIVITIES = Table(
    "Activities",
    "One row for each activity. With a schedule, only what it lacks, by ID or name.",
    "tasks, schedule, task table, crash costs, crashing, crash",
    "activities",
    (
        Column("id", Kind.TEXT, "Unique.", f"{ACTIVITY_CODES} | activity, task, code, number"),
        replace(_NAME, synonyms="activity name, task name | description, activity, task"),
        _DURATION,
        _COST,
        Column(
            "min_duration",
            Kind.WORK_TIME,
            "Shortest length. Default: the duration.",
            "crash duration, crashed duration, crash time, shortest duration",
        ),
        Column(
            "crash_cost",
            Kind.PER_PERIOD,
            "Extra cost for each period saved.",
            "cost slope, crashing cost, expedite cost, acceleration cost",
        ),
        Column(
            "predecessors",
            Kind.LINK_LIST,
            "Such as: 12SS+2d, 14. Links are FS (the default), SS, FF or SF.",
            "pred, depends on, dependencies, immediate predecessors | after",
            refers_to="activities",
        ),
        Column("earliest_start", Kind.WORK_TIME, "Periods from confirmation."),
        _USES,
        _FOR_TYPES,
        METADATA,
        Column("materials", Kind.AMOUNT_LIST, "", "needs", "materials", in_template=False),
        Column(
            "total_crash_cost",
            Kind.NUMBER,
            "",
            "crash cost total, crashed cost, cost at min duration",
            in_template=False,
        ),
    ),
    telling=("duration", "min_duration", "crash_cost", "total_crash_cost", "predecessors"),
)

NEEDS = Table(
    "Needs",
    "One row for each material that must be on site before an activity starts.",
    "material needs, requirements, activity materials, takeoff",
    "materials",
    (
        _ACTIVITY,
        Column("material", Kind.REFERENCE, "Its ID or name.", ITEM_HEADERS, "materials"),
        QUANTITY,
        _FOR_TYPES,
    ),
    required=("activity", "material"),
    telling=("material",),
)

RESOURCES = Table(
    "Resources",
    "One row for each crew or machine that limits what runs at once.",
    "crews",
    "resources",
    (
        Column("id", Kind.TEXT, "Required, and unique.", _RESOURCE.removesuffix(", resource name")),
        replace(_NAME, synonyms="resource name, description"),
        Column("capacity", Kind.AMOUNT, "Required. What one project has.", "max units, available"),
    ),
    telling=("capacity",),
)

MODES = Table(
    "Modes",
    "Ways to do an activity, one a row, in place of its duration and costs.",
    "activity modes",
    "modes",
    (
        _ACTIVITY,
        _DURATION,
        _COST,
        replace(_USES, note="In place of the activity's resources; (none) for none."),
    ),
    required=("activity", "duration"),
)

DELAY_TIERS = Table(
    "Delay tiers",
    "Penalties that change as a project gets later.",
    "tiers, penalty tiers",
    "delay_tiers",
    (
        Column("project_type", Kind.REFERENCE, "Its ID or name.", _TYPE, "project_types"),
        Column("after", Kind.WORK_TIME, "Periods late from which the tier applies."),
        Column("penalty", Kind.PER_PERIOD, "For each further period; 0 makes a cap."),
    ),
    required=("project_type", "after"),
    telling=("penalty",),
)

LINKS = Table(
    "Links",
    "Predecessors, one a row, for those who prefer that to the Predecessors column.",
    "predecessors, relationships, dependencies",
    "predecessors",
    (
        replace(_ACTIVITY, synonyms=f"successor, successor id, to, {ACTIVITY_HEADERS}"),
        Column(
            "predecessor",
            Kind.REFERENCE,
            "Its ID or name.",
            "predecessor id, from",
            "activities",
            stored_as="activity",
        ),
        Column(
            "type",
            Kind.CHOICE,
            "Default: FS.",
            "link type, relationship type, relationship",
            choices=get_args(LinkType),
        ),
        Column("lag", Kind.WORK_TIME, "May be negative."),
    ),
    required=("activity", "predecessor"),
    telling=("type", "lag"),
)

ASSIGNMENTS = Table(
    "Assignments",
    "Resources held, one a row, for those who prefer that to the Resources column.",
    "resource assignments, resource use, activity resources",
    "resources",
    (
        _ACTIVITY,
        Column("resource", Kind.REFERENCE, "Its ID or name.", _RESOURCE, "resources"),
        Column("amount", Kind.AMOUNT, "Default 1.", "units, quantity"),
    ),
    required=("activity", "resource"),
    telling=("amount",),
)
