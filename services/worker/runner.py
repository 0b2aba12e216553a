"""Runs one part of a job, from its claim to its stored outcome."""

import logging
import time
from collections.abc import Callable
from functools import partial

from api_schemas.faults import InvalidInputError
from services.jobs.broker import Queue
from services.jobs.claims import Claim, Claims
from services.jobs.database import Database
from services.jobs.quota import OVERDRAWN
from services.kinds import AnyKind, UnknownKindError, kind_named
from services.kinds.kind import Run
from services.logs import log_context
from services.machine import usable_cores
from services.problems import invalid_input, problem
from services.settings import Settings
from services.worker.lease import Heartbeat, Lease, insist
from services.worker.state import SlotState, WorkerState

log = logging.getLogger(__name__)

# The call that stores an outcome. It is made once the lease has saved the last rows.
Settle = Callable[[], None]

_READING_SECONDS = 300


def threads_for(cores: int, slots_on_machine: int, load: int) -> int:
    """All cores for a solve that is alone; otherwise its share among those that can run at once."""
    return max(1, cores // max(1, min(slots_on_machine, load)))


class Runner:
    """A slot's work on one queue."""

    def __init__(
        self, settings: Settings, queue: Queue, worker: WorkerState, slot: SlotState
    ) -> None:
        self._queue = queue
        self._settings = settings
        self._worker = worker
        self._slot = slot
        self._cores = usable_cores()
        self._claims = Claims(Database(settings.required_redis_url()), settings.lease_seconds)
        self._heartbeat = Heartbeat(self._claims, slot)
        # The input of the latest job with rows, kept from chunk to chunk.
        self._kept_input: object = None
        self._kept_id = ""

    def run_next(self) -> None:
        """Claim the part whose turn it is, if one waits, and see it through."""
        request = self._queue, self._worker.holder(), time.monotonic_ns() // 1000, self._kept_id
        with self._slot.working():
            if claim := insist(lambda: self._claims.claim(*request)):
                self._slot.show(claim.ticket)
                with log_context(job_id=claim.ticket.job_id, part=claim.ticket.part):
                    self._run(claim)

    def _run(self, claim: Claim) -> None:
        started = time.monotonic()
        is_chunk = self._queue == "sweeps"
        level, what = (logging.DEBUG, "chunk") if is_chunk else (logging.INFO, claim.kind)
        log.log(level, "Took the %s", what)
        with self._heartbeat.hold(claim) as lease:
            settle = self._attempt(lease)
        insist(settle)
        log.log(level, "Ran the %s", what, extra={"seconds": round(time.monotonic() - started, 4)})

    def _attempt(self, lease: Lease) -> Settle:
        claim = lease.claim
        if claim.overdrawn:
            return partial(self._claims.fail, claim, OVERDRAWN)
        lease.expect_within(_READING_SECONDS)
        try:
            kind = kind_named(claim.kind)
            ending = kind.run(
                self._input(kind, claim), Run(lease, self._threads(claim), claim.points)
            )
        except UnknownKindError as error:
            return partial(self._claims.fail, claim, problem("internal-error", str(error)))
        except InvalidInputError as error:
            return partial(self._claims.fail, claim, invalid_input(error))
        except MemoryError:
            log.exception("Out of memory")
            detail = "The worker's machine had too little memory for it on all three attempts."
            return partial(self._claims.release, claim, problem("out-of-memory", detail))
        except Exception as error:
            log.exception("The job failed")
            detail = (
                f"pdsc itself failed ({type(error).__name__}); the worker's log has the details "
                f"under job_id {claim.ticket.job_id}. Please report this, with the job's input."
            )
            return partial(self._claims.fail, claim, problem("internal-error", detail))
        if not ending.complete:
            return partial(self._claims.release, claim)
        return partial(self._claims.complete, claim, ending.result, ending.progress, ending.outcome)

    def _input(self, kind: AnyKind, claim: Claim) -> object:
        if not kind.has_rows:
            return kind.read(claim.input, self._settings.max_time_limit)
        if self._kept_id != claim.ticket.job_id:
            self._kept_input, self._kept_id = None, ""
            self._kept_input = kind.read(claim.input, self._settings.max_time_limit)
            self._kept_id = claim.ticket.job_id
        return self._kept_input

    def _threads(self, claim: Claim) -> int:
        slots = max(self._worker.slots_on_machine.value, self._settings.workers)
        return self._settings.threads or threads_for(self._cores, slots, claim.load)
