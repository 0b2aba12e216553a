"""The working calendar, which turns periods into dates and changes no plan."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from api_schemas.instance.fields import InstanceModel, Rows
from api_schemas.limits import MAX_HOLIDAYS
from api_schemas.plain_schema import unset_list

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)
"""In the order of `date.weekday()`."""

IsoDate = Annotated[str, Field(json_schema_extra={"format": "date"})]


class Calendar(InstanceModel):
    """The days and hours on which work is done."""

    workdays: Rows[Weekday] = Field(
        default_factory=lambda: list(WEEKDAYS[:5]),
        description="The days of the week that are worked. If left out, Monday to Friday.",
        json_schema_extra=unset_list,
    )
    holidays: Rows[IsoDate] = Field(
        default_factory=list,
        max_length=MAX_HOLIDAYS,
        description="Dates that are not worked, such as 2027-12-25.",
    )
    hours_per_day: float = Field(default=8, gt=0, le=24, description="Hours in a working day.")
