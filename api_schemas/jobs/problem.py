"""How the service says that something went wrong (RFC 9457)."""

from pydantic import BaseModel, Field

from api_schemas.faults import Fault
from api_schemas.readings import TableReading

PROBLEM_MEDIA_TYPE = "application/problem+json"


class Problem(BaseModel):
    """Why a request was refused, or why a job failed."""

    type: str = Field(
        description="Stable name of the kind of problem; branch on this.",
        examples=["urn:pdsc:problem:invalid-input"],
    )
    title: str = Field(description="The kind of problem, in words.")
    status: int = Field(description="The HTTP status that goes with it.")
    detail: str = Field(description="What happened this time, and what to do about it.")
    errors: list[Fault] = Field(
        default_factory=list, description="For invalid input: every fault, with its place."
    )
    readings: list[TableReading] = Field(
        default_factory=list,
        exclude_if=lambda readings: not readings,
        description="For a refused import: how it read each table.",
    )
