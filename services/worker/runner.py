"""Runs one part of a job, from its claim to its stored outcome."""

import logging
import time
import uuid
from collections.abc import Callable
from functools import partial

import solver_core
from api_schemas.faults import InvalidInputError
from api_schemas.plan.plan import SolveProgress
from api_schemas.sweeps.points import CheckedSweep
from api_schemas.validation.reading import parse_json
from services.jobs.claims import Claim, Claims, Ticket
from services.jobs.database import Database
from services.jobs.inputs import instance_within, sweep_within, unbundle
from services.logs import log_context
from services.machine import usable_cores
from services.problems import invalid_input, problem
from services.settings import Settings
from services.worker.lease import Heartbeat, Lease, insist
from services.worker.state import SlotState, WorkerState

log = logging.getLogger(__name__)

# The call that stores an outcome. It is made once the lease has saved the last rows.
Ending = Callable[[], None]

# After this long a chunk goes to the back of the queue, so that other sweeps get a turn.
_TURN_SECONDS = 30
_READING_SECONDS = 300
_PARTS = {"solve": "a solve", "sweep": "a chunk", "import": "an import"}


def threads_for(cores: int, slots_on_machine: int, load: int) -> int:
    """All cores for a solve that is alone; otherwise its share among those that can run at once."""
    return max(1, cores // max(1, min(slots_on_machine, load)))


class Runner:
    def __init__(self, settings: Settings, worker: WorkerState, slot: SlotState) -> None:
        self._settings = settings
        self._worker = worker
        self._slot = slot
        self._cores = usable_cores()
        self._claims = Claims(Database(settings.required_redis_url()), settings.lease_seconds)
        self._heartbeat = Heartbeat(self._claims, slot)
        # The latest sweep, kept from chunk to chunk.
        self._sweep: CheckedSweep | None = None
        self._sweep_id = ""
        self._longest_point = 0.0

    def run(self, job_id: str, part: int) -> None:
        holder, token = self._worker.holder(), uuid.uuid4().hex
        with log_context(job_id=job_id, part=part), self._slot.holding(Ticket(job_id, part, token)):
            claim = insist(lambda: self._claims.claim(job_id, part, holder, token, self._sweep_id))
            if claim is None:
                return
            started = time.monotonic()
            level = logging.DEBUG if claim.kind == "sweep" else logging.INFO
            log.log(level, "Took %s", _PARTS[claim.kind])
            with self._heartbeat.hold(claim) as lease:
                ending = self._attempt(lease)
            insist(ending)
            seconds = round(time.monotonic() - started, 4)
            log.log(level, "Ran %s", _PARTS[claim.kind], extra={"seconds": seconds})

    def _attempt(self, lease: Lease) -> Ending:
        claim = lease.claim
        work = {"solve": self._solve, "sweep": self._solve_chunk, "import": self._import}
        lease.expect_within(_READING_SECONDS)
        try:
            return work[claim.kind](lease)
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

    def _solve(self, lease: Lease) -> Ending:
        claim = lease.claim
        checked = instance_within(parse_json(claim.input), self._settings.max_time_limit)
        lease.expect_within(checked.instance.options.time_limit)
        plan = solver_core.solve(
            checked,
            should_stop=lease.should_stop,
            on_progress=lease.report,
            threads=self._threads(claim),
        )
        final = SolveProgress(
            best_total=plan.cost.total if plan.cost else None,
            lower_bound=plan.lower_bound,
            gap=plan.gap,
        )
        return partial(self._claims.complete, claim, plan.model_dump_json().encode(), final)

    def _solve_chunk(self, lease: Lease) -> Ending:
        claim = lease.claim
        if self._sweep is None or self._sweep_id != claim.ticket.job_id:
            self._sweep, self._sweep_id = None, ""
            self._sweep = sweep_within(parse_json(claim.input), self._settings.max_time_limit)
            self._sweep_id = claim.ticket.job_id
            self._longest_point = max(self._sweep.time_limits(), default=0)
        turn_ends, left = time.monotonic() + _TURN_SECONDS, len(claim.points)
        lease.expect_within(self._longest_point)
        if left:
            rows = solver_core.solve_points(
                self._sweep, claim.points, should_stop=lease.should_stop
            )
            for row in rows:
                lease.add_row(row)
                lease.expect_within(self._longest_point)
                left -= 1
                if time.monotonic() > turn_ends:
                    break
        return partial(self._claims.release if left else self._claims.complete, claim)

    def _import(self, lease: Lease) -> Ending:
        # The readers are loaded only by a slot that meets an import.
        from services.importing.reading import ImportStoppedError, import_files

        claim = lease.claim
        try:
            result = import_files(unbundle(claim.input), should_stop=lease.should_stop)
        except ImportStoppedError:
            return partial(self._claims.release, claim)
        document = result.model_dump_json(exclude_defaults=True)
        return partial(self._claims.complete, claim, document.encode())

    def _threads(self, claim: Claim) -> int:
        slots = max(self._worker.slots_on_machine.value, self._settings.workers)
        return self._settings.threads or threads_for(self._cores, slots, claim.load)
