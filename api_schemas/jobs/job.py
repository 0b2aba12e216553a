"""A piece of accepted work, as its owner sees it."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, Field

from api_schemas.jobs.problem import Problem
from api_schemas.plan.plan import PlanStatus, SolveProgress

JobKind = Literal["solve", "sweep", "import", "estimate", "simulation"]
JobStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]


class JobProgress(SolveProgress):
    """How far a job has come: a sweep counts points, a solve reports its best cost and bound."""

    done: int | None = Field(None, description="Points of a sweep that have a row.")
    total: int | None = Field(None, description="Points of a sweep in all.")


class Webhook(BaseModel):
    """The call that announces a job's end."""

    url: str = Field(description="The `callback_url` of the submission.")
    status: Literal["pending", "delivered", "failed"] = Field(
        description="`pending` until the receiver answers 2xx or the retries run out."
    )
    attempts: int = Field(description="Calls made so far.")
    last_error: str | None = Field(None, description="Why the latest call failed, if it did.")
    next_attempt_at: datetime | None = Field(None, description="When the next call is due.")


class Job(BaseModel):
    """A solve, a sweep or an import."""

    id: str = Field(description="Names the job in `/v1/jobs/{id}`.")
    kind: JobKind = Field(description="What was submitted.")
    name: str | None = Field(description="The instance's name, or the imported files' names.")
    owner: str | None = Field(None, description="The name of its key; null without keys.")
    priority: int = Field(0, description="Among its owner's waiting jobs, higher ones start first.")
    status: JobStatus = Field(
        description="`succeeded`, `failed` and `cancelled` are final. Proving an instance "
        "infeasible is a success."
    )
    outcome: PlanStatus | None = Field(
        None, description="The `status` of a solve's plan, once it has one as its result."
    )
    queue_position: int | None = Field(
        None,
        description="While it is queued: 1 if it starts next. Owners take turns, so later jobs of "
        "other owners can pass it.",
    )
    waiting_for: Literal["slot", "compiler", "worker"] | None = Field(
        None,
        description="While it is queued. `slot`: its turn. `compiler`: the workers are loading "
        "the solver, which after an installation means compiling it. `worker`: none is running.",
    )
    created_at: datetime = Field(description="When it was accepted.")
    started_at: datetime | None = Field(description="When a worker first took it.")
    finished_at: datetime | None = Field(description="When it ended.")
    expires_at: datetime = Field(
        description="When it and its data are removed. Until the job ends, the earliest such time."
    )
    attempts: int = Field(
        description="Times a worker has started it; for a sweep, the most for any one chunk."
    )
    progress: JobProgress | None = Field(description="Null until there is any to report.")
    error: Problem | None = Field(description="Why it failed. It may have a result all the same.")
    result_url: str | None = Field(description="Path of its result; null while there is none.")
    webhook: Webhook | None = Field(None, description="Null without a `callback_url`.")
    result: dict[str, Any] | None = Field(
        None,
        description="Only in an answer to `Prefer: wait`, once the job has ended: what "
        "`result_url` would give.",
    )

    @property
    def ended(self) -> bool:
        """Whether its status is final."""
        return self.status not in ("queued", "running")


class JobList(BaseModel):
    """One page of jobs, newest first."""

    jobs: list[Job] = Field(description="The jobs, without their results.")
    next_cursor: str | None = Field(description="Send as `cursor` for more; null on the last page.")
