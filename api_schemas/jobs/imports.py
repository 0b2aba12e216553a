"""What comes of importing a planner's own files."""

from pydantic import BaseModel, Field

from api_schemas.faults import Notice
from api_schemas.instance import Instance


class ImportResult(BaseModel):
    """The instance that the files describe together."""

    instance: Instance = Field(description="Checked, and ready to be solved unchanged.")
    warnings: list[Notice] = Field(
        description="What was dropped, rounded or assumed, each with its file and rows."
    )
