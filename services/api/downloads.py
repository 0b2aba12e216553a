"""Results as files: CSV, a workbook or the HTML report."""

import asyncio
import re
from urllib.parse import quote

from fastapi import Request, Response
from fastapi.responses import StreamingResponse

from api_schemas.jobs.formats import suffix_of
from api_schemas.jobs.job import Job
from services.api.exports import Exports
from services.exporting import MEDIA_TYPES, REPORT_POLICY
from services.kinds.kind import Export

# As nginx logs it. Nobody receives it.
_CALLER_LEFT = 499


async def download(
    request: Request, exports: Exports, owner: str, job: Job, export: Export
) -> Response:
    """The answer that is one file of an ended job's result."""
    file = asyncio.create_task(exports.file(owner, job, export))
    leaving = asyncio.create_task(_disconnection(request))
    try:
        await asyncio.wait([file, leaving], return_when=asyncio.FIRST_COMPLETED)
    finally:
        file.cancel()
        leaving.cancel()
    if not file.done():
        return Response(status_code=_CALLER_LEFT)
    headers = {"Content-Disposition": disposition(job, suffix_of(export.format), export.table)}
    if export.format == "html":
        headers["Content-Security-Policy"] = REPORT_POLICY
    return StreamingResponse(file.result().pieces(), 200, headers, MEDIA_TYPES[export.format])


async def _disconnection(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass


def disposition(job: Job, extension: str, table: str | None = None) -> str:
    """RFC 6266, with an ASCII name for clients that know no other."""
    stem = "-".join(re.findall(r"\w+", job.name or ""))[:80] or f"{job.kind}-{job.id[:8]}"
    name = f"{stem}-{table}.{extension}" if table else f"{stem}.{extension}"
    plain = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII)
    shown = "inline" if extension == "html" else "attachment"
    return f"{shown}; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"
