"""The last step of a command that has a result: print it, and exit with what it means."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn, assert_never

import typer

from api_schemas.estimates import Estimates
from api_schemas.instance import Instance
from api_schemas.jobs.formats import ERP_FORMATS, format_of
from api_schemas.jobs.imports import ImportResult
from api_schemas.jobs.results import JobResult
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import Simulation
from api_schemas.sweeps.sweep import SweepResult
from pdsc.cli import terminal
from pdsc.cli.estimate_view import show_estimates
from pdsc.cli.exits import Status, status_of
from pdsc.cli.plan_view import show_plan
from pdsc.cli.simulation_view import show_simulation
from pdsc.cli.sweep_view import show_sweep, tally

_READ_ME = ". Its sheet Read me has the steps, and the items that need your hand."


def finish(
    result: JobResult,
    instance: Callable[[], Instance],
    saved: Sequence[Path],
    *,
    as_json: bool,
    whole: bool,
    stopped: bool,
) -> NoReturn:
    """`saved` are the files that were written; `whole` asks for every row of the tables.

    `instance` is called only if tables are printed, since it may have to be fetched.
    """
    status = status_of(result, stopped=stopped)
    if as_json or (isinstance(result, ImportResult) and not saved):
        terminal.show_json(terminal.as_json(result))
    elif isinstance(result, SweepResult) and saved and not sys.stdout.isatty():
        # Cron mails whatever is printed, so a night when all went well prints nothing.
        if status != Status.DONE or result.summary.statuses.keys() & {"invalid", "unknown"}:
            terminal.note(tally(result))
    else:
        _show(result, instance, whole)
        for path in saved:
            terminal.say(f"Saved {path}" + _READ_ME * (format_of(path) in ERP_FORMATS))
    if stopped:
        terminal.note("Stopped before the end. This is what there was by then.", "yellow")
    raise typer.Exit(status)


def _show(result: JobResult, instance: Callable[[], Instance], whole: bool) -> None:
    match result:
        case Plan():
            show_plan(result, instance(), whole=whole)
        case SweepResult():
            show_sweep(result, instance(), whole=whole)
        case Simulation():
            show_simulation(result, instance(), whole=whole)
        case Estimates():
            show_estimates(result, whole=whole)
        case ImportResult():
            terminal.show_warnings(result.warnings)
        case _:
            assert_never(result)
