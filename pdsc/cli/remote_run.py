"""Follows a job on a service, and brings back what it gave."""

import logging
import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

import typer

from api_schemas.instance import Instance
from api_schemas.jobs.job import Job
from pdsc import transport
from pdsc.cli import terminal
from pdsc.cli.exits import UsageError
from pdsc.cli.outputs import PLAIN, check_options, export_for
from pdsc.cli.progress import activity
from pdsc.cli.results import finish
from pdsc.client import Client
from pdsc.errors import ServiceError, error_for, problem_of
from pdsc.submission import idempotency_header
from services.kinds import kind_named
from services.kinds.kind import Export


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        terminal.note(record.getMessage(), "yellow")


@contextmanager
def connect(url: str, api_key: str | None, retry_seconds: float) -> Iterator[Client]:
    """A client that tells of its retries on standard error."""
    try:
        client = Client(url, api_key, retry_seconds=retry_seconds)
    except ValueError as error:
        raise UsageError(str(error)) from None
    transport.log.handlers = [_Notes()]
    transport.log.setLevel(logging.INFO)
    with client:
        yield client


@contextmanager
def connect_if_asked(
    url: str | None, api_key: str | None, retry_seconds: float
) -> Iterator[Client | None]:
    """Likewise, or None for work that is to be done here."""
    if url is None:
        yield None
    else:
        with connect(url, api_key, retry_seconds) as client:
            yield client


def check_job_options(
    url: str | None, key: str | None, priority: int | None, no_wait: bool, saves: bool
) -> None:
    """Refuse flags for a job on a service that cannot work as they were typed."""
    if url is None and (key is not None or priority is not None or no_wait):
        flags = "--idempotency-key, --priority and --no-wait"
        raise UsageError(f"{flags} are for a job on a service. Add --url.")
    if no_wait and saves:
        raise UsageError("--no-wait leaves before there is a result. Save it with: pdsc jobs fetch")
    try:
        idempotency_header(key)
    except ValueError as error:
        raise UsageError(str(error)) from None


def see_through(
    client: Client,
    job: Job,
    outputs: Sequence[Path],
    asked: Export = PLAIN,
    *,
    no_wait: bool,
    as_json: bool,
    whole: bool,
) -> NoReturn:
    """Ctrl-C cancels the job and keeps what it has. SIGTERM leaves it for a rerun to attach to."""
    if no_wait:
        if as_json:
            terminal.show_json(terminal.as_json(job))
        else:
            terminal.say(job.id)
        raise typer.Exit
    if sys.stderr.isatty():
        terminal.note(f"Job {job.id}", "dim")
    try:
        job = wait_for(client, job.id)
    except KeyboardInterrupt:
        terminal.note(f"Cancelling job {job.id}.")
        job = wait_for(client, client.cancel(job.id).id)
    deliver(client, job, outputs, asked, as_json=as_json, whole=whole)


def wait_for(client: Client, job_id: str, timeout: float | None = None) -> Job:
    """The job once it has ended, with a meter meanwhile."""
    with activity("Waiting") as meter:
        try:
            return client.wait(job_id, timeout=timeout, on_progress=meter.watch)
        except ServiceError as error:
            if error.problem.status >= 500:
                terminal.note(f"The job may still be running. To go on: pdsc jobs wait {job_id}")
            raise


def deliver(
    client: Client,
    job: Job,
    outputs: Sequence[Path],
    asked: Export,
    *,
    as_json: bool,
    whole: bool,
) -> NoReturn:
    """Save and print an ended job's result. Of a long sweep only the summary is held in memory."""
    # A program that reads the JSON of a failure expects the problem there.
    if job.result_url is None or (job.error and as_json):
        detail = f"Job {job.id} is {job.status}, and has no result."
        raise error_for(job.error or problem_of("no-result", 409, detail), job)
    if job.error:
        terminal.note(f"Error: {job.error.detail}", "bold red")
    kind = kind_named(job.kind)
    check_options(outputs, kind, asked)
    for path in outputs:
        with activity(f"Writing {path}"):
            client.download(job.id, path, **export_for(path, kind, asked).given())
    result = client.result(
        job.id, limit=None if as_json or whole else terminal.MOST_ROWS, confirmed=asked.confirmed
    )

    def instance() -> Instance:
        return kind.instance_of(kind.read(client.input(job.id), math.inf), result)

    finish(
        result, instance, outputs, as_json=as_json, whole=whole, stopped=job.status != "succeeded"
    )
