"""The supply side of an instance."""

from collections.abc import Sequence
from typing import Protocol, cast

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
    UnroundedPeriods,
)
from api_schemas.limits import MAX_NUMBER, MAX_PERIODS, MAX_SOURCES

INHERITED_BY_SOURCES = ("lead_time_std", "order_cost", "min_order_quantity")
"""The fields of a source that default to its material's."""


class Input(InstanceModel):
    """A line of a bill of materials."""

    material: Id = Field(description="Id of the material that goes in.")
    quantity: Number = Field(default=1, description="Units of it in one unit of the parent.")
    transit_time: Periods = Field(default=0, description="Periods to bring it to the parent.")


class ExternalDemand(InstanceModel):
    """Demand from outside the projects, such as spare parts."""

    mean: Number = Field(description="Units per period.")
    std: Number = Field(description="Standard deviation of one period's demand, in units.")


class Source(InstanceModel):
    """A supplier of a material, or a way to ship it. The plan takes one for each material."""

    id: Id = Field(description="Unique among the material's sources.", examples=["local"])
    name: Label | None = Field(default=None, description="A label, shown in reports.")
    lead_time: Periods = Field(description="Periods to get it from here.", examples=[4])
    lead_time_std: UnroundedPeriods | None = Field(
        default=None, description="Standard deviation of that. If left out, the material's."
    )
    extra_cost: Number = Field(default=0, description="What a unit costs more from here.")
    order_cost: Number | None = Field(
        default=None, description="Cost of one order. If left out, the material's."
    )
    min_order_quantity: Number | None = Field(
        default=None, description="Its least mean order, in units. If left out, the material's."
    )


class Material(InstanceModel):
    """Something bought or made. Give `lead_time` or `sources`; `holding_cost` or `unit_cost`."""

    id: Id = Field(description="Unique among the materials.", examples=["steel"])
    name: Label | None = Field(default=None, description="A label, returned in the plan.")
    lead_time: Periods | None = Field(
        default=None,
        description="Periods to make or get it, once its inputs are there.",
        examples=[10],
    )
    sources: Rows[Source] = Field(
        default_factory=list,
        max_length=MAX_SOURCES,
        description="Suppliers to choose from, in place of `lead_time`.",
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
    lead_time_std: UnroundedPeriods = Field(
        default=0, description="Standard deviation of the lead time, periods."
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
    stock_multiple: float | None = Field(
        default=None,
        gt=0,
        le=MAX_NUMBER,
        description="The method `reliable` keeps its base stock a multiple of this. If left out, "
        "1 when every quantity used of it is whole, and otherwise any amount.",
    )
    current_base_stock: Number | None = Field(
        default=None, description="The order-up-to level in force today, to compare the plan with."
    )
    metadata: Metadata | None = Field(default=None, description="Yours; returned unchanged.")


class Terms(Protocol):
    """The terms on which a material can be had, with no figure left open."""

    lead_time: int
    lead_time_std: float
    order_cost: float
    min_order_quantity: float


def terms_of(material: Material) -> Sequence[Terms]:
    """The terms of each source of a checked material, or its own if it lists none."""
    if not material.sources:
        return [cast(Terms, material)]
    inherited = {name: getattr(material, name) for name in INHERITED_BY_SOURCES}
    filled = [inherited | source.model_dump(exclude_none=True) for source in material.sources]
    return [cast(Terms, Source.model_construct(**fields)) for fields in filled]


def lead_time_of(material: Material, source: str | None) -> int:
    """The lead time from the source with that id, or the material's own if it lists none."""
    chosen = (each.lead_time for each in material.sources if each.id == source)
    return next(chosen, material.lead_time or 0)
