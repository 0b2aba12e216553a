"""A sweep's result as JSON, whole or paged, without ever holding all its rows."""

from collections.abc import Iterator

import orjson
from anyio import to_thread

from api_schemas.jobs.job import Job
from services.api.context import Service
from services.api.stored import summarize_sweep, weigh_job
from services.jobs.rows import Rows

# Each piece costs a trip to a thread and back.
_PIECE_BYTES = 256 * 1024


async def sweep_head(service: Service, owner: str, job: Job) -> bytes:
    """All of the result but `next_offset` and `rows`."""
    if head := await to_thread.run_sync(Rows(service.database, job.id).head):
        return head
    weight = await to_thread.run_sync(weigh_job, service.jobs, owner, job)
    return await service.helpers.run(owner, weight, summarize_sweep, service.settings, job)


def sweep_json(
    service: Service, job: Job, head: bytes, offset: int = 0, limit: int | None = None
) -> Iterator[bytes]:
    """Up to `limit` rows from the index `offset` on. The stored rows pass through unparsed."""
    piece = bytearray(head[:-1] + b',"rows":[')
    sent, next_offset = 0, None
    for first, rows in Rows(service.database, job.id).batches(offset):
        taken = rows if limit is None else rows[: limit - sent]
        if taken:
            piece += (b"," if sent else b"") + b",".join(taken)
            sent += len(taken)
        if len(taken) < len(rows):
            next_offset = first + len(taken)
            break
        if len(piece) > _PIECE_BYTES:
            yield bytes(piece)
            piece.clear()
    yield bytes(piece) + b'],"next_offset":' + orjson.dumps(next_offset) + b"}"
