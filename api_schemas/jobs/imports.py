"""What comes of importing a planner's own files."""

from pydantic import BaseModel, Field

from api_schemas.faults import Notice
from api_schemas.instance import Instance
from api_schemas.readings import TableReading


class IncompleteNeed(BaseModel):
    """An activity's need of a material that is not in the instance yet."""

    activity: str = Field(description="The activity's id.")
    quantity: float = Field(description="Units per project.")


class IncompleteMaterial(BaseModel):
    """A material that a schedule assigns, and that no file gave a lead time."""

    id: str = Field(description="The id under which a table can complete it.")
    name: str | None = Field(None, description="Its name in the schedule.")
    unit_cost: float | None = Field(None, description="Its price in the schedule.")
    needs: list[IncompleteNeed] = Field(description="The activities that take it.")


class ImportResult(BaseModel):
    """The instance that the files describe together."""

    instance: Instance = Field(description="Checked, and ready to be solved unchanged.")
    warnings: list[Notice] = Field(
        description="What was dropped, rounded or assumed, each with its file and rows."
    )
    incomplete_materials: list[IncompleteMaterial] = Field(
        default_factory=list, description="Left out of the instance until they have a lead time."
    )
    readings: list[TableReading] = Field(
        default_factory=list, description="How each table was read. A mapping corrects that."
    )
