"""The tables of project types, activities and resources."""

from dataclasses import replace

from services.importing.tables.columns import Column, Kind, TableSchema
from services.importing.tables.settings_table import METADATA
from services.importing.tables.supply_tables import (
    ACTIVITY_CODES,
    ACTIVITY_HEADERS,
    ITEM_HEADERS,
    QUANTITY,
)

TYPE_HEADERS = "project type id, type id | project type, type, project"
RESOURCE_HEADERS = "resource id, resource code | resource, resource name"
_NAME = Column("name", Kind.TEXT, "Other tables may use it in place of the ID.", "description")
ACTIVITY = Column("activity", Kind.REFERENCE, "Its ID or name.", ACTIVITY_HEADERS, "activities")
DURATION = Column(
    "duration",
    Kind.WORK_TIME,
    "Normal length, such as 5, 5d or 2 wks.",
    "normal duration, normal time, original duration, planned duration, dur | days, weeks",
)
COST = Column("cost", Kind.NUMBER, "Per project, at that length.", "normal cost, direct cost")
_FOR_TYPES = Column(
    "project_types",
    Kind.ID_LIST,
    "The types it applies to, between commas. Default: all.",
    "| types",
    refers_to="project_types",
)
USES = Column(
    "resources",
    Kind.AMOUNT_LIST,
    "Held while it runs, such as: crane, crew[2].",
    "resource names",
    refers_to="resources",
)

PROJECT_TYPES = TableSchema(
    "Project types",
    "One row for each kind of project that you run again and again.",
    "types",
    "project_types",
    (
        Column("id", Kind.TEXT, "Required, and unique.", TYPE_HEADERS),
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

ACTIVITIES = TableSchema(
    "Activities",
    "One row for each activity. With a schedule, only what it lacks, by ID or name.",
    "tasks, schedule, task table, crash costs, crashing, crash",
    "activities",
    (
        Column("id", Kind.TEXT, "Unique.", f"{ACTIVITY_CODES} | activity, task, code, number"),
        replace(_NAME, synonyms="activity name, task name | description, activity, task"),
        DURATION,
        COST,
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
        USES,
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

NEEDS = TableSchema(
    "Needs",
    "One row for each material that must be on site before an activity starts.",
    "material needs, requirements, activity materials, takeoff",
    "materials",
    (
        ACTIVITY,
        Column("material", Kind.REFERENCE, "Its ID or name.", ITEM_HEADERS, "materials"),
        QUANTITY,
        _FOR_TYPES,
    ),
    required=("activity", "material"),
    telling=("material",),
)

RESOURCES = TableSchema(
    "Resources",
    "One row for each crew or machine that limits what runs at once.",
    "crews",
    "resources",
    (
        Column(
            "id",
            Kind.TEXT,
            "Required, and unique.",
            RESOURCE_HEADERS.removesuffix(", resource name"),
        ),
        replace(_NAME, synonyms="resource name, description"),
        Column("capacity", Kind.AMOUNT, "Required. What one project has.", "max units, available"),
    ),
    telling=("capacity",),
)
