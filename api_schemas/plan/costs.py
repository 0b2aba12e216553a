"""The kinds of cost. A field's title is its label in the terminal and in reports."""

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


def cost_kinds(model: type[BaseModel]) -> dict[str, str]:
    """The label of each field of `model` that adds to its total."""
    return {name: field.title for name, field in model.model_fields.items() if field.title}


COST_KINDS = cost_kinds(Cost)
