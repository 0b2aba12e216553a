"""What a worker's processes tell each other, in shared memory."""

import ctypes
import os
from dataclasses import dataclass, field

from services.processes import CONTEXT


def _flag() -> ctypes.c_bool:
    return CONTEXT.RawValue(ctypes.c_bool)


@dataclass(frozen=True)
class WorkerState:
    name: str
    # Solve slots of all live workers on this machine, as last heard from Redis.
    slots_on_machine: ctypes.c_int = field(default_factory=lambda: CONTEXT.RawValue(ctypes.c_int))
    # A slot has loaded the kernels, so they are in the cache for the others.
    warm: ctypes.c_bool = field(default_factory=_flag)

    def holder(self, pid: int | None = None) -> str:
        """The name under which a slot's process holds its claims."""
        return f"{self.name}/{pid or os.getpid()}"


@dataclass(frozen=True)
class SlotState:
    busy: ctypes.c_bool = field(default_factory=_flag)
    # The time.monotonic() past which the work in hand counts as hung; 0 for never.
    overdue_at: ctypes.c_double = field(default_factory=lambda: CONTEXT.RawValue(ctypes.c_double))
