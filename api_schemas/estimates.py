"""Lead times, rates and durations as estimated from a company's own records."""

from typing import Literal

from pydantic import BaseModel, Field

from api_schemas.faults import Notice
from api_schemas.instance import Instance, TimeUnit

Lender = Literal["supplier", "file", "poisson"]
DateOrder = Literal["dmy", "mdy"]

ANY_HISTORY = "History"
"""In a mapping, as its `table`: whichever table of history has its headers."""


class Estimate(BaseModel):
    """What every estimate says of its own footing."""

    rows: int = Field(description="How many rows of its own it rests on.")
    borrowed_from: Lender | None = Field(
        description="Where those are few, what it leans on: the supplier's rows, the whole "
        "file's, or the variance of independent arrivals. Null if on nothing."
    )


class LeadTimeEstimate(Estimate):
    """How long an item takes from a supplier, in periods."""

    item: str | None = Field(description="As the file names it; null for all of a supplier's.")
    supplier: str | None = Field(description="As the file names it; null if it names none.")
    lead_time: float = Field(description="The mean time from order to receipt.")
    lead_time_error: float = Field(description="The standard error of that mean.")
    lead_time_std: float = Field(description="The standard deviation of one order's time.")


class RateEstimate(Estimate):
    """How often projects of a type are confirmed."""

    project_type: str | None = Field(description="As the file names it; null if it names none.")
    rate: float = Field(description="Mean confirmations per period.")
    rate_error: float = Field(description="The standard error of that mean.")
    variance: float = Field(description="The variance of one period's confirmations.")


class DurationEstimate(Estimate):
    """Three points that give an activity the mean and the spread of its actual durations."""

    activity: str | None = Field(description="As the file names it; null for all activities.")
    duration: float = Field(description="Its median planned length, in periods.")
    optimistic_duration: float = Field(description="The least that it takes when planned so.")
    pessimistic_duration: float = Field(description="The most that it takes when planned so.")
    ratio: float = Field(description="The mean of actual over planned.")
    ratio_std: float = Field(description="The standard deviation of actual over planned.")


class RowsLeftOut(BaseModel):
    """Rows that were not used, for one reason."""

    reason: str = Field(description="Why, in words.")
    rows: list[int] = Field(description="All of them, from 1 as a spreadsheet shows them.")


class HistoryReading(BaseModel):
    """How one sheet or CSV file of history was read."""

    file: str = Field(description="The file's name.")
    sheet: str | None = Field(description="The sheet's name, in a workbook.")
    table: str = Field(description="`Purchases`, `Confirmations` or `Durations`.")
    columns: dict[str, str] = Field(description="By field: the header of its column.")
    used: int = Field(description="How many rows were used.")
    left_out: list[RowsLeftOut] = Field(description="The other rows.")


class Estimates(BaseModel):
    """What the history says, and the instance with that put in."""

    time_unit: TimeUnit = Field(description="The length of a period.")
    lead_times: list[LeadTimeEstimate] = Field(description="By item and supplier.")
    suppliers: list[LeadTimeEstimate] = Field(description="By supplier, over all its items.")
    rates: list[RateEstimate] = Field(description="By project type.")
    durations: list[DurationEstimate] = Field(description="For all activities, then for each.")
    readings: list[HistoryReading] = Field(description="One for each table of history.")
    warnings: list[Notice] = Field(description="What deserves a look.")
    instance: Instance | None = Field(
        None, description="If one was sent along: with the estimates in place of its own figures."
    )
