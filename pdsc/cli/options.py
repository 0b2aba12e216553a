"""The arguments and options that several commands share."""

from datetime import date
from pathlib import Path
from typing import Annotated, Literal

import typer

from api_schemas.instance import Method

_SOLVER = "Override the instance's options"
_SERVICE = "On a service"

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...",
        help="An instance as JSON (- for standard input), or workbooks, CSV files and schedules.",
        readable=False,
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON.")]
Whole = Annotated[bool, typer.Option("--all", help="Print every row of the tables.")]
Outputs = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Save as .json, .csv, .xlsx or .html; a plan also as .xml (Project), .odoo.xlsx or "
        ".erpnext.xlsx. May be given more than once.",
    ),
]
PlanTable = Annotated[
    Literal["materials", "activities", "schedules", "changes", "orders", "simulation"] | None,
    typer.Option(
        metavar="TABLE",
        help="What a .csv holds: materials, activities, schedules, changes, orders or simulation.",
    ),
]


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter("Give year, month and day, such as 2027-03-01.") from None


Confirmed = Annotated[
    date | None,
    typer.Option(
        parser=_date, metavar="DATE", help="Add the dates of a project confirmed that day."
    ),
]
ProjectType = Annotated[
    str | None,
    typer.Option(metavar="ID", help="The type that an .xml holds; by default the first."),
]
Warehouse = Annotated[
    str | None, typer.Option(metavar="NAME", help="Where Odoo or ERPNext is to keep the stock.")
]

Threads = Annotated[int | None, typer.Option(min=1, help="Cores to use here; by default all.")]

SolveMethod = Annotated[
    Method | None,
    typer.Option(
        metavar="METHOD",
        help="joint, sequential, common_schedule or reliable.",
        rich_help_panel=_SOLVER,
    ),
]
TimeLimit = Annotated[
    float | None,
    typer.Option(help="Seconds for each solve or simulation.", rich_help_panel=_SOLVER),
]
Gap = Annotated[
    float | None, typer.Option(help="Relative gap that counts as proof.", rich_help_panel=_SOLVER)
]
Baseline = Annotated[
    bool | None,
    typer.Option(
        "--baseline/--no-baseline",
        help="Compare with the sequential plan.",
        rich_help_panel=_SOLVER,
    ),
]

Simulate = Annotated[
    bool | None,
    typer.Option(
        "--simulate/--no-simulate",
        help="Run each plan against random demand and durations.",
        rich_help_panel=_SOLVER,
    ),
]
SimulatedProjects = Annotated[
    int | None, typer.Option(help="About how many projects to simulate.", rich_help_panel=_SOLVER)
]
Seed = Annotated[
    int | None, typer.Option(help="The same seed gives the same draws.", rich_help_panel=_SOLVER)
]

Url = Annotated[
    str | None, typer.Option(envvar="PDSC_URL", help="The service's URL.", rich_help_panel=_SERVICE)
]
ApiKey = Annotated[
    str | None,
    typer.Option(envvar="PDSC_API_KEY", help="Your key to it.", rich_help_panel=_SERVICE),
]
RetrySeconds = Annotated[
    int,
    typer.Option(
        min=0,
        envvar="PDSC_RETRY_SECONDS",
        help="How long to keep trying while it is down or busy.",
        rich_help_panel=_SERVICE,
    ),
]
IdempotencyKey = Annotated[
    str | None,
    typer.Option(
        help="A rerun with the same key attaches to the first job.", rich_help_panel=_SERVICE
    ),
]
Priority = Annotated[
    int | None,
    typer.Option(
        help="Among your waiting jobs, higher ones start first: -100 to 100.",
        rich_help_panel=_SERVICE,
    ),
]
NoWait = Annotated[
    bool, typer.Option("--no-wait", help="Print the job's id and leave.", rich_help_panel=_SERVICE)
]
RETRY_SECONDS = 60
