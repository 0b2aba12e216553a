"""The tables of project types, activities and resources."""

from dataclasses import replace

from services.importing.tables.columns import STATUS_COLUMNS, Column, Holds, TableSchema, aside
from services.importing.tables.settings_table import METADATA
from services.importing.tables.supply_tables import (
    ACTIVITY_CODES,
    ACTIVITY_HEADERS,
    ITEM_HEADERS,
    MEASURE,
    QUANTITY,
    SCRAP,
)

TYPE_HEADERS = "project type id, type id | project type, type, project"
RESOURCE_HEADERS = "resource id, resource code | resource, resource name"
_NAME = Column("name", Holds.TEXT, "Other tables may use it in place of the ID.", "description")
ACTIVITY = Column("activity", Holds.REFERENCE, "Its ID or name.", ACTIVITY_HEADERS, "activities")
DURATION = Column(
    "duration",
    Holds.WORK_TIME,
    "Normal length, such as 5, 5d or 2 wks.",
    "normal duration, normal time, original duration, planned duration, dur, most likely, "
    "most likely duration, most likely time, most likely estimate, likely duration, ml, tm "
    "| days, weeks, likely",
)
COST = Column("cost", Holds.NUMBER, "Per project, at that length.", "normal cost, direct cost")
_FOR_TYPES = Column(
    "project_types",
    Holds.ID_LIST,
    "The types it applies to, between commas. Default: all.",
    "| types",
    refers_to="project_types",
)
USES = Column(
    "resources",
    Holds.AMOUNT_LIST,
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
        Column("id", Holds.TEXT, "Required, and unique.", TYPE_HEADERS),
        _NAME,
        Column(
            "rate",
            Holds.PER_PERIOD,
            "Required. Projects confirmed per period, such as 0.2 or 12/year.",
            "arrival rate, project rate, projects | demand, frequency",
        ),
        Column("variance", Holds.PER_PERIOD, "Of that count. Default: the rate."),
        Column("due", Holds.WORK_TIME, "Periods from confirmation.", "due date, due time, due in"),
        Column("delay_penalty", Holds.PER_PERIOD, "For each period late.", "penalty, late penalty"),
        Column("deadline", Holds.WORK_TIME, "Latest finish allowed."),
        Column("indirect_cost", Holds.PER_PERIOD, "For each period a project runs.", "overhead"),
        Column(
            "on_time_target",
            Holds.SHARE,
            "The share of projects that must finish by Due, such as 95%.",
            "on time, target on time, on time delivery, on time delivery target, otd, otd target",
        ),
        METADATA,
    ),
    telling=("rate",),
)

# What a scheduling program writes beside the activities' own fields.
SCHEDULE_COLUMNS = (
    aside("successors", Holds.TEXT, "succ, followed by, immediate successors"),
    aside("predecessor_details", Holds.TEXT),
    aside("successor_details", Holds.TEXT),
    aside("link_type", Holds.TEXT, "relationship type, dependency type, predecessor type"),
    aside("lag", Holds.WORK_TIME, "link lag, predecessor lag"),
    aside("row_number", Holds.TEXT, "row, line, line number | number"),
    aside("outline_level", Holds.TEXT, "wbs level, indent, indent level, task level | level"),
    aside("outline_number", Holds.TEXT, "wbs, wbs code, wbs number, outline, outline code"),
    aside("parent_task", Holds.TEXT, "parent, parent id, parent activity"),
    aside("summary", Holds.TEXT, "is summary, summary task"),
    aside("activity_type", Holds.TEXT, "task type, row type"),
    aside("task_mode", Holds.TEXT),
    aside("start", Holds.TEXT, "start date, begin, begin date, planned start, scheduled start"),
    aside("finish", Holds.TEXT, "finish date, end, end date, planned finish, scheduled finish"),
    aside("constraint_type", Holds.TEXT, "primary constraint"),
    aside("constraint_date", Holds.TEXT, "primary constraint date"),
    aside("assignments", Holds.TEXT),
)


def _estimates(words: str) -> str:
    return ", ".join(
        f"{word} {noun}"
        for word in words.split(",")
        for noun in ("", "duration", "dur", "time", "estimate")
    )


ACTIVITIES = TableSchema(
    "Activities",
    "One row for each activity. With a schedule, only what it lacks, by ID or name.",
    "tasks, schedule, task table, crash costs, crashing, crash",
    "activities",
    (
        Column("id", Holds.TEXT, "Unique.", f"{ACTIVITY_CODES} | activity, task, code, number"),
        replace(_NAME, synonyms="activity name, task name | description, activity, task"),
        DURATION,
        COST,
        Column(
            "min_duration",
            Holds.WORK_TIME,
            "Shortest length. Default: the duration.",
            "crash duration, crashed duration, crash time, shortest duration",
        ),
        Column(
            "crash_cost",
            Holds.PER_PERIOD,
            "Extra cost for each period saved.",
            "cost slope, crashing cost, expedite cost, acceleration cost",
        ),
        Column(
            "optimistic_duration",
            Holds.WORK_TIME,
            "The least that it may take. The Duration is then the most likely.",
            f"{_estimates('optimistic, best case')}, duration optimistic | opt",
        ),
        Column(
            "pessimistic_duration",
            Holds.WORK_TIME,
            "The most that it may take.",
            f"{_estimates('pessimistic, worst case')}, duration pessimistic | pess",
        ),
        Column(
            "predecessors",
            Holds.LINK_LIST,
            "Such as: 12SS+2d, 14. Links are FS (the default), SS, FF or SF.",
            "pred, depends on, dependencies, immediate predecessors | after",
            refers_to="activities",
        ),
        Column("earliest_start", Holds.WORK_TIME, "Periods from confirmation."),
        Column("deadline", Holds.WORK_TIME, "Latest finish allowed, from confirmation."),
        USES,
        _FOR_TYPES,
        METADATA,
        Column("materials", Holds.AMOUNT_LIST, "", "needs", "materials", in_template=False),
        Column(
            "total_crash_cost",
            Holds.NUMBER,
            "",
            "crash cost total, crashed cost, cost at min duration",
            in_template=False,
        ),
        *SCHEDULE_COLUMNS,
        *STATUS_COLUMNS,
    ),
    telling=(
        *("duration", "min_duration", "crash_cost", "total_crash_cost", "predecessors"),
        *("optimistic_duration", "pessimistic_duration"),
    ),
)

NEEDS = TableSchema(
    "Needs",
    "One row for each material that must be on site before an activity starts.",
    "material needs, requirements, activity materials, takeoff",
    "materials",
    (
        ACTIVITY,
        Column("material", Holds.REFERENCE, "Its ID or name.", ITEM_HEADERS, "materials"),
        QUANTITY,
        _FOR_TYPES,
        MEASURE,
        SCRAP,
        *STATUS_COLUMNS,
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
            Holds.TEXT,
            "Required, and unique.",
            RESOURCE_HEADERS.removesuffix(", resource name"),
        ),
        replace(_NAME, synonyms="resource name, description"),
        Column("capacity", Holds.AMOUNT, "Required. What one project has.", "max units, available"),
        aside("resource_type", Holds.TEXT, "| type"),
        aside("price", Holds.TEXT),
        aside("row_number", Holds.TEXT),
    ),
    telling=("capacity",),
)
