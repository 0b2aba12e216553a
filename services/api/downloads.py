"""Results as files: CSV, a workbook or the HTML report."""

import re
from contextlib import closing
from urllib.parse import quote

from anyio import to_thread
from fastapi import Response
from fastapi.responses import StreamingResponse

from api_schemas.instance import Instance
from api_schemas.jobs.imports import ImportResult
from api_schemas.jobs.job import Job
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.points import read_sweep
from api_schemas.sweeps.sweep import SweepResult
from api_schemas.validation.reading import parse_json, read_instance
from services.api.context import Service
from services.api.errors import invalid_parameter
from services.api.helpers import LARGE_BYTES
from services.api.sweep_results import ROW_BYTES, parsed_rows, sweep_head
from services.exporting import (
    MEDIA_TYPES,
    REPORT_POLICY,
    ExportFormat,
    PlanTable,
    export_plan,
    export_sweep,
)
from services.jobs.database import Database


async def download(
    service: Service, job: Job, result: bytes, fmt: ExportFormat, table: PlanTable | None
) -> Response:
    headers = {"Content-Disposition": disposition(job, fmt, table)}
    if fmt == "html":
        headers["Content-Security-Policy"] = REPORT_POLICY
    run = service.helpers.run
    if job.kind == "import":
        if fmt != "xlsx":
            raise invalid_parameter("format", "An import's result comes as `json` or `xlsx`.")
        content = await run(len(result), _import_workbook, result)
        return Response(content, 200, headers, MEDIA_TYPES[fmt])

    body = await to_thread.run_sync(service.jobs.input_of, job)
    # Drawing is heavy at any size, and its libraries are best kept out of the API's own memory.
    size = LARGE_BYTES if fmt == "html" else len(body) + len(result)
    if job.kind == "solve":
        content = await run(size, _plan_file, result, body, fmt, table)
        return Response(content, 200, headers, MEDIA_TYPES[fmt])

    head = SweepResult.model_validate_json(await sweep_head(service, job))
    if fmt == "csv":
        instance = await run(len(body), _outline, body)
        pieces = export_sweep(head, parsed_rows(service.database, job.id), instance, fmt)
        return StreamingResponse(pieces, 200, headers, MEDIA_TYPES[fmt])
    size += ROW_BYTES * head.summary.rows
    redis_url = service.settings.required_redis_url()
    content = await run(size, _sweep_file, redis_url, job.id, head, body, fmt)
    return Response(content, 200, headers, MEDIA_TYPES[fmt])


def disposition(job: Job, extension: str, table: str | None = None) -> str:
    """RFC 6266, with an ASCII name for clients that know no other."""
    stem = "-".join(re.findall(r"\w+", job.name or ""))[:80] or f"{job.kind}-{job.id[:8]}"
    name = f"{stem}-{table}.{extension}" if table else f"{stem}.{extension}"
    plain = re.sub(r"[^\w.-]", "_", name, flags=re.ASCII)
    kind = "inline" if extension == "html" else "attachment"
    return f"{kind}; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"


def _plan_file(plan: bytes, body: bytes, fmt: ExportFormat, table: PlanTable | None) -> bytes:
    instance = read_instance(parse_json(body)).instance
    return export_plan(Plan.model_validate_json(plan), instance, fmt, table)


def _outline(body: bytes) -> Instance:
    """What a sweep's table needs of its instance: the labels and the project types."""
    instance = read_sweep(parse_json(body)).base.instance
    return instance.model_copy(update={"materials": [], "activities": []})


def _sweep_file(
    redis_url: str, job_id: str, head: SweepResult, body: bytes, fmt: ExportFormat
) -> bytes:
    instance = read_sweep(parse_json(body)).base.instance
    with closing(Database(redis_url)) as database:
        return b"".join(export_sweep(head, parsed_rows(database, job_id), instance, fmt))


def _import_workbook(result: bytes) -> bytes:
    from services.importing.template import write_template

    return write_template(ImportResult.model_validate_json(result).instance)
