"""The project side of an instance."""

from typing import Literal

from pydantic import Field

from api_schemas.instance.fields import (
    Id,
    InstanceModel,
    Label,
    Metadata,
    Number,
    Periods,
    ResourceAmount,
    Rows,
    TypeIds,
    UnroundedPeriods,
)
from api_schemas.limits import MAX_DELAY_TIERS, MAX_MODES, MAX_PERIODS

LinkType = Literal["FS", "SS", "FF", "SF"]


class DelayTier(InstanceModel):
    """A change of the penalty rate once a project is this late."""

    after: Periods = Field(description="Periods late from which this rate holds.")
    penalty: Number = Field(description="Cost per project of each further period; 0 is a cap.")


class ProjectType(InstanceModel):
    """A kind of project that is ordered again and again."""

    id: Id = Field(description="Unique among the project types.", examples=["standard"])
    name: Label | None = Field(default=None, description="A label, returned in the plan.")
    rate: Number = Field(description="Mean number of projects confirmed per period.", examples=[1])
    variance: Number | None = Field(
        default=None, description="Variance of that number. If left out, `rate` (Poisson)."
    )
    due: Periods | None = Field(
        default=None, description="Periods from confirmation to the promised finish.", examples=[18]
    )
    delay_penalty: Number = Field(
        default=0, description="Cost per project for each period past `due`.", examples=[40]
    )
    delay_tiers: Rows[DelayTier] = Field(
        default_factory=list, max_length=MAX_DELAY_TIERS, description="Rates for longer delays."
    )
    deadline: Periods | None = Field(
        default=None, description="The latest finish allowed, in periods from confirmation."
    )
    indirect_cost: Number = Field(
        default=0, description="Cost per project for each period from confirmation to finish."
    )
    on_time_target: float | None = Field(
        default=None,
        gt=0,
        lt=1,
        description="The share of its projects that must finish by `due`, or by `deadline` if it "
        "has no `due`. It makes `reliable` the default method.",
    )
    metadata: Metadata | None = Field(default=None, description="Yours; returned unchanged.")


class Resource(InstanceModel):
    """A crew or machine of which each project has its own."""

    id: Id = Field(description="Unique among the resources.", examples=["crane"])
    name: Label | None = Field(default=None, description="A label, returned in the plan.")
    capacity: ResourceAmount = Field(
        description="What one project has in every period, to three decimals.", examples=[1]
    )


class ResourceUse(InstanceModel):
    """A resource that is held from start to finish."""

    resource: Id = Field(description="Id of the resource.")
    amount: ResourceAmount = Field(default=1, description="How much of it, to three decimals.")


class Mode(InstanceModel):
    """One way to do an activity."""

    name: Label | None = Field(default=None, description="A label, shown in reports.")
    duration: Periods = Field(description="Its length this way, in periods.")
    cost: Number = Field(default=0, description="Its cost per project this way.")
    resources: Rows[ResourceUse] | None = Field(
        default=None,
        description="In place of the activity's resources; an empty list means none at all.",
    )


class Link(InstanceModel):
    """A precedence between two activities."""

    activity: Id = Field(description="Id of the predecessor.")
    type: LinkType = Field(
        default="FS",
        description="Which ends are tied: the predecessor's Start or Finish, then this one's.",
    )
    lag: int = Field(
        default=0,
        ge=-MAX_PERIODS,
        le=MAX_PERIODS,
        description="Least periods between those ends; negative for an overlap.",
    )


class Need(InstanceModel):
    """A material that must be on site before an activity starts."""

    material: Id = Field(description="Id of the material.")
    quantity: Number = Field(default=1, description="Units per project.")
    project_types: TypeIds | None = Field(
        default=None, description="Ids of the types that need it. If left out, all."
    )


class Activity(InstanceModel):
    """A piece of work in a project. Give `duration` or `modes`."""

    id: Id = Field(description="Unique among the activities.", examples=["frame"])
    name: Label | None = Field(default=None, description="A label, returned in the plan.")
    duration: Periods | None = Field(
        default=None, description="Normal length, in periods.", examples=[12]
    )
    cost: Number = Field(default=0, description="Cost per project at the normal length.")
    min_duration: Periods | None = Field(
        default=None, description="Shortest length, in periods. If left out, `duration`."
    )
    crash_cost: Number = Field(default=0, description="Extra cost per project per period saved.")
    modes: Rows[Mode] = Field(
        default_factory=list,
        max_length=MAX_MODES,
        description="Ways to do it, in place of `duration`, `cost`, `min_duration`, `crash_cost`.",
    )
    optimistic_duration: UnroundedPeriods | None = Field(
        default=None,
        description="The least that it may take when planned at its normal length, which is "
        "`duration` or the longest mode. If left out, that length.",
    )
    pessimistic_duration: UnroundedPeriods | None = Field(
        default=None, description="The most that it may then take. If left out, the normal length."
    )
    predecessors: Rows[Link] = Field(
        default_factory=list, description="What it must wait for. No cycles."
    )
    earliest_start: Periods = Field(
        default=0, description="Periods from confirmation before which it cannot start."
    )
    deadline: Periods | None = Field(
        default=None, description="Its latest finish, in periods from confirmation, in every type."
    )
    materials: Rows[Need] = Field(default_factory=list, description="What it needs to start.")
    resources: Rows[ResourceUse] = Field(default_factory=list, description="What it holds.")
    project_types: TypeIds | None = Field(
        default=None, description="Ids of the types that do it. If left out, all."
    )
    metadata: Metadata | None = Field(default=None, description="Yours; returned unchanged.")


def normal_duration(activity: Activity) -> int:
    """An activity's length when nothing is sped up: its `duration`, or its longest mode."""
    return max((mode.duration for mode in activity.modes), default=activity.duration or 0)


def promised_finish(project_type: ProjectType) -> int | None:
    """The latest finish that counts as on time: `due`, or else `deadline`."""
    return project_type.deadline if project_type.due is None else project_type.due
