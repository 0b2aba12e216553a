"""A sweep's result as JSON, whole or paged, without ever holding all its rows."""

from collections.abc import Iterator
from contextlib import closing

import orjson
from anyio import to_thread

from api_schemas.jobs.job import Job
from api_schemas.sweeps.summary import summarize
from api_schemas.sweeps.sweep import SweepRow
from services.api.context import Service
from services.jobs.database import Database
from services.jobs.rows import Rows
from services.kinds.sweeps import SWEEP

ROW_BYTES = 400
# Each piece costs a trip to a thread and back.
_PIECE_BYTES = 256 * 1024


def parsed_rows(database: Database, job_id: str) -> Iterator[SweepRow]:
    return map(SweepRow.model_validate_json, Rows(database, job_id))


async def sweep_head(service: Service, job: Job) -> bytes:
    """All of the result but `next_offset` and `rows`. Worked out once, by its first reader."""
    if head := await to_thread.run_sync(Rows(service.database, job.id).head):
        return head
    body = await to_thread.run_sync(service.jobs.input_of, job)
    size = len(body) + ROW_BYTES * ((job.progress and job.progress.done) or 0)
    settings = service.settings
    return await service.helpers.run(
        size, _summarize, settings.required_redis_url(), job.id, body, settings.max_time_limit
    )


def _summarize(redis_url: str, job_id: str, body: bytes, max_time_limit: float) -> bytes:
    sweep = SWEEP.read(body, max_time_limit)
    with closing(Database(redis_url)) as database:
        result = sweep.head(summarize(sweep.axes, parsed_rows(database, job_id)))
        head = result.model_dump_json(exclude={"next_offset", "rows"}).encode()
        Rows(database, job_id).keep_head(head)
    return head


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
