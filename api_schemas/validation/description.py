"""The answer to "would this instance be accepted?"."""

from pydantic import BaseModel, Field

from api_schemas.faults import Notice
from api_schemas.validation.reading import CheckedInstance


class Size(BaseModel):
    """How large an instance is, in the terms of the limits."""

    project_types: int = Field(description="Number of project types.")
    materials: int = Field(description="Number of materials.")
    activities: int = Field(description="Number of activities.")
    resources: int = Field(description="Number of resources.")
    links: int = Field(description="Number of inputs, predecessors and needs.")
    horizon: int = Field(
        description="Periods along the longest chain, with no stock and nothing sped up."
    )
    node_periods: int = Field(
        description="The periods up to each material, and each activity of each type, summed."
    )


class Validation(BaseModel):
    """An instance that can be solved as it stands. Its limits may still prove infeasible."""

    name: str | None = Field(None, description="The instance's name.")
    size: Size = Field(description="How large it is.")
    warnings: list[Notice] = Field(description="What was rounded, and what is probably a mistake.")


def describe(checked: CheckedInstance) -> Validation:
    instance = checked.instance
    inputs = sum(len(material.inputs) for material in instance.materials)
    ties = sum(len(task.predecessors) + len(task.materials) for task in instance.activities)
    size = Size(
        project_types=len(instance.project_types),
        materials=len(instance.materials),
        activities=len(instance.activities),
        resources=len(instance.resources),
        links=inputs + ties,
        horizon=checked.horizon,
        node_periods=checked.node_periods,
    )
    return Validation(name=instance.name, size=size, warnings=checked.warnings)
