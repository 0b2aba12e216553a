"""Routes that take work."""

from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Depends, Header, Query, Request, Response

from api_schemas.jobs.job import Job
from api_schemas.validation.description import Validation
from services.api import checks
from services.api.answers import job_model
from services.api.bodies import admitted_body, files_in
from services.api.context import Owner, Service, TheService
from services.api.errors import invalid_parameter, problem_answers
from services.api.openapi import FILES_BODY, json_body
from services.api.waiting import JSON, Wait, answer_with_job
from services.api.weights import LARGE_BYTES, pieces_of, weigh_files, weigh_json
from services.callbacks import callback_fault
from services.jobs.store import Submission
from services.kinds import KINDS, AnyKind
from services.kinds.solves import validate
from services.kinds.uploads import bundle
from services.logs import add_to_log_context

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
    priority: int

    async def submit(self, kind: AnyKind, request: Request) -> Response:
        job, repeated = await self._store(kind, request)
        add_to_log_context(job_id=job.id)
        response = await answer_with_job(self.service, self.owner, job, self.wait, otherwise=202)
        response.headers["Location"] = f"/v1/jobs/{job.id}"
        if repeated:
            response.headers["Idempotent-Replayed"] = "true"
        return response

    async def _store(self, kind: AnyKind, request: Request) -> tuple[Job, bool]:
        """Apart from `submit`, so that the body is freed before any wait for the job's end."""
        create = partial(
            self.service.jobs.create,
            idempotency_key=self.idempotency_key,
            callback_url=self.callback_url,
            priority=self.priority,
        )
        async with admitted_body(request, self.service.bodies, self.owner) as body:
            stored = body if kind.body else await self._bundled(request, body)
            submission = await self._check(kind, stored)
            is_large = len(submission.packed_input) > LARGE_BYTES
            limiter = self.service.large_writes if is_large else None
            return await to_thread.run_sync(create, self.owner, submission, limiter=limiter)

    async def _bundled(self, request: Request, body: bytes) -> bytes:
        memory = self.service.helpers.memory.hold(self.owner, weigh_files([body]).memory)
        async with nullcontext() if len(body) < LARGE_BYTES else memory:
            return await to_thread.run_sync(bundle, await files_in(request.headers, body))

    async def _check(self, kind: AnyKind, body: bytes) -> Submission:
        cap, keyed = self.service.settings.max_time_limit, self.idempotency_key is not None
        check = partial(checks.check, kind.name, body, cap, keyed)
        if len(body) < _TINY_BYTES and not kind.has_rows:
            return check()
        weight = await to_thread.run_sync(weigh_json if kind.body else weigh_files, pieces_of(body))
        return await self.service.helpers.run(self.owner, weight, check)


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
    priority: Annotated[
        int,
        Query(
            ge=-100,
            le=100,
            description="Among your own waiting jobs, higher ones start first. It gains nothing "
            "on other owners.",
        ),
    ] = 0,
) -> _Terms:
    if callback_url is not None and (fault := callback_fault(callback_url, service.settings)):
        raise invalid_parameter("callback_url", fault)
    return _Terms(service, owner, wait, idempotency_key, callback_url, priority)


Terms = Annotated[_Terms, Depends(_terms)]


def _add_route(kind: AnyKind) -> None:
    async def create(request: Request, terms: Terms) -> Response:
        return await terms.submit(kind, request)

    location = {"Location": {"description": "The job's path.", "schema": {"type": "string"}}}
    job = {"model": job_model(kind), "headers": location}
    router.add_api_route(
        f"/{kind.name}s",
        create,
        methods=["POST"],
        name=f"create_{kind.name}",
        description=kind.summary,
        status_code=202,
        openapi_extra={"requestBody": json_body(kind.body.__name__) if kind.body else FILES_BODY},
        responses={
            202: {"description": "The job is stored and will end, whatever crashes.", **job},
            200: {"description": "With `Prefer: wait`: the job ended in time.", **job},
            **problem_answers(404, 429),
        },
    )


for _kind in KINDS.values():
    _add_route(_kind)


@router.post(
    "/validations",
    openapi_extra={"requestBody": json_body("Instance")},
    responses={200: {"model": Validation, "description": "The instance would be accepted."}},
)
async def validate_instance(request: Request, service: TheService, owner: Owner) -> Response:
    """Check an instance without solving it."""
    async with admitted_body(request, service.bodies, owner) as body:
        weight = await to_thread.run_sync(weigh_json, pieces_of(body))
        cap = service.settings.max_time_limit
        validation = await service.helpers.run(owner, weight, validate, body, cap)
    return Response(validation.model_dump_json(), media_type=JSON)
