"""`pdsc jobs`."""

from contextlib import AbstractContextManager
from datetime import datetime
from itertools import islice
from typing import Annotated

import orjson
import typer

from api_schemas.jobs.job import Job, JobKind, JobStatus
from pdsc.cli import options, remote_run, terminal
from pdsc.cli.exits import reported
from pdsc.cli.options import RETRY_SECONDS, ApiKey, AsJson, RetrySeconds, Url
from pdsc.cli.outputs import check_outputs
from pdsc.cli.progress import describe_place, describe_progress
from pdsc.client import DEFAULT_URL, Client
from services.kinds.kind import Export

app = typer.Typer(
    help="List, show, wait for, fetch and cancel a service's jobs.", no_args_is_help=True
)


def _filled(job_id: str) -> str:
    if not job_id.strip(". "):
        raise typer.BadParameter("Give a job's id.")
    return job_id


JobId = Annotated[str, typer.Argument(metavar="ID", help="The job's id.", callback=_filled)]


@app.command("list")
def list_(
    kind: Annotated[JobKind | None, typer.Option(help="Only jobs of this kind.")] = None,
    status: Annotated[JobStatus | None, typer.Option(help="Only jobs in this state.")] = None,
    owner: Annotated[
        str | None, typer.Option(help="With an administrator's key: only this owner's jobs.")
    ] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="How many at most.")] = 20,
    as_json: AsJson = False,
    url: Url = DEFAULT_URL,
    api_key: ApiKey = None,
    retry_seconds: RetrySeconds = RETRY_SECONDS,
) -> None:
    """List jobs, newest first."""
    with reported(as_json), _connect(url, api_key, retry_seconds) as client:
        jobs = list(islice(client.jobs(kind=kind, status=status, owner=owner), limit))
        if as_json:
            listed = {"jobs": [job.model_dump(mode="json") for job in jobs]}
            terminal.show_json(orjson.dumps(listed, option=orjson.OPT_APPEND_NEWLINE))
        elif not jobs:
            terminal.say("No jobs.")
        else:
            _show_jobs(jobs)


@app.command()
def show(
    job_id: JobId,
    as_json: AsJson = False,
    url: Url = DEFAULT_URL,
    api_key: ApiKey = None,
    retry_seconds: RetrySeconds = RETRY_SECONDS,
) -> None:
    """Show a job's state."""
    with reported(as_json), _connect(url, api_key, retry_seconds) as client:
        _show_job(client.job(job_id), as_json)


@app.command()
def wait(
    job_id: JobId,
    timeout: Annotated[
        float | None, typer.Option(min=0, help="Give up after this many seconds.")
    ] = None,
    output: options.Outputs = None,
    table: options.PlanTable = None,
    confirmed: options.Confirmed = None,
    project_type: options.ProjectType = None,
    warehouse: options.Warehouse = None,
    as_json: AsJson = False,
    whole: options.Whole = False,
    url: Url = DEFAULT_URL,
    api_key: ApiKey = None,
    retry_seconds: RetrySeconds = RETRY_SECONDS,
) -> None:
    """Wait for a job to end, then fetch its result. Ctrl-C leaves the job running."""
    with reported(as_json), _connect(url, api_key, retry_seconds) as client:
        asked = Export("json", table, confirmed, project_type, warehouse)
        check_outputs(output or [])
        job = remote_run.wait_for(client, job_id, timeout)
        remote_run.deliver(client, job, output or [], asked, as_json=as_json, whole=whole)


@app.command()
def fetch(
    job_id: JobId,
    output: options.Outputs = None,
    table: options.PlanTable = None,
    confirmed: options.Confirmed = None,
    project_type: options.ProjectType = None,
    warehouse: options.Warehouse = None,
    as_json: AsJson = False,
    whole: options.Whole = False,
    url: Url = DEFAULT_URL,
    api_key: ApiKey = None,
    retry_seconds: RetrySeconds = RETRY_SECONDS,
) -> None:
    """Print or save the result of a job that has ended."""
    with reported(as_json), _connect(url, api_key, retry_seconds) as client:
        asked = Export("json", table, confirmed, project_type, warehouse)
        check_outputs(output or [])
        job = client.job(job_id)
        remote_run.deliver(client, job, output or [], asked, as_json=as_json, whole=whole)


@app.command()
def cancel(
    job_id: JobId,
    as_json: AsJson = False,
    url: Url = DEFAULT_URL,
    api_key: ApiKey = None,
    retry_seconds: RetrySeconds = RETRY_SECONDS,
) -> None:
    """Stop a job. Its best plan, or its finished rows, can still be fetched."""
    with reported(as_json), _connect(url, api_key, retry_seconds) as client:
        _show_job(remote_run.wait_for(client, client.cancel(job_id).id), as_json)


def _connect(
    url: str | None, api_key: str | None, retry_seconds: int
) -> AbstractContextManager[Client]:
    return remote_run.connect(url or DEFAULT_URL, api_key, retry_seconds)


def _show_jobs(jobs: list[Job]) -> None:
    columns = ["Id", "Kind", "Status", "Created", "Name"]
    rows = [[job.id, job.kind, _standing(job), _when(job.created_at), job.name] for job in jobs]
    if len({job.owner for job in jobs}) > 1:
        columns.append("Owner")
        rows = [[*row, job.owner] for row, job in zip(rows, jobs, strict=True)]
    terminal.show_table("", columns, rows)


def _show_job(job: Job, as_json: bool) -> None:
    if as_json:
        terminal.show_json(terminal.as_json(job.model_copy(update={"result": None})))
        return
    facts = {
        "Id": job.id,
        "Kind": job.kind,
        "Name": job.name,
        "Owner": job.owner,
        "Priority": job.priority,
        "Status": _standing(job),
        "Queue": describe_place(job),
        "Progress": job.progress and describe_progress(job.progress),
        "Attempts": job.attempts,
        "Created": _when(job.created_at),
        "Started": _when(job.started_at),
        "Finished": _when(job.finished_at),
        "Expires": _when(job.expires_at),
        "Webhook": job.webhook and f"{job.webhook.status}, {job.webhook.url}",
        "Error": job.error and job.error.detail,
    }
    for label, fact in facts.items():
        if fact:
            terminal.say(f"{label:<9} {fact}")


def _standing(job: Job) -> str:
    """A job that proves that there is no plan succeeds, but that is not what its owner asks."""
    without_plan = {"infeasible": "infeasible", "unknown": "no plan in time"}
    ended_well = job.status == "succeeded"
    return without_plan.get(job.outcome or "", job.status) if ended_well else job.status


def _when(moment: datetime | None) -> str | None:
    return moment.astimezone().strftime("%Y-%m-%d %H:%M:%S") if moment else None
