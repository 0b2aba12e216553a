"""Routes that give what went into a job."""

import codecs
import json
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Path, Response
from fastapi.responses import StreamingResponse

from services.api.context import JobId, Owner, TheService
from services.api.downloads import disposition
from services.api.errors import check_kind, problem_answers
from services.api.openapi import any_object, binary, download_content
from services.api.stored import sweep_point, weigh_job
from services.api.waiting import JSON
from services.kinds import kind_named
from services.kinds.imports import IMPORT
from services.kinds.sweeps import SWEEP

router = APIRouter(
    prefix="/v1", tags=["Results"], responses=problem_answers(401, 403, 404, 422, 503)
)

_ZIP = "application/zip"


@router.get(
    "/jobs/{id}/input",
    response_description="The request's JSON body; for an import, its files as a zip archive, "
    "which a generated client gets from `downloadImportFiles`.",
    responses={200: {"content": any_object() | binary(_ZIP)}},
)
def get_job_input(service: TheService, owner: Owner, job_id: JobId) -> Response:
    """What was submitted. JSON comes back in UTF-8, and otherwise as it was sent."""
    job = service.jobs.get(owner, job_id)
    body = service.jobs.open_input(job)
    if kind_named(job.kind).body is None:
        return StreamingResponse(body, 200, {"Content-Disposition": disposition(job, "zip")}, _ZIP)
    text = codecs.iterdecode(body, json.detect_encoding(body.start))
    return StreamingResponse(text, media_type=JSON)


@router.get(
    "/imports/{id}/files",
    response_class=Response,
    response_description="A zip archive.",
    responses={200: {"content": download_content(_ZIP)}},
)
def download_import_files(service: TheService, owner: Owner, job_id: JobId) -> Response:
    """The files that an import was given."""
    check_kind(service.jobs.get(owner, job_id), IMPORT)
    return get_job_input(service, owner, job_id)


@router.get(
    "/jobs/{id}/points/{index}",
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
    check_kind(job, SWEEP)
    weight = await to_thread.run_sync(weigh_job, service.jobs, owner, job)
    point = await service.helpers.run(owner, weight, sweep_point, service.settings, job, index)
    return Response(point, media_type=JSON)
