"""`Prefer: wait=N` (RFC 7240), and the answer that is a job."""

import asyncio
import re
from contextlib import suppress
from itertools import chain
from typing import Annotated

from anyio import to_thread
from fastapi import Depends, Header, Request, Response
from fastapi.responses import StreamingResponse

from api_schemas.jobs.job import Job
from services.api.context import Service
from services.api.sweep_results import sweep_head, sweep_json
from services.jobs.database import UnavailableError
from services.jobs.stored_data import StoredData
from services.kinds import kind_named

MAX_WAIT_SECONDS = 3600
JSON = "application/json"

_WAIT = re.compile(r'(?:^|[,;])\s*wait\s*=\s*"?(\d+(?:\.\d+)?)', re.IGNORECASE | re.ASCII)


async def _preferred_wait(
    request: Request,
    _: Annotated[
        str | None,
        Header(
            alias="Prefer",
            description=f"`wait=N` holds the answer for up to N seconds ({MAX_WAIT_SECONDS} at "
            "most). If the job ends by then, the answer is 200 and has its `result` inside.",
            examples=["wait=60"],
        ),
    ] = None,
) -> float | None:
    # The parameter above holds only the first of several header lines.
    asked = _WAIT.search(",".join(request.headers.getlist("prefer")))
    return min(float(asked[1]), MAX_WAIT_SECONDS) if asked else None


Wait = Annotated[float | None, Depends(_preferred_wait)]


async def answer_with_job(
    service: Service, owner: str, job: Job, wait: float | None, otherwise: int = 200
) -> Response:
    """The job and its result as soon as it has ended; else the job alone, as `otherwise`."""
    # An administrator sees another owner's job, but never its result.
    if wait is not None and (job.owner or "") == owner:
        # The job is safe in any case, so an outage now must not look like a refusal.
        with suppress(UnavailableError):
            job, result = await _await_end(service, owner, job, wait)
            if job.ended:
                return await _with_result(service, owner, job, result)
    return Response(job.model_dump_json(exclude={"result"}), otherwise, media_type=JSON)


async def _await_end(
    service: Service, owner: str, job: Job, seconds: float
) -> tuple[Job, StoredData]:
    loop = asyncio.get_running_loop()
    deadline = loop.time() + seconds
    # Watch first and read second, so that no ending falls between the two.
    with service.endings.watch(job.id) as woken:
        while True:
            woken.clear()
            last_look = service.endings.closed or loop.time() >= deadline
            try:
                job, result = await to_thread.run_sync(service.jobs.open_result, owner, job.id)
                if job.ended or last_look:
                    return job, result
                until = deadline
            except UnavailableError:
                if last_look:
                    raise
                until = min(deadline, loop.time() + 1)
            with suppress(TimeoutError):
                async with asyncio.timeout_at(until):
                    await woken.wait()


async def _with_result(service: Service, owner: str, job: Job, result: StoredData) -> Response:
    opening = job.model_dump_json(exclude={"result"}).encode()[:-1] + b',"result":'
    if kind_named(job.kind).has_rows and job.result_url:
        pieces = sweep_json(service, job, await sweep_head(service, owner, job))
        return StreamingResponse(chain([opening], pieces, [b"}"]), media_type=JSON)
    return stored_answer(result, opening, b"}")


def stored_answer(result: StoredData, before: bytes = b"", after: bytes = b"") -> Response:
    """A large result is streamed, so that many readers at once take little memory."""
    if result.is_whole:
        return Response(b"".join([before, result.start or b"null", after]), media_type=JSON)
    return StreamingResponse(chain([before], result, [after]), media_type=JSON)
