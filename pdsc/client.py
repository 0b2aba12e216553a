"""Talks to a running service."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any, Self
from urllib.parse import quote

import httpx
import orjson

from api_schemas.estimates import DateOrder, Estimates
from api_schemas.instance import Instance, TimeUnit
from api_schemas.jobs.formats import format_of
from api_schemas.jobs.imports import ImportResult
from api_schemas.jobs.job import Job, JobKind, JobList, JobStatus
from api_schemas.jobs.results import RESULT_MODELS, JobResult
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import Simulation
from api_schemas.sweeps.sweep import Sweep, SweepResult
from api_schemas.validation.description import Validation
from pdsc.errors import error_for, problem_of
from pdsc.files import File, named_files
from pdsc.history import history_files
from pdsc.submission import idempotency_header, json_parts, simulation_parts
from pdsc.transport import Model, Transport
from pdsc.waiting import Watcher, follow
from pdsc.whole_file import write_whole

DEFAULT_URL = "http://127.0.0.1:8000"


class Client:
    """A pdsc service. Safe to share between threads.

    A dropped connection, a 429 or a 503 is tried again for `retry_seconds`, and never makes a
    second job. Whatever else goes wrong raises `ServiceError`. `timeout` is how long the service
    may stay silent on one request; it does not limit a job.
    """

    def __init__(
        self,
        url: str = DEFAULT_URL,
        api_key: str | None = None,
        *,
        timeout: float = 60,
        retry_seconds: float = 60,
    ) -> None:
        self._transport = Transport(url, api_key, timeout, retry_seconds)
        self._long_poll = max(0, min(20, int(timeout / 2)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connections. Jobs go on."""
        self._transport.close()

    def solve(
        self,
        instance: Instance | Mapping[str, Any],
        *,
        idempotency_key: str | None = None,
        on_progress: Watcher | None = None,
        priority: int | None = None,
    ) -> Plan:
        """Submit, wait and return the plan, which may say that the instance is infeasible."""
        wait = 0 if on_progress else self._long_poll
        job = self._submit("solves", json_parts(instance), idempotency_key, None, priority, wait)
        return self._outcome(Plan, job, on_progress)

    def sweep(
        self,
        sweep: Sweep | Mapping[str, Any],
        *,
        idempotency_key: str | None = None,
        on_progress: Watcher | None = None,
        priority: int | None = None,
    ) -> SweepResult:
        """Submit, wait and return every row."""
        job = self.submit_sweep(sweep, idempotency_key=idempotency_key, priority=priority)
        return self._outcome(SweepResult, job, on_progress)

    def simulate(
        self,
        instance: Instance | Mapping[str, Any],
        plan: Plan | Mapping[str, Any],
        *,
        idempotency_key: str | None = None,
        on_progress: Watcher | None = None,
        priority: int | None = None,
    ) -> Simulation:
        """Submit, wait and return what the plan does against random demand and durations."""
        parts, wait = simulation_parts(instance, plan), 0 if on_progress else self._long_poll
        job = self._submit("simulations", parts, idempotency_key, None, priority, wait)
        return self._outcome(Simulation, job, on_progress)

    def import_files(
        self, files: Iterable[File], *, mapping: Mapping[str, Any] | None = None
    ) -> ImportResult:
        """As `pdsc.import_files`, on the service."""
        named = named_files(files, mapping)
        parts = {"files": [("files", file) for file in named]}
        job = self._submit("imports", parts, None, wait=self._long_poll)
        return self._outcome(ImportResult, job, None)

    def estimate(
        self,
        files: Iterable[File],
        instance: Instance | Mapping[str, Any] | None = None,
        *,
        time_unit: TimeUnit | None = None,
        columns: Mapping[str, str] | None = None,
        date_order: DateOrder | None = None,
    ) -> Estimates:
        """As `pdsc.estimate`, on the service."""
        named = history_files(files, instance, time_unit, columns, date_order)
        parts = {"files": [("files", file) for file in named]}
        job = self._submit("estimates", parts, None, wait=self._long_poll)
        return self._outcome(Estimates, job, None)

    def validate(self, instance: Instance | Mapping[str, Any]) -> Validation:
        """The instance's size and warnings, without solving it."""
        return self._transport.fetch(Validation, "POST", "/v1/validations", **json_parts(instance))

    def submit_solve(
        self,
        instance: Instance | Mapping[str, Any],
        *,
        idempotency_key: str | None = None,
        callback_url: str | None = None,
        priority: int | None = None,
    ) -> Job:
        """Return as soon as the job is accepted."""
        return self._submit("solves", json_parts(instance), idempotency_key, callback_url, priority)

    def submit_sweep(
        self,
        sweep: Sweep | Mapping[str, Any],
        *,
        idempotency_key: str | None = None,
        callback_url: str | None = None,
        priority: int | None = None,
    ) -> Job:
        """Return as soon as the job is accepted."""
        return self._submit("sweeps", json_parts(sweep), idempotency_key, callback_url, priority)

    def submit_simulation(
        self,
        instance: Instance | Mapping[str, Any],
        plan: Plan | Mapping[str, Any],
        *,
        idempotency_key: str | None = None,
        callback_url: str | None = None,
        priority: int | None = None,
    ) -> Job:
        """Return as soon as the job is accepted."""
        parts = simulation_parts(instance, plan)
        return self._submit("simulations", parts, idempotency_key, callback_url, priority)

    def job(self, job_id: str) -> Job:
        """The job as it stands, without its result."""
        return self._transport.fetch(Job, "GET", _job_path(job_id))

    def jobs(
        self,
        *,
        kind: JobKind | None = None,
        status: JobStatus | None = None,
        owner: str | None = None,
    ) -> Iterator[Job]:
        """Newest first, fetched a page at a time. An administrator may name any `owner`."""
        query: dict[str, str | None] = {"kind": kind, "status": status, "owner": owner}
        while True:
            page = self._transport.fetch(JobList, "GET", "/v1/jobs", params=query)
            yield from page.jobs
            if page.next_cursor is None:
                return
            query["cursor"] = page.next_cursor

    def wait(
        self, job_id: str, *, timeout: float | None = None, on_progress: Watcher | None = None
    ) -> Job:
        """The job once it has ended, however it did. After `timeout` seconds: `TimeoutError`."""
        return self._follow(self.job(job_id), on_progress, timeout)

    def result(
        self,
        job_id: str,
        *,
        offset: int | None = None,
        limit: int | None = None,
        confirmed: date | None = None,
    ) -> JobResult:
        """The job's result, also a cancelled one's. `offset` and `limit` page a sweep's rows.

        A plan gets the dates of a project that is `confirmed` on that day.
        """
        model = RESULT_MODELS[self.job(job_id).kind]
        page = {"offset": offset, "limit": limit} if model is SweepResult else {}
        query = page | {"confirmed": confirmed}
        return self._transport.fetch(model, "GET", f"{_job_path(job_id)}/result", params=query)

    def download(
        self,
        job_id: str,
        path: str | PathLike[str],
        *,
        table: str | None = None,
        confirmed: date | None = None,
        project_type: str | None = None,
        warehouse: str | None = None,
    ) -> None:
        """Save the result in the format that the file's name asks for.

        The other arguments are the query parameters of those names; see docs/api.md.
        """
        target = Path(path)
        query = {"format": format_of(target), "table": table, "confirmed": confirmed}
        self._transport.send(
            "GET",
            f"{_job_path(job_id)}/result",
            lambda response: write_whole(target, response.iter_bytes()),
            params=query | {"project_type": project_type, "warehouse": warehouse},
        )

    def input(self, job_id: str) -> bytes:
        """What was submitted: its JSON, or a zip archive of uploaded files."""
        return self._transport.send("GET", f"{_job_path(job_id)}/input", httpx.Response.read)

    def point(self, job_id: str, index: int) -> dict[str, Any]:
        """The instance behind one row of a sweep."""
        path = f"{_job_path(job_id)}/points/{index:d}"
        return dict(orjson.loads(self._transport.send("GET", path, httpx.Response.read)))

    def cancel(self, job_id: str) -> Job:
        """Ask the job to stop. Its best plan, or its rows so far, become its result."""
        return self._transport.fetch(Job, "POST", f"{_job_path(job_id)}/cancel")

    def delete(self, job_id: str) -> None:
        """Stop the job, and remove it with its input and result."""
        self._transport.send("DELETE", _job_path(job_id), httpx.Response.read)

    def _submit(
        self,
        route: str,
        parts: dict[str, Any],
        key: str | None,
        callback_url: str | None = None,
        priority: int | None = None,
        wait: int = 0,
    ) -> Job:
        headers = parts.pop("headers", {}) | idempotency_header(key) | _prefer(wait)
        query = {"callback_url": callback_url, "priority": priority}
        return self._transport.fetch(
            Job, "POST", f"/v1/{route}", headers=headers, params=query, **parts
        )

    def _follow(self, job: Job, on_progress: Watcher | None, timeout: float | None = None) -> Job:
        def refresh(wait: int) -> Job:
            return self._transport.fetch(Job, "GET", _job_path(job.id), headers=_prefer(wait))

        return follow(
            job, refresh, long_poll=self._long_poll, on_progress=on_progress, timeout=timeout
        )

    def _outcome(self, model: type[Model], job: Job, on_progress: Watcher | None) -> Model:
        job = self._follow(job, on_progress)
        if job.status != "succeeded":
            cancelled = problem_of("job-cancelled", 409, f"Job {job.id} was cancelled.")
            raise error_for(job.error or cancelled, job)
        if job.result is not None:
            return model.model_validate(job.result)
        return self._transport.fetch(model, "GET", f"{_job_path(job.id)}/result")


def _job_path(job_id: str) -> str:
    if not job_id.strip("."):
        raise ValueError("Give a job's id.")
    return f"/v1/jobs/{quote(job_id, safe='')}"


def _prefer(seconds: int) -> dict[str, str]:
    return {"Prefer": f"wait={seconds}"} if seconds else {}
