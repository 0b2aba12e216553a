"""Jobs as workers handle them: claim a part, hold it by lease, write under the claim's token."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

from api_schemas.jobs.job import JobKind
from api_schemas.jobs.problem import Problem
from api_schemas.plan.plan import SolveProgress
from api_schemas.sweeps.chunks import chunk_points
from services.jobs.database import Database, pack, unpack
from services.jobs.record import fields_of
from services.jobs.rows import Batch
from services.problems import problem

Standing = Literal["held", "cancelled", "lost"]

# A message younger than this may be on its way to a claim.
_SETTLING_SECONDS = 2


class Ticket(NamedTuple):
    """What proves a claim."""

    job_id: str
    part: int
    token: str


@dataclass(frozen=True, slots=True)
class Claim:
    ticket: Ticket
    kind: JobKind
    # Empty if the worker said that it has this job's input already.
    packed_input: bytes
    # The points of a sweep's chunk that have no row yet.
    points: range
    # Parts running or waiting in the whole service, this one included.
    load: int

    @property
    def input(self) -> bytes:
        return unpack(self.packed_input)


class Claims:
    """Every call is safe to repeat, and does nothing once the claim has passed to another."""

    def __init__(self, database: Database, lease_seconds: float) -> None:
        self._database = database
        self._lease = round(lease_seconds * 1000)

    def claim(
        self, job_id: str, part: int, holder: str, token: str, cached_job: str = ""
    ) -> Claim | None:
        """None if the part is not waiting: it is taken, done, cancelled or gone."""
        found = self._database.run("claim", job_id, part, token, holder, self._lease, cached_job)
        if found is None:
            return None
        flat, packed_input, saved_rows, load = found
        record = fields_of(flat)
        chunk, total = int(record["chunk"]), int(record["points"])
        points = chunk_points(part, chunk, total)[saved_rows:]
        kind = cast(JobKind, record["kind"])
        return Claim(Ticket(job_id, part, token), kind, packed_input, points, load)

    def renew(self, claim: Claim, progress: SolveProgress | None = None) -> Standing:
        answer = self._run("renew", claim, self._lease, _json(progress))
        return cast(Standing, answer.decode())

    def vouch(self, ticket: Ticket) -> None:
        """Renew a lease on its holder's behalf."""
        self._database.run("renew", *ticket, self._lease, "")

    def save_rows(self, claim: Claim, batch: Batch) -> None:
        self._run("save_rows", claim, batch.first, len(batch.rows), batch.packed())

    def complete(
        self, claim: Claim, result: bytes = b"", progress: SolveProgress | None = None
    ) -> None:
        self._run("finish", claim, "done", result and pack(result), _json(progress))

    def fail(self, claim: Claim, error: Problem) -> None:
        """End the job: another attempt would go the same way."""
        self._run("finish", claim, "failed", _json(error), "")

    def release(self, claim: Claim, cause: Problem | None = None) -> None:
        """Hand the part back unfinished. A `cause` costs an attempt; the third fails the job."""
        self._run("finish", claim, "unfinished", _json(cause), "")

    def release_all(self, holder: str, cause: Problem | None = None) -> list[str]:
        """`release` for a process that has died. Gives the ids of the jobs that it held."""
        return [job.decode() for job in self._database.run("take_back", holder, _json(cause))]

    def reap(self) -> list[str]:
        """Offer again whatever a vanished worker took with it. Gives the lapsed jobs."""
        self._database.run("redeliver", _SETTLING_SECONDS * 1000)
        detail = (
            "On the last of three attempts its worker vanished: it was killed, or cut off from "
            "Redis. Look at the workers' logs and memory, then submit it again."
        )
        return self.release_all("", problem("worker-lost", detail))

    def announce(self, worker: str, machine: str, slots: int) -> int:
        """Count a worker as live, or with 0 slots as gone. Gives the slots on its machine."""
        return int(self._database.run("announce", worker, machine, slots, self._lease))

    def _run(self, script: str, claim: Claim, *arguments: str | bytes | float) -> bytes:
        answer = self._database.run(script, *claim.ticket, *arguments)
        return cast(bytes, answer)


def _json(model: SolveProgress | Problem | None) -> str:
    return "" if model is None else model.model_dump_json()
