"""A sweep's axes in a reader's words."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from api_schemas.instance import Instance
from api_schemas.sweeps.sweep import SweepAxis, Value
from services.report.wording import label, number

_TABLES = ("project_types", "materials", "activities", "resources")


class Dimension(NamedTuple):
    """An axis as it is shown."""

    position: int
    """Which index of the grid's arrays it is."""
    title: str
    op: str
    labels: list[str]
    """In the order tried, as are `numbers`."""
    numbers: NDArray[np.float64] | None
    order: NDArray[np.intp]
    """The positions of its values, ascending if they are numbers."""


def dimension(position: int, axis: SweepAxis, instance: Instance) -> Dimension:
    """The axis with a title, labels and an order to draw its values in."""
    numeric = all(type(value) in (int, float) for value in axis.values)
    numbers = np.array(axis.values, float) if numeric else None
    order = np.arange(len(axis.values)) if numbers is None else numbers.argsort(kind="stable")
    labels = [value_label(axis.op, value) for value in axis.values]
    return Dimension(position, _title(axis.path, instance), axis.op, labels, numbers, order)


def value_label(op: str, value: Value) -> str:
    """An axis's value with its operation, such as ×1.5 or +2."""
    if value is None:
        return "default"
    if isinstance(value, bool | str):
        return str(value).lower() if isinstance(value, bool) else value
    sign = "×" if op == "scale" else "+" if op == "add" and value >= 0 else ""
    return sign + number(value, 7)


def _title(path: str, instance: Instance) -> str:
    """`materials/steel/lead_time` as "Lead time of Steel"."""
    *steps, field = (
        step.replace("~1", "/").replace("~0", "~") for step in path.strip("/").split("/")
    )
    title = {"due": "due date"}.get(field, field).replace("_", " ").capitalize()
    if len(steps) < 2 or steps[0] not in _TABLES:
        return title
    table, wanted, *inner = steps
    parts = getattr(instance, table)
    if wanted == "*" and len(parts) > 1:
        title += f" of all {table.replace('_', ' ')}"
    elif wanted != "*":
        title += " of " + next((label(each) for each in parts if each.id == wanted), wanted)
    return f"{title} ({'/'.join(inner)})" if inner else title
