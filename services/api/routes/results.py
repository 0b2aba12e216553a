"""Routes that give what went into a job and what came of it."""

import json
from typing import Annotated

import orjson
from anyio import to_thread
from fastapi import APIRouter, Path, Query, Response
from fastapi.responses import StreamingResponse

from api_schemas.jobs.job import Job
from api_schemas.sweeps.sweep import MAX_POINTS
from services.api.context import JobId, Owner, TheService
from services.api.downloads import disposition, download
from services.api.errors import invalid_parameter, problem_answers
from services.api.openapi import any_object, binary
from services.api.sweep_results import sweep_head, sweep_json
from services.api.waiting import JSON
from services.exporting import MEDIA_TYPES, PlanTable
from services.kinds import FORMATS, kind_named
from services.kinds.kind import Export
from services.kinds.sweeps import SWEEP
from services.problems import ProblemError

router = APIRouter(
    prefix="/v1/jobs/{id}", tags=["Results"], responses=problem_answers(401, 403, 404, 422, 503)
)

_ZIP = "application/zip"


@router.get(
    "/result",
    response_description="As JSON: a `Plan` for a solve, a `SweepResult` for a sweep, an "
    "`ImportResult` for an import.",
    responses={
        200: {"content": binary(*MEDIA_TYPES.values()) | any_object()},
        **problem_answers(409),
    },
)
async def get_job_result(
    service: TheService,
    owner: Owner,
    job_id: JobId,
    fmt: Annotated[
        str,
        Query(
            alias="format",
            description="`html` is a report that opens offline.",
            json_schema_extra={"enum": list(FORMATS)},
        ),
    ] = "json",
    table: Annotated[
        PlanTable | None, Query(description="For a solve as CSV: which table; materials if any.")
    ] = None,
    offset: Annotated[
        int, Query(ge=0, le=MAX_POINTS, description="For a sweep as JSON: the first row's index.")
    ] = 0,
    limit: Annotated[
        int | None,
        Query(ge=0, le=MAX_POINTS, description="For a sweep as JSON: the most rows; else all."),
    ] = None,
) -> Response:
    """An ended job's result."""
    job, result = await to_thread.run_sync(service.jobs.get_with_result, owner, job_id)
    kind, export = kind_named(job.kind), Export(fmt, table)
    if refusal := kind.refusal(export):
        raise invalid_parameter(*refusal)
    if (offset or limit is not None) and not (kind.has_rows and fmt == "json"):
        raise invalid_parameter("offset" if offset else "limit", "Only a sweep's JSON is paged.")
    if job.result_url is None:
        raise _no_result(job)
    if export != Export("json"):
        return await download(service, job, result, export)
    if kind.has_rows:
        pieces = sweep_json(service, job, await sweep_head(service, job), offset, limit)
        return StreamingResponse(pieces, media_type=JSON)
    return Response(result, media_type=JSON)


def _no_result(job: Job) -> ProblemError:
    if job.error:
        return ProblemError("no-result", f"The job failed. {job.error.detail}", job.error.errors)
    if job.ended:
        return ProblemError("no-result", "The job was cancelled before it had any result.")
    detail = f"The job is {job.status}. GET /v1/jobs/{job.id} with `Prefer: wait=60` waits for it."
    return ProblemError("no-result", detail)


@router.get(
    "/input",
    response_description="An `Instance` or a `Sweep`; for an import, its files as a zip archive.",
    responses={200: {"content": any_object() | binary(_ZIP)}},
)
def get_job_input(service: TheService, owner: Owner, job_id: JobId) -> Response:
    """What was submitted. JSON comes back in UTF-8, and otherwise as it was sent."""
    job = service.jobs.get(owner, job_id)
    body = service.jobs.input_of(job)
    if kind_named(job.kind).body is None:
        return Response(body, 200, {"Content-Disposition": disposition(job, "zip")}, _ZIP)
    encoding = json.detect_encoding(body)
    return Response(body if encoding == "utf-8" else body.decode(encoding), media_type=JSON)


@router.get(
    "/points/{index}",
    response_description="An `Instance` that can be posted to `/v1/solves`, unless its row is "
    "`invalid`.",
    responses={200: {"content": any_object()}},
)
async def get_sweep_point(
    service: TheService,
    owner: Owner,
    job_id: JobId,
    index: Annotated[int, Path(ge=0, description="The row's `index`.")],
) -> Response:
    """The instance behind one row of a sweep."""
    job = await to_thread.run_sync(service.jobs.get, owner, job_id)
    if job.kind != SWEEP.name:
        raise ProblemError("not-found", f"Only a sweep has points, and this job is a {job.kind}.")
    body, cap = (
        await to_thread.run_sync(service.jobs.input_of, job),
        service.settings.max_time_limit,
    )
    return Response(await service.helpers.run(len(body), _point, body, cap, index), media_type=JSON)


def _point(body: bytes, max_time_limit: float, index: int) -> bytes:
    try:
        return orjson.dumps(SWEEP.read(body, max_time_limit).document(index))
    except IndexError as error:
        raise ProblemError("not-found", str(error)) from error
