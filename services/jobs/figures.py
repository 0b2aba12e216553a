"""The service's figures. They are kept in Redis, so they are right for any number of processes."""

from collections.abc import Mapping
from dataclasses import dataclass

import orjson

from services.jobs.database import Database
from services.jobs.record import fields_of

# A counter's name, and then its label values. None holds a space.
Series = tuple[str, ...]

# The same bounds as in lua/prelude.lua, which counts into them.
JOB_DURATION_BUCKETS = (0.01, 0.1, 1, 10, 60, 300, 1800, 7200)


@dataclass(frozen=True, slots=True)
class Figures:
    counts: dict[Series, float]
    depth: dict[str, int]
    oldest_age: dict[str, float]
    running: int
    workers: int
    slots: int
    memory: int
    memory_limit: int


def add_counts(database: Database, counts: Mapping[Series, float]) -> None:
    pairs = ((" ".join(series), repr(amount)) for series, amount in counts.items())
    database.run("add_counts", *(item for pair in pairs for item in pair))


def measure(database: Database) -> Figures:
    counts, gauges = database.run("measure")
    with database.connection() as redis:
        memory = redis.info("memory")
    return Figures(
        counts={tuple(name.split()): float(value) for name, value in fields_of(counts).items()},
        memory=memory["used_memory"],
        memory_limit=memory.get("maxmemory", 0),
        **orjson.loads(gauges),
    )
