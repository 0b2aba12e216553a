"""Routes that take work."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

from anyio import to_thread
from fastapi import APIRouter, Depends, Header, Query, Request, Response

from api_schemas.validation.description import Validation
from services.api import checks
from services.api.answers import ImportJob, SolveJob, SweepJob
from services.api.bodies import read_body, read_files
from services.api.context import Owner, Service, TheService, authenticate
from services.api.errors import invalid_parameter, problem_answers
from services.api.openapi import FILES_BODY, json_body
from services.api.waiting import JSON, Wait, answer_with_job
from services.callbacks import callback_fault
from services.jobs.store import Submission
from services.logs import add_to_log_context

Check = Callable[[bytes, float, bool], Submission]

# Checking an instance this small costs less than handing it to a thread. Not so a sweep, in
# which a few bytes can stand for many points.
_TINY_BYTES = 8 * 1024

router = APIRouter(
    prefix="/v1", tags=["Submit"], responses=problem_answers(400, 401, 403, 413, 415, 422, 503)
)


@dataclass
class _Terms:
    """What any submission may ask for, beside its body."""

    service: Service
    owner: str
    wait: float | None
    idempotency_key: str | None
    callback_url: str | None

    async def check(self, body: bytes, check: Check, in_place: bool = False) -> Submission:
        arguments = (body, self.service.settings.max_time_limit, self.idempotency_key is not None)
        if in_place:
            return check(*arguments)
        return await self.service.helpers.run(len(body), check, *arguments)

    async def submit(self, submission: Submission) -> Response:
        create = partial(
            self.service.jobs.create,
            idempotency_key=self.idempotency_key,
            callback_url=self.callback_url,
        )
        job, repeated = await to_thread.run_sync(create, self.owner, submission)
        add_to_log_context(job_id=job.id)
        response = await answer_with_job(self.service, self.owner, job, self.wait, otherwise=202)
        response.headers["Location"] = f"/v1/jobs/{job.id}"
        if repeated:
            response.headers["Idempotent-Replayed"] = "true"
        return response


async def _terms(
    service: TheService,
    owner: Owner,
    wait: Wait,
    idempotency_key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            min_length=1,
            max_length=255,
            description="Makes a retry safe: with the same key and body you get the first job "
            "again, for as long as it is kept. With another body you get 422.",
        ),
    ] = None,
    callback_url: Annotated[
        str | None,
        Query(
            max_length=2000,
            description="Called with a signed Standard Webhooks POST when the job ends. The "
            "operator must have allowed its host.",
        ),
    ] = None,
) -> _Terms:
    if callback_url is not None and (fault := callback_fault(callback_url, service.settings)):
        raise invalid_parameter("callback_url", fault)
    return _Terms(service, owner, wait, idempotency_key, callback_url)


Terms = Annotated[_Terms, Depends(_terms)]


def _submission(model: type, body: dict[str, Any]) -> dict[str, Any]:
    location = {"Location": {"description": "The job's path.", "schema": {"type": "string"}}}
    accepted = {"description": "The job is stored and will end, whatever crashes."}
    ended = {"description": "With `Prefer: wait`: the job ended in time."}
    return {
        "status_code": 202,
        "openapi_extra": {"requestBody": body},
        "responses": {
            202: {**accepted, "model": model, "headers": location},
            200: {**ended, "model": model, "headers": location},
            **problem_answers(404, 429),
        },
    }


@router.post("/solves", **_submission(SolveJob, json_body("Instance")))
async def create_solve(request: Request, terms: Terms) -> Response:
    """Plan one instance. It is checked in full before it is queued."""
    body = await read_body(request)
    return await terms.submit(await terms.check(body, checks.check_solve, len(body) < _TINY_BYTES))


@router.post("/sweeps", **_submission(SweepJob, json_body("Sweep")))
async def create_sweep(request: Request, terms: Terms) -> Response:
    """Plan many variations of one instance, over all workers."""
    return await terms.submit(await terms.check(await read_body(request), checks.check_sweep))


@router.post("/imports", **_submission(ImportJob, FILES_BODY))
async def create_import(request: Request, terms: Terms) -> Response:
    """Turn workbooks, CSV files and schedules into an instance.

    A worker reads the files, so faults in them fail the job, and are listed in its `error`.
    """
    files = await read_files(request)
    return await terms.submit(await to_thread.run_sync(checks.check_import, files))


@router.post(
    "/validations",
    dependencies=[Depends(authenticate)],
    openapi_extra={"requestBody": json_body("Instance")},
    responses={200: {"model": Validation, "description": "The instance would be accepted."}},
)
async def validate_instance(request: Request, service: TheService) -> Response:
    """Check an instance without solving it."""
    body, cap = await read_body(request), service.settings.max_time_limit
    validation = await service.helpers.run(len(body), checks.validate, body, cap)
    return Response(validation.model_dump_json(), media_type=JSON)
