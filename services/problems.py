"""Every kind of problem that the service reports. The names are public and never change."""

from collections.abc import Sequence
from typing import Literal

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.jobs.problem import Problem

ProblemKind = Literal[
    "bad-request",
    "unauthorized",
    "forbidden",
    "not-found",
    "method-not-allowed",
    "no-result",
    "too-large",
    "unsupported-encoding",
    "invalid-input",
    "idempotency-key-reused",
    "too-many-jobs",
    "queue-full",
    "storage-quota",
    "internal-error",
    "worker-lost",
    "out-of-memory",
    "unavailable",
    "storage-full",
]

_KINDS: dict[ProblemKind, tuple[int, str]] = {
    "bad-request": (400, "The request is malformed"),
    "unauthorized": (401, "A valid API key is needed"),
    "forbidden": (403, "The request comes from a foreign site"),
    "not-found": (404, "Not found"),
    "method-not-allowed": (405, "Method not allowed"),
    "no-result": (409, "The job has no result"),
    "too-large": (413, "The body is too large"),
    "unsupported-encoding": (415, "The content encoding is not supported"),
    "invalid-input": (422, "The input is invalid"),
    "idempotency-key-reused": (422, "The idempotency key belongs to another request"),
    "too-many-jobs": (429, "Too many of your jobs are queued"),
    "queue-full": (429, "The queue is full"),
    "storage-quota": (429, "Your share of the job store is full"),
    "internal-error": (500, "Internal error"),
    "worker-lost": (500, "The job lost its worker three times"),
    "out-of-memory": (500, "The job needs more memory than a worker may use"),
    "unavailable": (503, "The service is unavailable"),
    "storage-full": (503, "The job store is full"),
}


def problem(kind: ProblemKind, detail: str, errors: Sequence[Fault] = ()) -> Problem:
    """Problem details, with the status and the title of their kind."""
    status, title = _KINDS[kind]
    return Problem(
        type=f"urn:pdsc:problem:{kind}",
        title=title,
        status=status,
        detail=detail,
        errors=list(errors),
    )


def invalid_input(error: InvalidInputError) -> Problem:
    """The problem that lists an input's faults."""
    first, more = error.errors[0], len(error.errors) - 1
    detail = f"{first.pointer}: {first.detail}" if first.pointer else first.detail
    if more:
        detail += f" `errors` lists this and {more:,} more."
    refused = problem("invalid-input", detail, error.errors)
    refused.readings = error.readings
    return refused


class ProblemError(Exception):
    """Ends a request with the problem as its answer."""

    def __init__(self, kind: ProblemKind, detail: str, errors: Sequence[Fault] = ()) -> None:
        super().__init__(kind, detail, errors)
        self.problem = problem(kind, detail, errors)

    def __str__(self) -> str:
        return self.problem.detail
