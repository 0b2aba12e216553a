"""How a command ends: its exit status, and what it says when it cannot go on."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum

import typer

from api_schemas.faults import InvalidInputError
from api_schemas.jobs.problem import Problem
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.sweep import SweepResult
from pdsc.cli import terminal
from pdsc.cli.reading_view import show_readings
from pdsc.errors import ServiceError, problem_of
from services.report.wording import count


class Status(IntEnum):
    """A command's exit status."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INFEASIBLE = 3


class UsageError(Exception):
    """The command cannot work as it was typed; the message says what to change."""


def status_of(result: object, *, stopped: bool = False) -> Status:
    """A sweep is done if any of its points has a plan."""
    if stopped:
        return Status.FAILED
    if isinstance(result, Plan):
        seen = {str(result.status)}
    elif isinstance(result, SweepResult):
        seen = set(result.summary.statuses)
    else:
        return Status.DONE
    if seen & {"optimal", "feasible"}:
        return Status.DONE
    if seen == {"invalid"}:
        return Status.BAD_INPUT
    return Status.INFEASIBLE if "infeasible" in seen and "unknown" not in seen else Status.FAILED


@contextmanager
def reported(as_json: bool = False) -> Iterator[None]:
    """Turns the errors that a user can meet into a message and an exit status."""
    try:
        yield
        return
    except ServiceError as error:
        problem = error.problem
    except InvalidInputError as error:
        faults = count(len(error.errors), "fault")
        problem = problem_of("invalid-input", 422, f"The input has {faults}.")
        problem.errors, problem.readings = list(error.errors), error.readings
    except UsageError as error:
        problem = problem_of("invalid-usage", 400, str(error))
    except BrokenPipeError:
        raise
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        problem = problem_of("failed", 500, f"{place}{error.strerror or error}")
    except MemoryError:
        problem = problem_of("failed", 500, "Out of memory.")
    except KeyboardInterrupt:
        problem = problem_of("stopped", 500, "Stopped.")
    _tell(problem, as_json)
    is_ours = problem.type.startswith("urn:pdsc:") and "unexpected" not in problem.type
    bad_input = is_ours and problem.status in (400, 413, 415, 422)
    raise typer.Exit(Status.BAD_INPUT if bad_input else Status.FAILED)


def _tell(problem: Problem, as_json: bool) -> None:
    show_readings(problem.readings, whole=True)
    terminal.note(f"Error: {problem.detail}", "bold red")
    for fault in problem.errors:
        names_its_place = getattr(fault, "place", None) or not fault.pointer
        terminal.note(f"  {'' if names_its_place else fault.pointer + ': '}{fault.detail}")
    if any(column.candidates for table in problem.readings for column in table.columns):
        terminal.note("`pdsc import FILE... --save-mapping mapping.json` writes a mapping to edit.")
    if as_json:
        terminal.show_json(terminal.as_json(problem))
