"""Jobs as workers handle them: claim a part, hold it by lease, write under the claim's token."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, cast

from api_schemas.jobs.job import JobKind
from api_schemas.jobs.problem import Problem
from api_schemas.plan.plan import PlanStatus, SolveProgress
from api_schemas.sweeps.chunks import chunk_points
from services.jobs.broker import Broker, Queue
from services.jobs.database import Database, pack, unpack
from services.jobs.record import fields_of
from services.jobs.rows import Batch
from services.problems import problem

Standing = Literal["held", "cancelled", "lost"]


class Ticket(NamedTuple):
    """What proves a claim."""

    job_id: str
    part: int
    token: str


@dataclass(frozen=True, slots=True)
class Claim:
    """A part of a job, held by one slot."""

    ticket: Ticket
    kind: JobKind
    # Empty if the worker said that it has this job's input already.
    packed_input: bytes
    # The points of a sweep's chunk that have no row yet.
    points: range
    # Parts running or waiting in the whole service, this one included.
    load: int
    # The owner's results have grown so far past its quota that the job must not add to them.
    overdrawn: bool

    @property
    def input(self) -> bytes:
        """The job's input, as it was submitted."""
        return unpack(self.packed_input)


class Claims:
    """Every call is safe to repeat, and does nothing once the claim has passed to another."""

    def __init__(self, database: Database, lease_seconds: float) -> None:
        self._database = database
        self._broker = Broker(database)
        self._lease = round(lease_seconds * 1000)

    def claim(self, queue: Queue, holder: str, number: int, cached_job: str = "") -> Claim | None:
        """The part whose turn it is, if any waits.

        Each request of a `holder` has a higher `number` than its last, except to repeat that one.
        """
        found = self._database.run("claim", queue, holder, number, self._lease, cached_job)
        if found is None:
            return None
        flat, part, token, packed_input, saved_rows, load, offers_more, overdrawn = found
        self._broker.send(queue, offers_more)
        record = fields_of(flat)
        points = chunk_points(part, int(record["chunk"]), int(record["points"]))[saved_rows:]
        ticket = Ticket(record["id"], part, token.decode())
        kind = cast(JobKind, record["kind"])
        return Claim(ticket, kind, packed_input, points, load, bool(overdrawn))

    def renew(self, claim: Claim, progress: SolveProgress | None = None) -> Standing:
        """Extend the lease, show the progress, and learn whether to go on."""
        answer = self._run("renew", claim, self._lease, _json(progress))
        return cast(Standing, answer.decode())

    def vouch(self, ticket: Ticket) -> None:
        """Renew a lease on its holder's behalf."""
        self._database.run("renew", *ticket, self._lease, "")

    def save_rows(self, claim: Claim, batch: Batch) -> None:
        """Store a chunk's next rows."""
        self._run("save_rows", claim, batch.first, len(batch.rows), batch.packed())

    def save_checkpoint(self, claim: Claim, result: bytes, progress: SolveProgress | None) -> None:
        """Store a result to fall back on, unless another attempt's has a lower `best_total`."""
        self._run("save_checkpoint", claim, pack(result), _json(progress))

    def complete(
        self,
        claim: Claim,
        result: bytes = b"",
        progress: SolveProgress | None = None,
        outcome: PlanStatus | None = None,
    ) -> None:
        """End the part, and the job if it was the last."""
        self._run("finish", claim, "done", result and pack(result), _json(progress), outcome or "")

    def fail(self, claim: Claim, error: Problem) -> None:
        """End the job: another attempt would go the same way."""
        self._run("finish", claim, "failed", _json(error), "")

    def release(self, claim: Claim, cause: Problem | None = None) -> None:
        """Hand the part back unfinished. A `cause` costs an attempt; the third fails the job."""
        self._run("finish", claim, "unfinished", _json(cause), "")
        self._broker.send_missing()

    def release_all(self, holder: str, cause: Problem | None = None) -> list[str]:
        """`release` for a process that has died. Gives the ids of the jobs that it held."""
        taken = self._database.run("take_back", holder, _json(cause))
        self._broker.send_missing()
        return [job.decode() for job in taken]

    def reap(self) -> list[str]:
        """Offer again whatever a vanished worker took with it. Gives the lapsed jobs."""
        detail = (
            "On the last of three attempts its worker vanished: it was killed, or cut off from "
            "Redis. Look at the workers' logs and memory, then submit it again."
        )
        return self.release_all("", problem("worker-lost", detail))

    def tidy(self) -> bool:
        """Do a share of the store's bookkeeping, and say whether more is waiting."""
        more = self._database.run("tidy")
        self._broker.send_missing()
        return bool(more)

    def announce(self, worker: str, machine: str, slots: int, compiling: bool = False) -> int:
        """Count a worker as live, or with 0 slots as gone. Gives the slots on its machine."""
        arguments = worker, machine, slots, self._lease, int(compiling)
        return int(self._database.run("announce", *arguments))

    def _run(self, script: str, claim: Claim, *arguments: str | bytes | float) -> bytes:
        answer = self._database.run(script, *claim.ticket, *arguments)
        return cast(bytes, answer)


def _json(model: SolveProgress | Problem | None) -> str:
    return "" if model is None else model.model_dump_json()
