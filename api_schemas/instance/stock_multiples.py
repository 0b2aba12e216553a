"""The steps in which each material can be stocked."""

from api_schemas.instance.instance import Instance


def stock_multiples(instance: Instance) -> dict[str, float | None]:
    """By material id: its `stock_multiple`, else 1 if it is used in whole units, else None."""
    needs = (need for activity in instance.activities for need in activity.materials)
    inputs = (line for material in instance.materials for line in material.inputs)
    divided = {need.material for need in needs if need.quantity % 1}
    divided |= {line.material for line in inputs if line.quantity % 1}
    return {
        material.id: material.stock_multiple or (None if material.id in divided else 1.0)
        for material in instance.materials
    }
