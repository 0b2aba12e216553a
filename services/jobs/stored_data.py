"""A job's input or result, read from Redis a piece at a time."""

import zlib
from collections.abc import Iterator

from services.jobs.database import Database
from services.problems import ProblemError

FETCHED_BYTES = 256 * 1024
_PIECE_BYTES = 1024 * 1024


class StoredData:
    """What `pack` was given. `head` is the first `FETCHED_BYTES` under the key; it may be empty.

    `start` is its first piece, and `is_whole` says that there is no other.
    """

    def __init__(self, database: Database, key: str, head: bytes) -> None:
        self._database, self._key, self._fetched = database, key, len(head)
        self._inflater = zlib.decompressobj()
        self.start = self._inflater.decompress(head, _PIECE_BYTES)
        self.is_whole = not head or self._inflater.eof

    def __iter__(self) -> Iterator[bytes]:
        """Every piece. It can be gone through only once."""
        yield self.start
        while not (self.is_whole or self._inflater.eof):
            packed = self._inflater.unconsumed_tail or self._fetch()
            piece = self._inflater.decompress(packed, _PIECE_BYTES)
            if not (packed or piece or self._inflater.eof):
                raise ProblemError("not-found", "The job was deleted while it was being read.")
            yield piece

    def read(self) -> bytes:
        """All of it."""
        return b"".join(self)

    def _fetch(self) -> bytes:
        with self._database.connection() as redis:
            packed = redis.getrange(self._key, self._fetched, self._fetched + FETCHED_BYTES - 1)
        self._fetched += len(packed)
        return bytes(packed)
