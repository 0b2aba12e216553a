"""The kinds of cost. A field's title is its label in the terminal and in reports."""

from typing import Any

from pydantic import BaseModel, Field


class Cost(BaseModel):
    """Cost per period, by kind."""

    total: float = Field(description="Sum of the kinds, per period.")
    annual_total: float = Field(description="The total times the periods in a year.")
    safety_stock: float = Field(
        title="Safety stock", description="Holding safety stock, per period."
    )
    cycle_stock: float = Field(
        title="Cycle stock", description="Holding stock between orders, per period."
    )
    ordering: float = Field(title="Ordering", description="Placing orders, per period.")
    direct: float = Field(
        title="Activities", description="Doing the activities, crashing included, per period."
    )
    indirect: float = Field(title="Indirect cost", description="Keeping projects open, per period.")
    penalty: float = Field(title="Delay penalties", description="Finishing late, per period.")
    purchasing: float = Field(
        0, title="Dearer sources", description="The chosen sources' `extra_cost`, per period."
    )


def _as_in_cost(name: str) -> Any:
    same = Cost.model_fields[name]
    return Field(title=same.title, description=same.description)


class SimulatedCost(BaseModel):
    """Mean cost per period in a simulation, by kind."""

    total: float = _as_in_cost("total")
    annual_total: float = _as_in_cost("annual_total")
    error: float = Field(description="The standard error of the total.")
    holding: float = Field(
        title="Holding", description="All units, from their arrival until their use, per period."
    )
    ordering: float = _as_in_cost("ordering")
    purchasing: float = _as_in_cost("purchasing")
    direct: float = _as_in_cost("direct")
    indirect: float = _as_in_cost("indirect")
    penalty: float = _as_in_cost("penalty")


def cost_kinds(model: type[BaseModel]) -> dict[str, str]:
    """The label of each field of `model` that adds to its total."""
    return {name: field.title for name, field in model.model_fields.items() if field.title}


COST_KINDS = cost_kinds(Cost)
SIMULATED_COST_KINDS = cost_kinds(SimulatedCost)
