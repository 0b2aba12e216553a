"""Shapes of answers that only the HTTP API has."""

from typing import Literal

from pydantic import BaseModel, Field

from api_schemas.jobs.imports import ImportResult
from api_schemas.jobs.job import Job
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.sweep import SweepResult

# These three give generated clients a typed `result`. They are never instantiated.


class SolveJob(Job):
    """A solve, with its plan once it has ended."""

    result: Plan | None = Field(None, description="Only with status 200; null if there is none.")  # type: ignore[assignment]


class SweepJob(Job):
    """A sweep, with its rows once it has ended."""

    result: SweepResult | None = Field(
        None, description="Only with status 200; null if there is none."
    )  # type: ignore[assignment]


class ImportJob(Job):
    """An import, with its instance once it has ended."""

    result: ImportResult | None = Field(
        None, description="Only with status 200; null if there is none."
    )  # type: ignore[assignment]


class Example(BaseModel):
    """An instance that ships with the service."""

    name: str = Field(description="Names it in `/v1/examples/{name}`.")
    title: str = Field(description="The instance's own `name`.")
    url: str = Field(description="Path of the instance.")


class ExampleList(BaseModel):
    """The examples."""

    examples: list[Example] = Field(description="Each can be posted to `/v1/solves` unchanged.")


class Health(BaseModel):
    """All is well."""

    status: Literal["ok"] = Field(description="Always `ok`; trouble is a 503.")
