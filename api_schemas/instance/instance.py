"""The planning problem, in its clean form."""

from statistics import NormalDist
from typing import Literal, Self

from pydantic import (
    Field,
    SerializationInfo,
    SerializerFunctionWrapHandler,
    model_serializer,
    model_validator,
)

from api_schemas import limits
from api_schemas.instance.calendar import Calendar
from api_schemas.instance.fields import (
    InstanceModel,
    Label,
    Metadata,
    Rows,
    SafetyFactor,
    ServiceLevel,
)
from api_schemas.instance.materials import Material
from api_schemas.instance.projects import (
    Activity,
    ProjectType,
    Resource,
)
from api_schemas.plain_schema import hide_default

TimeUnit = Literal["day", "workday", "week", "month", "hour"]
Method = Literal["joint", "sequential", "common_schedule", "reliable"]

PERIODS_PER_YEAR: dict[TimeUnit, int] = {
    "day": 365,
    "workday": 260,
    "week": 52,
    "month": 12,
    "hour": 2080,
}
DEFAULT_SERVICE_LEVEL = 0.95


class Options(InstanceModel):
    """How to solve."""

    method: Method = Field(
        default="joint",
        description="`joint`: least total cost. `sequential`: the schedule first, then the stock "
        "to fit it. `common_schedule`: each activity has one start in all types that do it. "
        "`reliable`: least simulated cost that meets every `on_time_target`. If left out, "
        "`reliable` when a type has a target, and otherwise `joint`.",
        # A generated client would send a published default, and so never get `reliable`.
        json_schema_extra=hide_default,
    )
    time_limit: float = Field(
        default=60,
        gt=0,
        le=limits.MAX_TIME_LIMIT_SECONDS,
        description="Seconds after which the best plan so far is returned.",
    )
    gap: float = Field(
        default=1e-4,
        ge=0,
        le=1,
        description="A plan is optimal once it is proved within this share of the least cost.",
    )
    baseline: bool = Field(
        default=True, description="Also find the sequential plan, and report the saving over it."
    )
    simulate: bool | None = Field(
        default=None,
        description="Also run the plan against random demand and durations. If left out, true for "
        "a solve with activities, and false for materials alone and for a sweep's points.",
    )
    simulated_projects: int | None = Field(
        default=None,
        ge=1,
        le=limits.MAX_SIMULATED_PROJECTS,
        description="About how many projects to simulate; for materials alone, periods. If left "
        "out, enough for an error under 0.01 in each on-time share, within a fixed amount of work.",
    )
    seed: int = Field(
        default=0, ge=0, le=limits.MAX_SEED, description="The same seed gives the same draws."
    )


class Instance(InstanceModel):
    """Projects and the supply network behind them.

    Times are whole periods from a project's confirmation. Rates and costs are per period.
    """

    name: Label | None = Field(default=None, description="A label for the job and the plan.")
    currency: Label | None = Field(
        default=None, description="A label for all costs; nothing is converted.", examples=["EUR"]
    )
    time_unit: TimeUnit = Field(
        default="day", description="The length of a period: 365, 260, 52, 12 or 2,080 make a year."
    )
    calendar: Calendar | None = Field(
        default=None, description="The working days, for giving a plan dates. It changes no plan."
    )
    service_level: ServiceLevel | None = Field(
        default=None,
        description="Chance that stock covers demand over the net lead time. 0.95 if neither "
        "this nor `safety_factor` is given.",
        examples=[0.95],
    )
    safety_factor: SafetyFactor | None = Field(
        default=None,
        description="Standard deviations of demand that stock covers, in place of `service_level`.",
    )
    annual_holding_rate: float | None = Field(
        default=None,
        ge=0,
        le=100,
        description="Yearly cost of holding a unit, as a share of its `unit_cost`: 0.25 is 25%.",
        examples=[0.25],
    )
    project_types: Rows[ProjectType] = Field(
        default_factory=list,
        max_length=limits.MAX_PROJECT_TYPES,
        description="The kinds of project. Activities need at least one.",
    )
    materials: Rows[Material] = Field(
        default_factory=list, max_length=limits.MAX_MATERIALS, description="The supply network."
    )
    activities: Rows[Activity] = Field(
        default_factory=list, max_length=limits.MAX_ACTIVITIES, description="The project network."
    )
    resources: Rows[Resource] = Field(
        default_factory=list,
        max_length=limits.MAX_RESOURCES,
        description="What the activities of one project compete for.",
    )
    options: Options = Field(default_factory=Options, description="The method and its limits.")
    metadata: Metadata | None = Field(default=None, description="Yours; returned unchanged.")

    @model_validator(mode="after")
    def _default_the_method(self) -> Self:
        """Write the default in, so that a dump keeps it, but leave it marked as not given."""
        if "method" not in self.options.model_fields_set:
            has_target = any(kind.on_time_target for kind in self.project_types)
            method = "reliable" if has_target else "joint"
            if method != self.options.method:
                self.options = self.options.model_copy(update={"method": method})
                self.options.model_fields_set.discard("method")
        return self

    # With a return type, the schema of a dump would be that type's and not the model's.
    @model_serializer(mode="wrap")
    def _keep_the_method(self, dump: SerializerFunctionWrapHandler, info: SerializationInfo):  # type: ignore[no-untyped-def]
        """A `joint` that was asked for is no default: left out, a target makes it `reliable`."""
        document = dump(self)
        is_whole = info.include is None and info.exclude is None
        if info.exclude_defaults and is_whole and "method" in self.options.model_fields_set:
            document.setdefault("options", {})["method"] = self.options.method
        return document


def is_simulated(instance: Instance) -> bool:
    """Whether a solve of the instance also simulates its plan. `reliable` always does."""
    options = instance.options
    by_default = bool(instance.activities)
    return options.method == "reliable" or (
        by_default if options.simulate is None else options.simulate
    )


def safety_factor_of(material: Material, instance: Instance) -> float:
    """The material's z: by its own factor or level, or else by the instance's."""
    for owner in (material, instance):
        if owner.safety_factor is not None:
            return owner.safety_factor
        if owner.service_level is not None:
            return NormalDist().inv_cdf(owner.service_level)
    return NormalDist().inv_cdf(DEFAULT_SERVICE_LEVEL)


def holding_rate(annual_holding_rate: float, time_unit: TimeUnit) -> float:
    """The cost of holding for one period, as a share of a unit's value."""
    return annual_holding_rate / PERIODS_PER_YEAR[time_unit]


def holding_cost_of(material: Material, instance: Instance) -> float:
    """The material's h, per unit per period: as given, or from its `unit_cost`."""
    if material.holding_cost is not None:
        return material.holding_cost
    rate = holding_rate(instance.annual_holding_rate or 0, instance.time_unit)
    return (material.unit_cost or 0) * rate
