"""How much one owner may store, so that none can fill Redis for the others."""

import time
from collections.abc import Callable
from typing import NamedTuple

from services.jobs.database import Database
from services.problems import ProblemError, problem
from services.settings import Settings

_MB = 2**20
# The rest is for Redis's own structures, and for results that outgrow their estimate.
_USABLE_SHARE = 0.75
_ROW_BYTES = 100
_REFRESH_SECONDS = 60

OVERDRAWN = problem(
    "storage-quota",
    "The results of your jobs have grown far past your share of the store, so this one was "
    "stopped. Delete jobs that you no longer need, then submit it again.",
)


class Limits(NamedTuple):
    """In bytes, 0 for none. Under a `capacity`, an owner may store as much as is still free."""

    per_owner: int = 0
    capacity: int = 0


def reservation(input_bytes: int, points: int) -> int:
    """What a job counts for until it ends: its input, and an estimate of its result."""
    return 2 * input_bytes + _ROW_BYTES * points


def over_quota(stored: int, needed: int, allowed: int) -> ProblemError:
    """The refusal of a job that would take its owner past the quota."""
    cure = "Delete jobs that you no longer need" if needed <= allowed else "Make the job smaller"
    detail = (
        f"Your jobs take {stored / _MB:,.1f} MB and this one needs {needed / _MB:,.2f} MB, but "
        f"your share of the store is {allowed / _MB:,.1f} MB. {cure}, or ask the operator for more."
    )
    return ProblemError("storage-quota", detail)


class Quota:
    """The operator's figure. Without one, a store that `is_shared` always keeps some room."""

    def __init__(
        self, database: Database, settings: Settings, is_shared: Callable[[], bool]
    ) -> None:
        self._database = database
        self._settings = settings
        self._is_shared = is_shared
        self._memory, self._stale_at = 0, 0.0

    def limits(self) -> Limits:
        """What holds for a submission now."""
        if (megabytes := self._settings.max_stored_mb_per_owner) is not None:
            return Limits(per_owner=round(megabytes * _MB))
        if not self._is_shared():
            return Limits()
        if time.monotonic() > self._stale_at:
            self._memory = self._database.info().get("maxmemory") or self._stated_memory()
            self._stale_at = time.monotonic() + _REFRESH_SECONDS
        return Limits(capacity=round(_USABLE_SHARE * self._memory))

    def _stated_memory(self) -> int:
        stated = "redis_memory_mb" in self._settings.model_fields_set
        return self._settings.redis_memory_mb * _MB if stated else 0
