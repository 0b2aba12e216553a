"""A sweep's axes as they are drawn."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from api_schemas.instance import Instance
from api_schemas.sweeps.edits import EditedInstance, is_number
from api_schemas.sweeps.paths import PathFinder
from api_schemas.sweeps.sweep import SweepAxis, Value
from services.report.content.points import value_label
from services.report.places import path_in_words


class Dimension(NamedTuple):
    """An axis as it is shown."""

    position: int
    """Which index of the grid's arrays it is."""
    title: str
    path: str
    op: str
    labels: list[str]
    """In the order tried, as are `numbers`."""
    numbers: NDArray[np.float64] | None
    order: NDArray[np.intp]
    """The positions of its values, ascending if they are numbers."""
    own: Value
    """The value that leaves the instance as it is. None if there is no one such value."""
    today: int | None
    """The position of that value, if it was tried."""

    def resting_rank(self) -> int:
        """Where in `order` to hold the axis: at the instance's value, nearest it, or midway."""
        if self.today is not None:
            return int(np.flatnonzero(self.order == self.today)[0])
        if self.numbers is not None and is_number(self.own):
            return int(np.abs(self.numbers[self.order] - self.own).argmin())
        return (len(self.order) - 1) // 2


def dimension(position: int, axis: SweepAxis, instance: Instance) -> Dimension:
    """The axis with a title, labels, an order to draw its values in, and today's value."""
    numbers = np.array(axis.values, float) if all(map(is_number, axis.values)) else None
    own = _own_value(axis, instance)
    return Dimension(
        position=position,
        title=path_in_words(axis.path, instance),
        path=axis.path,
        op=axis.op,
        labels=[value_label(axis, value) for value in axis.values],
        numbers=numbers,
        order=np.arange(len(axis.values)) if numbers is None else numbers.argsort(kind="stable"),
        own=own,
        today=axis.values.index(own) if own is not None and own in axis.values else None,
    )


def _own_value(axis: SweepAxis, instance: Instance) -> Value:
    if axis.op != "set":
        return 1 if axis.op == "scale" else 0
    target, unedited = PathFinder(instance).find(axis.path), EditedInstance(instance)
    values = {unedited.in_effect(place, target.field) for place in target.places}
    return values.pop() if len(values) == 1 else None
