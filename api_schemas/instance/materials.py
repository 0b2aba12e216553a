"""The supply side of an instance."""

from pydantic import Field

from api_schemas.instance.fields import (
    Id,
    InstanceModel,
    Label,
    Metadata,
    Number,
    Periods,
    Rows,
    SafetyFactor,
    ServiceLevel,
)
from api_schemas.limits import MAX_PERIODS


class Input(InstanceModel):
    """A line of a bill of materials."""

    material: Id = Field(description="Id of the material that goes in.")
    quantity: Number = Field(default=1, description="Units of it in one unit of the parent.")
    transit_time: Periods = Field(default=0, description="Periods to bring it to the parent.")


class ExternalDemand(InstanceModel):
    """Demand from outside the projects, such as spare parts."""

    mean: Number = Field(description="Units per period.")
    std: Number = Field(description="Standard deviation of one period's demand, in units.")


class Material(InstanceModel):
    """Something bought or made. Give `holding_cost` or `unit_cost`."""

    id: Id = Field(description="Unique among the materials.", examples=["steel"])
    name: Label | None = Field(default=None, description="A label, returned in the plan.")
    lead_time: Periods = Field(
        description="Periods to make or get it, once its inputs are there.", examples=[10]
    )
    holding_cost: Number | None = Field(
        default=None, description="Cost of keeping one unit for one period.", examples=[20]
    )
    unit_cost: Number | None = Field(
        default=None,
        description="Full value of one unit, inputs included; needs `annual_holding_rate`.",
    )
    inputs: Rows[Input] = Field(
        default_factory=list, description="What it is made from. No cycles."
    )
    inbound_service_time: Periods = Field(
        default=0, description="Periods that an outside supplier quotes before `lead_time` begins."
    )
    min_service_time: Periods = Field(
        default=0, description="The shortest service time the plan may choose, in periods."
    )
    max_service_time: Periods | None = Field(
        default=None,
        description="The longest service time the plan may choose, in periods; also the "
        "promise to external demand. No limit if left out.",
    )
    lead_time_std: float = Field(
        default=0, ge=0, le=MAX_PERIODS, description="Standard deviation of the lead time, periods."
    )
    stockable: bool = Field(default=True, description="False if it is only ever made to order.")
    external_demand: ExternalDemand | None = Field(
        default=None, description="Demand that does not come from the projects."
    )
    demand_std: Number | None = Field(
        default=None,
        description="Standard deviation of one period's demand, in units, in place of the "
        "pooled one. Its inputs are not affected.",
    )
    service_level: ServiceLevel | None = Field(
        default=None, description="Its own service level, in place of the instance's."
    )
    safety_factor: SafetyFactor | None = Field(
        default=None, description="Its own safety factor, in place of any service level."
    )
    order_cost: Number = Field(
        default=0, description="Cost of one order. With it the plan chooses the review period."
    )
    min_order_quantity: Number = Field(
        default=0, description="Units that mean demand between two orders must reach."
    )
    review_period: int | None = Field(
        default=None, ge=1, le=MAX_PERIODS, description="Periods between orders, if that is fixed."
    )
    metadata: Metadata | None = Field(default=None, description="Yours; returned unchanged.")
