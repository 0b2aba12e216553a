"""Many what-if questions about one instance, and their answers."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, FiniteFloat

from api_schemas.faults import Notice
from api_schemas.instance import Instance, TimeUnit
from api_schemas.plain_schema import drop_nulls
from api_schemas.plan.costs import Cost, SimulatedCost

MAX_POINTS = 100_000
MAX_AXES = 32

Operation = Literal["set", "add", "scale"]
RowStatus = Literal["optimal", "feasible", "infeasible", "unknown", "invalid"]

# A number, a flag, a choice or null. Left open, since client generators stumble over unions.
Value = Any

Path = Annotated[
    str,
    Field(
        max_length=2000,
        description="A number, flag or option of the instance, named by ids, with `*` for all. "
        "Write `/` in an id as `~1` and `~` as `~0`. Modes and delay tiers go by position, from 0.",
        examples=["materials/steel/lead_time", "project_types/*/due", "options/method"],
    ),
]
Op = Annotated[
    Operation,
    BeforeValidator(lambda word: word.strip().lower() if isinstance(word, str) else word),
    Field(description="Replace the field, add to it, or multiply it by the value."),
]


class SweepModel(BaseModel):
    """An object of a sweep's input."""

    model_config = ConfigDict(
        extra="forbid", coerce_numbers_to_str=True, json_schema_extra=drop_nulls
    )


class ScenarioChange(SweepModel):
    """One edit of the instance."""

    path: Path
    op: Op = "set"
    value: Value = Field(description="A number, flag or choice; null restores the default.")


class Scenario(SweepModel):
    """A named set of edits."""

    name: str = Field(min_length=1, max_length=500, description="Labels its rows; unique.")
    changes: list[ScenarioChange] = Field(
        default_factory=list, description="Applied in order. None leaves the instance as it is."
    )


class Range(SweepModel):
    """Evenly spaced values."""

    start: FiniteFloat = Field(description="The first value.")
    stop: FiniteFloat = Field(description="The last value; no step goes past it.")
    step: FiniteFloat = Field(1, description="The difference between values; negative to go down.")


class Axis(SweepModel):
    """One field and the values to try for it. Give `values` or `range`."""

    path: Path
    op: Op = "set"
    values: list[Value] | None = Field(None, description="The values, one by one.")
    range: Range | None = Field(None, description="The values, evenly spaced.")


class Sweep(SweepModel):
    """Each scenario, or the instance alone, with every combination of the axes' values."""

    name: str | None = Field(None, max_length=500, description="By default the instance's name.")
    instance: Instance = Field(description="What every point starts from.")
    scenarios: list[Scenario] = Field(default_factory=list, description="Applied before the axes.")
    axes: list[Axis] = Field(
        default_factory=list,
        max_length=MAX_AXES,
        description=f"The last varies fastest. At most {MAX_POINTS:,} points in all.",
    )


class SweepAxis(BaseModel):
    """An axis with its values spelled out."""

    path: str = Field(description="The field that varies.")
    op: Op = "set"
    values: list[Value] = Field(description="In the order tried.")


class PointType(BaseModel):
    """How one type's simulated projects finished at one point. Null if none of them was drawn."""

    id: str = Field(description="The project type's id.")
    on_time: float | None = Field(None, description="The share on time; 1 if it has no due date.")
    on_time_error: float | None = Field(None, description="The standard error of that share.")
    finish_p80: int | None = Field(None, description="The finish that 80% of them keep.")
    finish_p95: int | None = Field(None, description="The finish that 95% of them keep.")


class PointSimulation(BaseModel):
    """The main figures of one point's simulation. Points with one seed meet the same draws."""

    projects: int = Field(description="Projects simulated; for materials alone, periods.")
    cost: SimulatedCost = Field(description="Mean cost per period, with its standard `error`.")
    on_time: float | None = Field(
        None, description="The lowest on-time share among the types; null if none has a due date."
    )
    on_time_error: float | None = Field(None, description="The standard error of that share.")
    target_missed: bool = Field(description="Whether a type falls short of its `on_time_target`.")
    cut_short: bool = Field(
        False,
        description="Whether `time_limit` ended the search or the simulation. The plan may then "
        "be far dearer than it need be, or the errors large.",
    )
    project_types: list[PointType] = Field(description="In the given order.")


class SweepRow(BaseModel):
    """The outcome of one point."""

    index: int = Field(description="The point's position in the sweep, from 0.")
    scenario: str | None = Field(None, description="Its scenario's name, if there are scenarios.")
    values: list[Value] = Field(description="Its value on each axis, in the order of `axes`.")
    status: RowStatus = Field(description="Its plan's status, or `invalid`: see `error`.")
    cost: Cost | None = Field(None, description="Cost per period; null when there is no plan.")
    gap: float | None = Field(None, description="(total − proved bound) / total.")
    finishes: dict[str, int] = Field(
        default_factory=dict, description="Each project type's finish, in periods, by its id."
    )
    baseline_total: float | None = Field(None, description="The sequential plan's cost per period.")
    saving_percent: float | None = Field(None, description="The saving on that, in percent of it.")
    error: str | None = Field(
        None, description="Why the point is invalid, or could not be simulated."
    )
    simulation: PointSimulation | None = Field(
        None, description="Null unless `options.simulate` is true or the method is `reliable`."
    )


class AxisEffect(BaseModel):
    """How far one axis moves the total cost when all else stays the same."""

    path: str = Field(description="The axis's path.")
    op: Op = "set"
    swing: float | None = Field(
        None,
        description="Dearest less cheapest total along this axis, per period, averaged over the "
        "scenarios and the other axes' values. Null if no two plans differ in this axis alone.",
    )
    largest_swing: float | None = Field(None, description="The largest of those differences.")
    cheapest_value: Value = Field(None, description="The axis's value at its cheap end.")
    dearest_value: Value = Field(None, description="The axis's value at its dear end.")


class SweepSummary(BaseModel):
    """What stands out among the rows. Of equal rows the first is named."""

    rows: int = Field(description="Rows in all; fewer than `points` if the sweep was stopped.")
    statuses: dict[str, int] = Field(description="How many rows have each status.")
    cheapest: SweepRow | None = Field(None, description="The row with the least total cost.")
    dearest: SweepRow | None = Field(None, description="The row with the greatest total cost.")
    largest_saving: SweepRow | None = Field(
        None, description="The row with the greatest `saving_percent`."
    )
    cheapest_simulated: SweepRow | None = Field(
        None, description="Of the rows that miss no target, that with the least simulated cost."
    )
    most_on_time: SweepRow | None = Field(
        None, description="The row with the greatest simulated `on_time`."
    )
    axes: list[AxisEffect] = Field(description="One for each axis, in the same order.")

    @property
    def has_simulations(self) -> bool:
        """Whether any row was simulated: one that misses a target has an on-time share."""
        return bool(self.cheapest_simulated or self.most_on_time)


class SweepResult(BaseModel):
    """A row for each point that was solved, in the order of their indexes."""

    name: str | None = Field(None, description="The sweep's name.")
    currency: str | None = Field(None, description="The instance's currency.")
    time_unit: TimeUnit = Field("day", description="The length of a period.")
    points: int = Field(description="How many points the sweep has.")
    warnings: list[Notice] = Field(default_factory=list, description="What deserves a look.")
    summary: SweepSummary = Field(description="Of all rows, not only this page.")
    axes: list[SweepAxis] = Field(description="What the rows' `values` mean.")
    next_offset: int | None = Field(
        None, description="The `offset` of the next page; null on the last, or if not paged."
    )
    rows: list[SweepRow] = Field(default_factory=list, description="All rows, or one page.")
