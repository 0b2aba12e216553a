"""Keeps a claim alive while the solver runs, and passes news both ways."""

import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from api_schemas.plan.plan import SolveProgress
from api_schemas.sweeps.sweep import SweepRow
from services.jobs.claims import Claim, Claims, Standing
from services.jobs.database import UnavailableError
from services.jobs.rows import Batch
from services.kinds.kind import Ending
from services.worker.state import SlotState

log = logging.getLogger(__name__)
T = TypeVar("T")

_BEAT_SECONDS = 0.25
# Far more than a sound solver takes to notice that it should stop.
_OVERRUN_SECONDS = 300


def insist(call: Callable[[], T]) -> T:
    """Outlast an outage of Redis: finished work is worth waiting for."""
    warned = False
    while True:
        try:
            return call()
        except UnavailableError as error:
            if not warned:
                log.warning("Waiting for Redis", extra={"cause": str(error.__cause__)})
            warned = True
            time.sleep(_BEAT_SECONDS)


class Lease:
    """Between the solver, which never waits for Redis, and the heartbeat, which does."""

    def __init__(self, claims: Claims, claim: Claim, slot: SlotState) -> None:
        self.claim = claim
        self.progress: SolveProgress | None = None
        self.standing: Standing = "held"
        self._claims = claims
        self._slot = slot
        self._rows: deque[bytes] = deque()
        self._unsaved = Batch(claim.points.start, [])
        self._checkpoints: deque[Ending] = deque(maxlen=1)

    def should_stop(self) -> bool:
        """Whether the job was cancelled, or has passed to another worker."""
        return self.standing != "held"

    def report(self, progress: SolveProgress) -> None:
        """Show this with the next beat."""
        self.progress = progress

    def checkpoint(self, so_far: Ending) -> None:
        """Store this with the next beat, unless a later one comes first."""
        self._checkpoints.append(so_far)

    def add_row(self, row: SweepRow) -> None:
        """Store this with the next beat."""
        self._rows.append(row.model_dump_json().encode())

    def expect_within(self, seconds: float) -> None:
        """Have the supervisor end this process if the next step takes far longer than that."""
        self._slot.overdue_at.value = time.monotonic() + 2 * seconds + _OVERRUN_SECONDS

    def renew(self) -> None:
        """Extend the lease, and learn whether to go on."""
        self.standing = self._claims.renew(self.claim, self.progress)

    def save(self) -> None:
        """Store the rows and the checkpoint that have come since the last time."""
        if self._checkpoints:
            latest = self._checkpoints[0]
            self._claims.save_checkpoint(self.claim, latest.result, latest.progress)
            with suppress(ValueError):  # a later one has taken its place
                self._checkpoints.remove(latest)
        # A batch whose answer was lost is sent again unchanged, so that it can be recognised.
        while self._unsaved.rows or self._rows:
            first, rows = self._unsaved
            if not rows:
                rows += [self._rows.popleft() for _ in range(len(self._rows))]
            self._claims.save_rows(self.claim, self._unsaved)
            self._unsaved = Batch(first + len(rows), [])


class Heartbeat:
    """One thread for the slot's whole life: starting one for each job slows small ones down."""

    def __init__(self, claims: Claims, slot: SlotState) -> None:
        self._claims = claims
        self._slot = slot
        self._lease: Lease | None = None
        self._lock = threading.Lock()
        threading.Thread(target=self._beat, daemon=True).start()

    @contextmanager
    def hold(self, claim: Claim) -> Iterator[Lease]:
        """Renews the claim, stores its progress and rows, and learns of a cancellation."""
        self._lease = lease = Lease(self._claims, claim, self._slot)
        try:
            yield lease
        finally:
            self._slot.overdue_at.value = 0
            with self._lock:
                self._lease = None
        insist(lease.save)

    def _beat(self) -> None:
        while True:
            time.sleep(_BEAT_SECONDS)
            try:
                with self._lock:
                    if lease := self._lease:
                        lease.renew()
                        lease.save()
            except UnavailableError:
                continue
            except Exception:
                log.exception("A lease could not be renewed")
