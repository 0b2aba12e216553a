"""The service's figures. They are kept in Redis, so they are right for any number of processes."""

from collections.abc import Mapping
from dataclasses import dataclass

import orjson

from services.jobs.database import Database
from services.jobs.record import fields_of

# A counter's name, and then its label values. None holds a space; one may be empty.
Series = tuple[str, ...]

# The same bounds as in lua/shared/transitions.lua, which counts into them.
JOB_DURATION_BUCKETS = (0.01, 0.1, 1, 10, 60, 300, 1800, 7200)


@dataclass(frozen=True, slots=True)
class Figures:
    """All counters and gauges at one moment. Memory is None if Redis does not tell."""

    counts: dict[Series, float]
    depth: dict[str, int]
    oldest_age: dict[str, float]
    running: int
    workers: int
    slots: int
    owners: dict[str, dict[str, int]]
    """For each owner: jobs `queued`, parts `running` and bytes `stored`."""
    memory: int | None
    memory_limit: int | None


def add_counts(database: Database, counts: Mapping[Series, float]) -> None:
    """Raise each counter by its amount."""
    pairs = ((" ".join(series), repr(amount)) for series, amount in counts.items())
    database.run("add_counts", *(item for pair in pairs for item in pair))


def measure(database: Database) -> Figures:
    """Read the figures."""
    counts, gauges = database.run("measure")
    info = database.info()
    return Figures(
        counts={tuple(name.split(" ")): float(value) for name, value in fields_of(counts).items()},
        memory=info.get("used_memory"),
        memory_limit=info.get("maxmemory", 0) if info else None,
        **orjson.loads(gauges),
    )
