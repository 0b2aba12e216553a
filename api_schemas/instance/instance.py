"""The planning problem, in its clean form."""

from statistics import NormalDist
from typing import Literal

from pydantic import Field

from api_schemas import limits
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

TimeUnit = Literal["day", "workday", "week", "month"]
Method = Literal["joint", "sequential", "common_schedule"]

PERIODS_PER_YEAR: dict[TimeUnit, int] = {"day": 365, "workday": 260, "week": 52, "month": 12}
DEFAULT_SERVICE_LEVEL = 0.95


class Options(InstanceModel):
    """How to solve."""

    method: Method = Field(
        default="joint",
        description="`joint`: least total cost. `sequential`: the schedule first, then the stock "
        "to fit it. `common_schedule`: each activity has one start in all types that do it.",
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


class Instance(InstanceModel):
    """Projects and the supply network behind them.

    Times are whole periods from a project's confirmation. Rates and costs are per period.
    """

    name: Label | None = Field(default=None, description="A label for the job and the plan.")
    currency: Label | None = Field(
        default=None, description="A label for all costs; nothing is converted.", examples=["EUR"]
    )
    time_unit: TimeUnit = Field(
        default="day", description="The length of a period: 365, 260, 52 or 12 make a year."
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
