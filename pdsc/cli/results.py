"""The last step of a command that has a result: print it, and exit with what it means."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import typer

from api_schemas.jobs.imports import ImportResult
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.sweep import SweepResult
from pdsc.cli import terminal
from pdsc.cli.exits import Status, status_of
from pdsc.cli.plan_view import show_plan
from pdsc.cli.sweep_view import show_sweep, tally


def finish(
    result: Plan | SweepResult | ImportResult,
    saved: Sequence[Path],
    *,
    as_json: bool,
    whole: bool,
    stopped: bool,
) -> NoReturn:
    status = status_of(result, stopped=stopped)
    if as_json or (isinstance(result, ImportResult) and not saved):
        terminal.show_json(terminal.as_json(result))
    elif isinstance(result, SweepResult) and saved and not sys.stdout.isatty():
        # Cron mails whatever is printed, so a night when all went well prints nothing.
        if status != Status.DONE or result.summary.statuses.keys() & {"invalid", "unknown"}:
            terminal.note(tally(result))
    else:
        if isinstance(result, Plan):
            show_plan(result, whole=whole)
        elif isinstance(result, SweepResult):
            show_sweep(result, whole=whole)
        for path in saved:
            terminal.say(f"Saved {path}")
    if stopped:
        terminal.note("Stopped before the end. This is what there was by then.", "yellow")
    raise typer.Exit(status)
