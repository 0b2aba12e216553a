"""Turns every refusal into problem details."""

from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.jobs.job import Job
from api_schemas.jobs.problem import PROBLEM_MEDIA_TYPE, Problem
from services.kinds import AnyKind
from services.logs import add_to_log_context
from services.problems import ProblemError, invalid_input, problem

_HEADERS = {
    401: {"WWW-Authenticate": "Bearer"},
    415: {"Accept-Encoding": "gzip"},
    429: {"Retry-After": "2"},
    503: {"Retry-After": "1"},
}
_MEANINGS = {
    400: "The body is cut off, or is not the gzip or multipart data that it claims to be.",
    401: "The service has API keys, and the request has none of them.",
    403: "The service has no keys, and the `Host` or `Origin` is foreign.",
    404: "There is no such thing, or it is another owner's.",
    409: "The job has no result: not yet, or it ended without one.",
    413: "The body is past the size limit.",
    415: "`Content-Encoding` is not gzip.",
    422: "The input is invalid; `errors` lists every fault. Nothing was queued or changed.",
    429: "The queue, or your share of it or of the store, is full. Try again after `Retry-After`.",
    503: "Redis is down or full, or large requests fill the API. Try again after `Retry-After`.",
}


def problem_response(details: Problem, headers: Mapping[str, str] | None = None) -> Response:
    """The problem as an answer, with the headers that its status calls for."""
    return Response(
        details.model_dump_json(),
        details.status,
        {**_HEADERS.get(details.status, {}), **(headers or {})},
        PROBLEM_MEDIA_TYPE,
    )


def problem_answers(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """Their entries for OpenAPI."""
    schema = {"$ref": "#/components/schemas/Problem"}
    retry = {"Retry-After": {"description": "Seconds to wait.", "schema": {"type": "integer"}}}
    return {
        status: {
            "description": _MEANINGS[status],
            "content": {PROBLEM_MEDIA_TYPE: {"schema": schema}},
            **({"headers": retry} if status in (429, 503) else {}),
        }
        for status in statuses
    }


def invalid_parameter(name: str, detail: str) -> InvalidInputError:
    """The 422 for a parameter of the query or the path."""
    return InvalidInputError([_parameter_fault(name, detail)])


def check_kind(job: Job, kind: AnyKind) -> None:
    """Refuse a job on a route that is for another kind."""
    if job.kind != kind.name:
        detail = f"This path is for a job of the kind `{kind.name}`, and this one is `{job.kind}`."
        raise ProblemError("not-found", detail)


def _parameter_fault(name: object, detail: str) -> Fault:
    return Fault(pointer="", detail=f"The parameter `{name}`: {detail}")


def handle_errors(app: FastAPI) -> None:
    """Have the app answer every error that it knows as problem details."""

    @app.exception_handler(ProblemError)
    async def refused(_: Request, error: ProblemError) -> Response:
        if error.problem.status == 503:
            add_to_log_context(cause=str(error.__cause__ or error))
        return problem_response(error.problem)

    @app.exception_handler(InvalidInputError)
    async def invalid(_: Request, error: InvalidInputError) -> Response:
        return problem_response(invalid_input(error))

    @app.exception_handler(RequestValidationError)
    async def misspelt(_: Request, error: RequestValidationError) -> Response:
        faults = [_parameter_fault(item["loc"][-1], f"{item['msg']}.") for item in error.errors()]
        return problem_response(invalid_input(InvalidInputError(faults)))

    @app.exception_handler(HTTPException)
    async def unrouted(request: Request, error: HTTPException) -> Response:
        if error.status_code == 405:
            detail = f"This path does not take {request.method}. See /docs."
            # The router names only the first route with this path.
            route = getattr(request.scope.get("route"), "path", "")
            methods = ", ".join(app.openapi()["paths"].get(route, ())).upper()
            headers = {"Allow": methods} if methods else error.headers
            return problem_response(problem("method-not-allowed", detail), headers)
        if error.status_code == 404:
            return problem_response(problem("not-found", "There is no such path. See /docs."))
        return problem_response(problem("bad-request", error.detail))
