"""Jobs as their owners handle them: submit, look up, cancel, delete."""

import hashlib
import math
import uuid
from dataclasses import dataclass

import orjson

from api_schemas.faults import Fault
from api_schemas.jobs.job import Job, JobKind, JobList, JobStatus
from api_schemas.sweeps.chunks import chunk_size
from services.jobs.database import Database, UnavailableError, job_key, unpack
from services.jobs.record import job_from
from services.problems import ProblemError
from services.settings import Settings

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


def no_such_job() -> ProblemError:
    return ProblemError("not-found", "There is no such job. It may have expired or been deleted.")


class JobStore:
    """Another owner's job is treated exactly like one that does not exist."""

    def __init__(self, database: Database, settings: Settings) -> None:
        self._database = database
        self._settings = settings

    def create(
        self,
        owner: str,
        submission: Submission,
        *,
        idempotency_key: str | None = None,
        callback_url: str | None = None,
    ) -> tuple[Job, bool]:
        """The job, and whether an earlier submission with this key had already made it."""
        chunk = chunk_size(submission.points)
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
        }
        if idempotency_key is not None:
            record["once"] = hashlib.sha256(idempotency_key.encode()).hexdigest()
            record["fingerprint"] = f"{submission.kind} {submission.fingerprint}"
        outcome, *stored = self._database.run(
            "create",
            orjson.dumps({field: value for field, value in record.items() if value is not None}),
            submission.packed_input,
            self._settings.max_queued_jobs,
            self._settings.max_queued_jobs_per_owner,
        )
        if not stored:
            raise self._refusal(outcome)
        return job_from(stored[0]), outcome == b"repeated"

    def check_ready(self) -> None:
        """Raise unless a job could be accepted now."""
        if self._database.run("ready") >= self._settings.max_queued_jobs:
            raise UnavailableError("unavailable", "The queue is full. Try again later.")

    def get(self, owner: str, job_id: str) -> Job:
        return self.get_with_result(owner, job_id, wanted=False)[0]

    def get_with_result(self, owner: str, job_id: str, wanted: bool = True) -> tuple[Job, bytes]:
        """The result is JSON, or empty if there is none. A sweep's is read through `Rows`."""
        found = self._database.run("read", job_id, owner, int(wanted))
        if found is None:
            raise no_such_job()
        return job_from(found[0]), found[1] and unpack(found[1])

    def input_of(self, job: Job) -> bytes:
        with self._database.connection() as redis:
            stored = redis.get(job_key(job.id, "input"))
        if stored is None:
            raise no_such_job()
        return unpack(stored)

    def page(
        self,
        owner: str,
        limit: int,
        cursor: str | None = None,
        kind: JobKind | None = None,
        status: JobStatus | None = None,
    ) -> JobList:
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
        record = self._database.run("cancel", job_id, owner)
        if record is None:
            raise no_such_job()
        return job_from(record)

    def delete(self, owner: str, job_id: str) -> None:
        if not self._database.run("delete", job_id, owner):
            raise no_such_job()

    def _refusal(self, outcome: bytes) -> ProblemError:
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
