"""Shapes of answers that only the HTTP API has."""

from typing import Any, Literal

from pydantic import BaseModel, Field, create_model

from api_schemas.jobs.job import Job
from services.kinds import AnyKind


def job_model(kind: AnyKind) -> type[Job]:
    """A job of one kind, so that generated clients get a typed `result`. Never instantiated."""
    result: Any = kind.result | None
    about = "Only with status 200; null if there is none."
    return create_model(
        f"{kind.name.capitalize()}Job",
        __base__=Job,
        __doc__=f"A job of the kind `{kind.name}`, with its result once it has ended.",
        result=(result, Field(None, description=about)),
    )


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
