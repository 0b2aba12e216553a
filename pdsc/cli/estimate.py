"""`pdsc estimate`."""

from pathlib import Path
from typing import Annotated

import typer

from api_schemas.estimates import DateOrder
from api_schemas.instance import Instance, TimeUnit
from api_schemas.jobs.formats import format_of
from pdsc import history
from pdsc.cli import options, terminal
from pdsc.cli.estimate_view import show_estimates
from pdsc.cli.exits import UsageError, reported
from pdsc.cli.inputs import read_named
from pdsc.cli.outputs import check_outputs, save_result
from pdsc.cli.progress import activity
from pdsc.cli.remote_run import connect_if_asked
from pdsc.whole_file import write_whole
from services.kinds.estimates import ESTIMATE
from services.kinds.kind import Finished


def estimate(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="Purchase lines, projects' confirmation dates, or planned and actual durations. "
            "Add an instance's files to have the estimates put into it.",
            readable=False,
        ),
    ],
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", metavar="FILE", help="Save as .json, .csv or .xlsx."),
    ] = None,
    save_instance: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Save the instance with them, as .json or .xlsx."),
    ] = None,
    time_unit: Annotated[
        TimeUnit | None, typer.Option(help="Without an instance: the unit; by default day.")
    ] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="FIELD=HEADER", help="Which column a field is. May be repeated."),
    ] = None,
    date_order: Annotated[
        DateOrder | None, typer.Option(help="For dates such as 1/2/27, if the file leaves it open.")
    ] = None,
    as_json: options.AsJson = False,
    whole: options.Whole = False,
    url: options.Url = None,
    api_key: options.ApiKey = None,
    retry_seconds: options.RetrySeconds = options.RETRY_SECONDS,
) -> None:
    """Estimate lead times, rates and durations, with their variation, from your own records."""
    outputs = output or []
    with reported(as_json), connect_if_asked(url, api_key, retry_seconds) as client:
        check_outputs(outputs, files, ESTIMATE.formats)
        check_outputs([save_instance] if save_instance else [], files, ["json", "xlsx"])
        named, columns = read_named(files), dict(map(_field_and_header, column or []))
        with activity("Reading the history"):
            estimates = (client or history).estimate(
                named, time_unit=time_unit, columns=columns, date_order=date_order
            )
        if save_instance:
            _save(estimates.instance, save_instance)
        save_result(outputs, ESTIMATE, Finished(estimates, estimates.instance or Instance()))
        if as_json:
            terminal.show_json(terminal.as_json(estimates))
            return
        show_estimates(estimates, whole=whole)
        for path in filter(None, [*outputs, save_instance]):
            terminal.say(f"Saved {path}")
        if estimates.instance and not save_instance:
            terminal.say("To keep the instance with these figures, add --save-instance FILE.")


def _field_and_header(text: str) -> tuple[str, str]:
    field, _, header = text.partition("=")
    if not header.strip():
        raise UsageError('--column takes a field and a header, such as received="Booked in".')
    return field.strip().casefold(), header.strip()


def _save(instance: Instance | None, path: Path) -> None:
    from services.importing.template import write_template

    if instance is None:
        raise UsageError("--save-instance needs an instance: name its files beside the history.")
    if format_of(path) == "xlsx":
        write_whole(path, [write_template(instance)])
    else:
        write_whole(path, [instance.model_dump_json(indent=2, exclude_defaults=True).encode()])
