"""Routes that follow and steer jobs."""

from typing import Annotated

from anyio import to_thread
from fastapi import APIRouter, Query, Response

from api_schemas.jobs.job import Job, JobKind, JobList, JobStatus
from services.api.context import JobId, Overseen, Owner, TheService
from services.api.errors import problem_answers
from services.api.waiting import JSON, Wait, answer_with_job
from services.jobs.store import EVERYONE

router = APIRouter(prefix="/v1", tags=["Jobs"], responses=problem_answers(401, 403, 422, 503))

_THE_JOB = {200: {"model": Job, "description": "The job."}, **problem_answers(404)}


@router.get("/jobs", responses={200: {"model": JobList, "description": "One page."}})
def list_jobs(
    service: TheService,
    overseen: Overseen,
    kind: Annotated[JobKind | None, Query(description="Only jobs of this kind.")] = None,
    status: Annotated[JobStatus | None, Query(description="Only jobs with this status.")] = None,
    limit: Annotated[int, Query(ge=1, le=1000, description="The most jobs on a page.")] = 50,
    cursor: Annotated[
        str | None,
        Query(pattern=r"^[0-9]{1,15}$", description="The `next_cursor` of the page before."),
    ] = None,
    owner: Annotated[
        str | None,
        Query(max_length=64, description="For an administrator: only this owner's jobs."),
    ] = None,
) -> Response:
    """Your jobs, newest first. An administrator gets those of every owner."""
    if owner is None or overseen in (EVERYONE, owner):
        page = service.jobs.page(overseen if owner is None else owner, limit, cursor, kind, status)
    else:
        page = JobList(jobs=[], next_cursor=None)
    return Response(
        page.model_dump_json(exclude={"jobs": {"__all__": {"result"}}}), media_type=JSON
    )


@router.get("/jobs/{id}", responses=_THE_JOB)
async def get_job(
    service: TheService, owner: Owner, overseen: Overseen, job_id: JobId, wait: Wait
) -> Response:
    """A job's status and progress. With `Prefer: wait`, its end and its result."""
    job = await to_thread.run_sync(service.jobs.get, overseen, job_id)
    return await answer_with_job(service, owner, job, wait)


@router.post("/jobs/{id}/cancel", responses=_THE_JOB)
async def cancel_job(
    service: TheService, owner: Owner, overseen: Overseen, job_id: JobId, wait: Wait
) -> Response:
    """Stop a job, and keep its best plan or its finished rows as the result.

    A queued job ends at once, a running one within about a second. An ended one stays as it is.
    """
    job = await to_thread.run_sync(service.jobs.cancel, overseen, job_id)
    return await answer_with_job(service, owner, job, wait)


@router.delete(
    "/jobs/{id}",
    status_code=204,
    response_description="It is gone.",
    responses=problem_answers(404),
)
async def delete_job(service: TheService, owner: Owner, job_id: JobId) -> None:
    """Remove a job with its input, its result and its idempotency key. A running one is stopped."""
    await to_thread.run_sync(service.jobs.delete, owner, job_id)
    service.exports.forget(job_id)
