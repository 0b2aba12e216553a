"""A sweep's rows. They are stored in compressed batches, each under its first row's index."""

from collections.abc import Iterator
from typing import NamedTuple

from services.jobs.database import Database, job_key, pack, unpack
from services.jobs.store import no_such_job

_BATCHES_PER_READ = 32


class Batch(NamedTuple):
    """Rows with consecutive indexes from `first`, each as JSON."""

    first: int
    rows: list[bytes]

    def packed(self) -> bytes:
        """As it is stored."""
        return pack(b"\n".join(self.rows))


class Rows:
    """Reads an ended sweep's rows a few batches at a time, so memory stays flat."""

    def __init__(self, database: Database, job_id: str) -> None:
        self._database = database
        self._job_id = job_id
        self._key = job_key(job_id, "rows")

    def batches(self, offset: int = 0) -> Iterator[Batch]:
        """In index order, from the row with index `offset` or the first one after it."""
        with self._database.connection() as redis:
            around = redis.zrevrangebyscore(self._key, offset, 0, start=0, num=1, withscores=True)
        start = int(around[0][1]) if around else 0
        while stored := self._read(start):
            for packed, score in stored:
                first = int(score)
                if rows := unpack(packed).split(b"\n")[max(0, offset - first) :]:
                    yield Batch(max(first, offset), rows)
                start = first + 1

    def __iter__(self) -> Iterator[bytes]:
        for batch in self.batches():
            yield from batch.rows

    def head(self) -> bytes | None:
        """What `keep_head` was given: the result but for its rows."""
        with self._database.connection() as redis:
            stored = redis.get(job_key(self._job_id, "result"))
        return None if stored is None else unpack(stored)

    def keep_head(self, head: bytes) -> None:
        """Store it for as long as the sweep is kept."""
        self._database.run("keep_head", self._job_id, pack(head))

    def _read(self, start: int) -> list[tuple[bytes, float]]:
        with self._database.connection() as redis:
            stored: list[tuple[bytes, float]] = redis.zrangebyscore(
                self._key, start, "+inf", start=0, num=_BATCHES_PER_READ, withscores=True
            )
            # A sweep deleted in mid-read must not pass for a shorter one.
            if not stored and not redis.exists(self._key):
                raise no_such_job()
        return stored
