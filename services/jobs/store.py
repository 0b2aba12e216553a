"""Jobs as their owners handle them: submit, look up, cancel, delete."""

import hashlib
import math
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

import orjson

from api_schemas.faults import Fault
from api_schemas.jobs.job import Job, JobKind, JobList, JobStatus
from api_schemas.sweeps.chunks import chunk_size
from services.jobs.broker import Broker, queue_of
from services.jobs.database import Database, UnavailableError, job_key
from services.jobs.quota import Quota, over_quota, reservation
from services.jobs.record import job_from
from services.jobs.requirements import check_usable
from services.jobs.stored_data import FETCHED_BYTES, StoredData
from services.problems import ProblemError
from services.settings import Settings

# In place of an owner's name, for an administrator. No key can have this name.
EVERYONE = "*"

# An end that is older than this has reached the replicas, or else they are gone for long.
_FRESH = timedelta(seconds=30)
_DAY_MS = 86_400_000
_LONGEST_NAME = 500


@dataclass(frozen=True, slots=True)
class Submission:
    """Checked input, ready to become a job."""

    kind: JobKind
    name: str | None
    packed_input: bytes
    fingerprint: str = ""
    points: int = 1
    chunk_size: int | None = None


def no_such_job() -> ProblemError:
    """The refusal for an unknown id."""
    return ProblemError("not-found", "There is no such job. It may have expired or been deleted.")


class JobStore:
    """Another owner's job is treated exactly like one that does not exist."""

    def __init__(
        self, database: Database, settings: Settings, is_shared: Callable[[], bool] = lambda: False
    ) -> None:
        self._broker = Broker(database)
        self._quota = Quota(database, settings, is_shared)
        self._database = database
        self._settings = settings

    def create(
        self,
        owner: str,
        submission: Submission,
        *,
        idempotency_key: str | None = None,
        callback_url: str | None = None,
        priority: int = 0,
    ) -> tuple[Job, bool]:
        """The job, and whether an earlier submission with this key had already made it."""
        chunk = submission.chunk_size or chunk_size(submission.points)
        record = {
            "id": uuid.uuid4().hex,
            "owner": owner,
            "kind": submission.kind,
            "name": submission.name and submission.name[:_LONGEST_NAME],
            "points": submission.points,
            "chunk": chunk,
            "parts": math.ceil(submission.points / chunk),
            "retention": math.ceil(self._settings.retention_days * _DAY_MS),
            "callback_url": callback_url,
            "priority": priority,
            "reserved": reservation(len(submission.packed_input), submission.points),
        }
        if idempotency_key is not None:
            record["once"] = hashlib.sha256(idempotency_key.encode()).hexdigest()
            record["fingerprint"] = f"{submission.kind} {submission.fingerprint}"
        outcome, *details = self._database.run(
            "create",
            orjson.dumps({field: value for field, value in record.items() if value is not None}),
            submission.packed_input,
            self._settings.max_queued_jobs,
            self._settings.max_queued_jobs_per_owner,
            *self._quota.limits(),
        )
        if outcome not in (b"created", b"repeated"):
            raise self._refusal(outcome, details)
        job = job_from(details[0])
        if outcome == b"created":
            self._broker.send(queue_of(job.kind))
        try:
            self._replicate(job)
        except UnavailableError:
            if idempotency_key is None:  # the caller's retry could not find it, and would double it
                with suppress(UnavailableError):
                    self._database.run("delete", job.id, owner)
            raise
        return job, outcome == b"repeated"

    def check_ready(self) -> None:
        """Raise unless a job could be accepted now."""
        check_usable(self._database)
        if self._database.run("ready") >= self._settings.max_queued_jobs:
            raise UnavailableError("unavailable", "The queue is full. Try again later.")
        if self._settings.redis_replicas:
            self._database.replicate(self._settings.redis_replicas)

    def get(self, owner: str, job_id: str) -> Job:
        """The job alone."""
        return self.open_result(owner, job_id, wanted=False)[0]

    def get_with_result(self, owner: str, job_id: str) -> tuple[Job, bytes]:
        """The result is JSON, or empty if there is none. A sweep's is read through `Rows`."""
        job, result = self.open_result(owner, job_id)
        return job, result.read()

    def open_result(self, owner: str, job_id: str, wanted: bool = True) -> tuple[Job, StoredData]:
        """Likewise, with the result yet to be read."""
        found = self._database.run("read", job_id, owner, FETCHED_BYTES if wanted else 0)
        if found is None:
            check_usable(self._database)  # a former primary answers reads, but lacks new jobs
            raise no_such_job()
        job = job_from(found[0])
        if job.finished_at and datetime.now(UTC) - job.finished_at < _FRESH:
            self._replicate(job)
        return job, StoredData(self._database, job_key(job.id, "result"), found[1])

    def input_of(self, job: Job) -> bytes:
        """What was submitted."""
        return self.open_input(job).read()

    def open_input(self, job: Job) -> StoredData:
        """Likewise, yet to be read."""
        key = job_key(job.id, "input")
        with self._database.connection() as redis:
            head = redis.getrange(key, 0, FETCHED_BYTES - 1)
        if not head:
            raise no_such_job()
        return StoredData(self._database, key, head)

    def page(
        self,
        owner: str,
        limit: int,
        cursor: str | None = None,
        kind: JobKind | None = None,
        status: JobStatus | None = None,
    ) -> JobList:
        """Up to `limit` matching jobs, newest first, from after `cursor`."""
        found: list[tuple[bytes, list[bytes]]] = []
        below = cursor or "+inf"
        while below:
            # One more than the page holds tells whether there is a next one.
            wanted = limit + 1 - len(found)
            more, below = self._database.run("list", owner, below, kind or "", status or "", wanted)
            found += more
        return JobList(
            jobs=[job_from(record) for _, record in found[:limit]],
            next_cursor=found[limit - 1][0].decode() if len(found) > limit else None,
        )

    def cancel(self, owner: str, job_id: str) -> Job:
        """End a queued job, or tell a running one's workers to stop."""
        record = self._database.run("cancel", job_id, owner)
        if record is None:
            raise no_such_job()
        job = job_from(record)
        self._replicate(job)
        return job

    def delete(self, owner: str, job_id: str) -> None:
        """Remove the job with all its data."""
        if not self._database.run("delete", job_id, owner):
            raise no_such_job()

    def _replicate(self, job: Job) -> None:
        """Where the operator asks for replicas, tell nothing that a failover could undo."""
        if replicas := self._settings.redis_replicas:
            status = self._database.replicate(replicas, job.id)
            if status is None or (job.ended and status != job.status):
                raise UnavailableError("unavailable", "Redis has just failed over. Try again.")

    def _refusal(self, outcome: bytes, details: list[Any]) -> ProblemError:
        if outcome == b"over-quota":
            return over_quota(*details)
        if outcome == b"differs":
            detail = "This Idempotency-Key was used with a different body. Send a new key."
            return ProblemError(
                "idempotency-key-reused", detail, [Fault(pointer="", detail=detail)]
            )
        if outcome == b"owner-full":
            most = self._settings.max_queued_jobs_per_owner
            detail = f"You have {most:,} jobs queued, the limit. Wait for some, or cancel them."
            return ProblemError("too-many-jobs", detail)
        most = self._settings.max_queued_jobs
        return ProblemError("queue-full", f"{most:,} jobs are queued, the limit. Try again later.")
