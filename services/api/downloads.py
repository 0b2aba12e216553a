"""Results as files: CSV, a workbook or the HTML report."""

import re
from contextlib import closing
from urllib.parse import quote

from anyio import to_thread
from fastapi import Response
from fastapi.responses import StreamingResponse

from api_schemas.jobs.job import Job
from services.api.context import Service
from services.api.helpers import LARGE_BYTES
from services.api.sweep_results import ROW_BYTES, parsed_rows, sweep_head
from services.exporting import MEDIA_TYPES, REPORT_POLICY
from services.jobs.database import Database
from services.kinds import kind_named
from services.kinds.kind import Export, Finished
from services.settings import Settings


async def download(service: Service, job: Job, result: bytes, export: Export) -> Response:
    """The answer that is one file of an ended job's result."""
    headers = {"Content-Disposition": disposition(job, export.format, export.table)}
    body = await to_thread.run_sync(service.jobs.input_of, job)
    size = len(body) + len(result)
    if kind_named(job.kind).has_rows:
        result = await sweep_head(service, job)
        size += ROW_BYTES * ((job.progress and job.progress.done) or 0)
    if export.format == "html":
        headers["Content-Security-Policy"] = REPORT_POLICY
        # Drawing is heavy at any size, and its libraries are best kept out of the API's memory.
        size = LARGE_BYTES
    content = await service.helpers.run(size, _file, service.settings, job, body, result, export)
    return StreamingResponse([content], 200, headers, MEDIA_TYPES[export.format])


def disposition(job: Job, extension: str, table: str | None = None) -> str:
    """RFC 6266, with an ASCII name for clients that know no other."""
    stem = "-".join(re.findall(r"\w+", job.name or ""))[:80] or f"{job.kind}-{job.id[:8]}"
    name = f"{stem}-{table}.{extension}" if table else f"{stem}.{extension}"
    plain = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII)
    kind = "inline" if extension == "html" else "attachment"
    return f"{kind}; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"


def _file(settings: Settings, job: Job, body: bytes, stored: bytes, export: Export) -> bytes:
    kind = kind_named(job.kind)
    result = kind.result.model_validate_json(stored)
    instance = kind.instance_of(kind.read(body, settings.max_time_limit), result)
    with closing(Database(settings.required_redis_url())) as database:
        rows = parsed_rows(database, job.id) if kind.has_rows else ()
        return b"".join(kind.write(Finished(result, instance, rows), export))
