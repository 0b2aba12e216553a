"""The settings: those of the instance, and those that say how to read the files."""

from typing import get_args

from api_schemas.instance import Method, TimeUnit
from services.importing.tables.columns import Column, Holds, TableSchema

METADATA = Column("metadata", Holds.JSON, "A JSON object, returned unchanged in the plan.")

SETTINGS = TableSchema(
    "Settings",
    "One setting a row. All are optional.",
    "setting, options, parameters, general, config",
    "",
    (
        Column("name", Holds.TEXT, "A label for the plan.", "plan name, project name, title"),
        Column("currency", Holds.TEXT, "A label for the costs."),
        Column(
            "time_unit",
            Holds.CHOICE,
            "The period that times, rates and costs are counted in. "
            "Default: day, or the workdays of a schedule sent along.",
            "period, time period, unit of time",
            choices=get_args(TimeUnit),
        ),
        Column("service_level", Holds.SHARE, "Chance of no stock-out. Default 95%."),
        Column("safety_factor", Holds.NUMBER, "Instead of the service level: z.", "z, z score"),
        Column(
            "annual_holding_rate",
            Holds.SHARE,
            "Cost of a year in stock, as a share of the unit cost, such as 25%.",
            "holding rate, holding cost rate, carrying rate, carrying cost rate, interest rate",
        ),
        Column(
            "options/method",
            Holds.CHOICE,
            "Default: reliable if a project type has an on time target, and otherwise joint.",
            choices=get_args(Method),
        ),
        Column("options/time_limit", Holds.NUMBER, "Seconds to search. Default 60."),
        Column("options/gap", Holds.SHARE, "Stop this close to the optimum. Default 0.01%."),
        Column("options/baseline", Holds.FLAG, "Compare with the sequential plan. Default: yes."),
        Column(
            "options/simulate",
            Holds.FLAG,
            "Run the plan against random demand. Default: yes, if there are activities.",
        ),
        Column("options/simulated_projects", Holds.NUMBER, "About how many. Default: enough."),
        Column("options/seed", Holds.NUMBER, "The same seed gives the same draws.", "random seed"),
        Column(
            "calendar/workdays",
            Holds.WEEKDAYS,
            "For a plan's dates, such as: Mon-Sat. Default: Monday to Friday.",
            "working days, work week, working week, weekdays",
        ),
        Column(
            "calendar/holidays",
            Holds.DATES,
            "Dates that are not worked, such as: 2027-12-24, 2027-12-25.",
            "public holidays, non working days",
        ),
        Column(
            "calendar/hours_per_day",
            Holds.NUMBER,
            "In a working day. Default 8.",
            "working hours per day, hours per workday",
        ),
        METADATA,
        Column(
            "reading/lead_time_unit",
            Holds.CHOICE,
            "What lead times without a unit are in. Default: the time unit.",
            "lead times in",
            choices=("calendar day", "workday", "week", "month"),
        ),
        Column(
            "reading/workdays_per_week",
            Holds.NUMBER,
            "For converting days. Default: as in Workdays, or in a schedule sent along.",
            "working days per week",
        ),
        Column(
            "reading/decimal_mark",
            Holds.CHOICE,
            "Only for numbers stored as text that can be read two ways, such as 1.234.",
            "decimal separator, decimal",
            choices=("point", "comma"),
        ),
        Column(
            "reading/schedule_project",
            Holds.TEXT,
            "Which project to take from a schedule file with several. Default: the first.",
        ),
        Column(
            "reading/keep_task_order",
            Holds.FLAG,
            "Whether a schedule's tasks placed by date wait for earlier work. Default: yes.",
        ),
    ),
    required=(),
)
