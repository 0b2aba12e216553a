"""The kinds of value that an instance is made of, with their bounds."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field

from api_schemas import limits
from api_schemas.plain_schema import drop_nulls

Item = TypeVar("Item")

Id = Annotated[str, Field(min_length=1, max_length=limits.MAX_ID_LENGTH)]
Label = Annotated[str, Field(max_length=limits.MAX_NAME_LENGTH)]
Periods = Annotated[int, Field(ge=0, le=limits.MAX_PERIODS)]
UnroundedPeriods = Annotated[float, Field(ge=0, le=limits.MAX_PERIODS)]
Number = Annotated[float, Field(ge=0, le=limits.MAX_NUMBER)]
ResourceAmount = Annotated[float, Field(ge=0, le=limits.MAX_RESOURCE_AMOUNT)]
ServiceLevel = Annotated[float, Field(ge=0.5, lt=1)]
SafetyFactor = Annotated[float, Field(ge=0, le=100)]
Metadata = dict[str, Any]

# The first bad item ends the fast reading; the lenient reader then finds all the others.
Rows = Annotated[list[Item], Field(fail_fast=True)]
TypeIds = Annotated[Rows[Id], Field(min_length=1, max_length=limits.MAX_PROJECT_TYPES)]


class InstanceModel(BaseModel):
    """An object of an instance."""

    model_config = ConfigDict(
        extra="forbid",
        allow_inf_nan=False,
        json_schema_extra=drop_nulls,
    )
