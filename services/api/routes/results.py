"""Routes that give what came of a job."""

from dataclasses import dataclass, replace
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.responses import StreamingResponse

from api_schemas.jobs.job import Job
from services.api.context import JobId, Owner, Service, TheService
from services.api.downloads import download
from services.api.errors import check_kind, invalid_parameter, problem_answers
from services.api.export_query import (
    RowWindow,
    asked_export,
    asked_json,
    asked_page,
    plain_export,
    whole_result,
)
from services.api.openapi import any_object, binary, download_content
from services.api.sweep_results import sweep_head, sweep_json
from services.api.waiting import JSON, stored_answer
from services.exporting import MEDIA_TYPES
from services.kinds import FORMATS, KINDS, AnyKind, kind_named
from services.kinds.kind import Export
from services.problems import ProblemError

router = APIRouter(
    prefix="/v1", tags=["Results"], responses=problem_answers(401, 403, 404, 409, 422, 503)
)

_FILE_FORMATS = [name for name in FORMATS if name != "json"]


@dataclass
class _Asked:
    """A request for one job's result."""

    request: Request
    service: Service
    owner: str
    job_id: str

    async def answer(
        self, export: Export, page: RowWindow, only: AnyKind | None = None
    ) -> Response:
        service, as_stored = self.service, export == Export("json")
        job, result = await to_thread.run_sync(
            service.jobs.open_result, self.owner, self.job_id, as_stored
        )
        kind = kind_named(job.kind)
        check_kind(job, only or kind)
        if refusal := kind.refusal(export):
            raise invalid_parameter(*refusal)
        if page != RowWindow() and not (kind.has_rows and as_stored):
            raise invalid_parameter(
                "offset" if page.offset else "limit", "Only a sweep's JSON is paged."
            )
        if job.result_url is None:
            raise _no_result(job)
        if not as_stored:
            return await download(self.request, service.exports, self.owner, job, export)
        if kind.has_rows:
            head = await sweep_head(service, self.owner, job)
            return StreamingResponse(sweep_json(service, job, head, *page), media_type=JSON)
        return stored_answer(result)


async def _asked(request: Request, service: TheService, owner: Owner, job_id: JobId) -> _Asked:
    return _Asked(request, service, owner, job_id)


Asked = Annotated[_Asked, Depends(_asked)]


def _no_result(job: Job) -> ProblemError:
    if job.error:
        return ProblemError("no-result", f"The job failed. {job.error.detail}", job.error.errors)
    if job.ended:
        return ProblemError("no-result", "The job was cancelled before it had any result.")
    detail = f"The job is {job.status}. GET /v1/jobs/{job.id} with `Prefer: wait=60` waits for it."
    return ProblemError("no-result", detail)


@router.get(
    "/jobs/{id}/result",
    response_description="As JSON: "
    + ", ".join(f"`{kind.result.__name__}` for the kind `{name}`" for name, kind in KINDS.items())
    + ".",
    responses={200: {"content": binary(*MEDIA_TYPES.values()) | any_object()}},
)
async def get_job_result(
    asked: Asked,
    export: Annotated[Export, Depends(asked_export)],
    page: Annotated[RowWindow, Depends(asked_page)],
    file_format: Annotated[
        str,
        Query(
            alias="format",
            description="A generated client reads only `json` here. It gets the files from "
            "`downloadJobResult`.",
            json_schema_extra={"enum": list(FORMATS)},
        ),
    ] = "json",
) -> Response:
    """An ended job's result, whatever its kind."""
    return await asked.answer(replace(export, format=file_format), page)


# As a dependency it follows `id` in the document, and so among a generated method's arguments.
async def _file_format(
    name: Annotated[
        str,
        Path(
            alias="format",
            description="`html` is a report that opens offline.",
            json_schema_extra={"enum": _FILE_FORMATS},
        ),
    ],
) -> str:
    return name


@router.get(
    "/jobs/{id}/result/{format}",
    response_class=Response,
    response_description="The file.",
    responses={200: {"content": download_content(*map(MEDIA_TYPES.__getitem__, _FILE_FORMATS))}},
)
async def download_job_result(
    asked: Asked,
    export: Annotated[Export, Depends(asked_export)],
    file_format: Annotated[str, Depends(_file_format)],
) -> Response:
    """An ended job's result as a file."""
    return await asked.answer(replace(export, format=file_format), RowWindow())


def _add_typed_route(kind: AnyKind) -> None:
    """The result's JSON under its own model, which one route for all kinds cannot promise."""
    has_options = any("json" in formats for formats in kind.options.values())

    async def get_result(
        asked: Asked,
        export: Annotated[Export, Depends(asked_json if has_options else plain_export)],
        page: Annotated[RowWindow, Depends(asked_page if kind.has_rows else whole_result)],
    ) -> Response:
        return await asked.answer(export, page, only=kind)

    router.add_api_route(
        f"/{kind.name}s/{{id}}/result",
        get_result,
        name=f"get_{kind.name}_result",
        description=f"The result of an ended job of the kind `{kind.name}`.",
        responses={200: {"model": kind.result, "description": "The result."}},
    )


for _kind in KINDS.values():
    _add_typed_route(_kind)
