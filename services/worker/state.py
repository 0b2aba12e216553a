"""What a worker's processes tell each other, in shared memory."""

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

import psutil

from services.jobs.claims import Ticket
from services.processes.supervised import CONTEXT

_NOT_WORKING = (psutil.STATUS_STOPPED, psutil.STATUS_ZOMBIE)


@dataclass(frozen=True)
class WorkerState:
    """What holds for a worker as a whole."""

    name: str
    # Solve slots of all live workers on this machine, as last heard from Redis.
    slots_on_machine: ctypes.c_int = field(default_factory=lambda: CONTEXT.RawValue(ctypes.c_int))
    # A slot has loaded the kernels, so they are in the cache for the others.
    warm: ctypes.c_bool = field(default_factory=lambda: CONTEXT.RawValue(ctypes.c_bool))
    # Its processes keep dying, and not of any job.
    failing: ctypes.c_bool = field(default_factory=lambda: CONTEXT.RawValue(ctypes.c_bool))

    def holder(self, pid: int | None = None) -> str:
        """The name under which a slot's process holds its claims."""
        return f"{self.name}/{pid or os.getpid()}"


@dataclass(frozen=True)
class SlotState:
    """What one slot is doing, for its supervisor and the keeper to see."""

    # The time.monotonic() past which the work in hand counts as hung; 0 for never.
    overdue_at: ctypes.c_double = field(default_factory=lambda: CONTEXT.RawValue(ctypes.c_double))
    _pid: ctypes.c_int = field(default_factory=lambda: CONTEXT.RawValue(ctypes.c_int))
    _claim: "ctypes.Array[ctypes.c_char]" = field(
        default_factory=lambda: CONTEXT.RawArray(ctypes.c_char, 512)
    )

    @property
    def busy(self) -> bool:
        """Whether it holds a claim, or is asking for one."""
        return bool(self._pid.value)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Count as busy for the length of the block."""
        self._claim.value = b""
        self._pid.value = os.getpid()
        try:
            yield
        finally:
            self.clear()

    def show(self, ticket: Ticket) -> None:
        """Let the keeper vouch for this claim."""
        self._claim.value = " ".join(map(str, ticket)).encode()

    def clear(self) -> None:
        """Count as idle."""
        self._pid.value = 0
        self.overdue_at.value = 0

    def held(self) -> Ticket | None:
        """The claim in hand, if the process that holds it is alive and not frozen."""
        with suppress(psutil.Error, ValueError):  # the latter until a whole ticket is shown
            pid = self._pid.value
            if pid and psutil.Process(pid).status() not in _NOT_WORKING:
                job_id, part, token = self._claim.value.decode().split(maxsplit=2)
                return Ticket(job_id, int(part), token)
        return None
