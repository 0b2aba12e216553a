"""What a simulation reads of a plan. Every other field is ignored, so a whole plan can be sent."""

from pydantic import BaseModel, ConfigDict, Field

from api_schemas import limits
from api_schemas.instance import Instance, InstanceModel
from api_schemas.instance.fields import Id, Periods, Rows
from api_schemas.plain_schema import drop_nulls


class PlanPart(InstanceModel):
    """An object of a plan, of which only the decisions are read."""

    model_config = ConfigDict(extra="ignore")


class MaterialDecision(PlanPart):
    """How one material is stocked."""

    id: Id = Field(description="The material's id.")
    service_time: Periods = Field(description="Periods by which it is ordered before it is needed.")
    base_stock: float = Field(
        ge=0, le=limits.MAX_BASE_STOCK, description="The order-up-to level, in units."
    )
    review_period: int | None = Field(
        default=None,
        ge=1,
        le=limits.MAX_PERIODS,
        description="Periods between orders. If left out, the shortest that the instance allows.",
    )
    source: Id | None = Field(
        default=None, description="Id of its source; needed if the material lists several."
    )


class ActivityDecision(PlanPart):
    """How fast one activity is done."""

    id: Id = Field(description="The activity's id.")
    duration: Periods | None = Field(
        default=None, description="Its planned length. It may be left out beside a `mode`."
    )
    mode: int | None = Field(
        default=None,
        ge=0,
        description="Index into its `modes`. If left out, the cheapest of that `duration`.",
    )


class PlannedStart(PlanPart):
    """When one activity is planned to start."""

    id: Id = Field(description="The activity's id.")
    start: Periods = Field(description="Periods from the project's confirmation.")


class PlannedSchedule(PlanPart):
    """One type's planned starts, from which its orders are timed."""

    project_type: Id = Field(description="The project type's id.")
    activities: Rows[PlannedStart] = Field(
        default_factory=list,
        max_length=limits.MAX_ACTIVITIES,
        description="An activity that is left out is planned at its earliest start.",
    )


class PlanDecisions(PlanPart):
    """The decisions of a plan, ours or anyone's."""

    materials: Rows[MaterialDecision] = Field(
        default_factory=list, max_length=limits.MAX_MATERIALS, description="One for each material."
    )
    activities: Rows[ActivityDecision] = Field(
        default_factory=list, max_length=limits.MAX_ACTIVITIES, description="One for each activity."
    )
    schedules: Rows[PlannedSchedule] = Field(
        default_factory=list,
        max_length=limits.MAX_PROJECT_TYPES,
        description="If left out, planned starts are the earliest that the decisions allow.",
    )


class SimulationRequest(BaseModel):
    """A plan, and the instance to run it in."""

    model_config = ConfigDict(extra="forbid", json_schema_extra=drop_nulls)

    instance: Instance = Field(
        description="Its `options` give the seed, the number of projects and the time limit."
    )
    plan: PlanDecisions = Field(description="A plan as a solve returns it, or just its decisions.")
