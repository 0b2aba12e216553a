"""What a simulation needs of an instance, whatever the plan."""

from typing import NamedTuple

import numpy as np

from api_schemas.instance import promised_finish
from solver_core.model.arrays import NEVER, Ints, record, records_of
from solver_core.model.compiling import CompiledInstance, activity_of_needs
from solver_core.model.ordering import group_by
from solver_core.simulation.chance import keys_of
from solver_core.simulation.confirmations import Confirmations, largest_count

MOST_IN_A_PERIOD = 5_000_000
ESTIMATE = record(optimistic=float, normal=float, pessimistic=float)


class TooLargeError(Exception):
    """Too much would be under way at once to simulate. The message says what, and the cure."""


class Line(NamedTuple):
    """A line of the bill of materials."""

    parent: int
    part: int
    quantity: float
    transit_time: int
    place: int
    """Among the lines that use the same part."""


class Keys(NamedTuple):
    """The key of each source of chance."""

    confirmations: Ints
    outside_demand: Ints
    lead_times: Ints
    durations: Ints


class World:
    """An instance's sources of chance, and its supply network in the form that orders follow."""

    def __init__(self, compiled: CompiledInstance) -> None:
        instance, supply, project = compiled.instance, compiled.supply, compiled.project
        self.compiled, self.supply, self.project = compiled, supply, project
        self.seed = instance.options.seed
        self.order: list[int] = supply.order.tolist()
        self.inputs, self.uses = _lines(compiled)
        spans = supply.materials["end_input"] - supply.materials["first_input"]
        self.parent_of_input = np.repeat(np.arange(len(spans)), spans)
        self.stockable: list[bool] = supply.materials["stockable"].tolist()
        self.sold: list[bool] = (supply.materials["external_mean"] > 0).tolist()
        first, needs = group_by(project.needs["material"].copy(), len(self.order))
        self.needs: list[Ints] = np.split(needs, first[1:-1])
        self.activity_of_need = activity_of_needs(project)
        self.need_quantities = project.needs["quantity"].copy()
        self.rates = project.types["rate"].copy()
        dues = map(promised_finish, instance.project_types)
        self.dues = np.array([NEVER if due is None else due for due in dues], np.int64)
        self.confirmations = [
            _confirmations(*kind) for kind in project.types[["rate", "variance"]].tolist()
        ]
        normal = project.activities["longest"].tolist()
        pairs = list(zip(instance.activities, normal, strict=True))
        self.estimates = records_of(
            ESTIMATE,
            instance.activities,
            optimistic=[
                n if a.optimistic_duration is None else a.optimistic_duration for a, n in pairs
            ],
            normal=normal,
            pessimistic=[
                n if a.pessimistic_duration is None else a.pessimistic_duration for a, n in pairs
            ],
        )
        materials = [item.id for item in instance.materials]
        self._keys = Keys(
            keys_of("confirmations", names=(kind.id for kind in instance.project_types)),
            keys_of("outside_demand", names=materials),
            keys_of("lead_times", names=materials),
            keys_of("durations", names=(activity.id for activity in instance.activities)),
        )

    def keys(self, block: object) -> Keys:
        """The keys for one block of time. Blocks with different names are independent."""
        (salt,) = keys_of(self.seed, names=[block])
        return Keys._make(keys ^ salt for keys in self._keys)


def _confirmations(rate: float, variance: float) -> Confirmations:
    if largest_count(rate, variance) > MOST_IN_A_PERIOD:
        raise TooLargeError(
            f"One period may bring more than {MOST_IN_A_PERIOD:,} projects. Check the project "
            "types' `rate` and `variance`."
        )
    return Confirmations(rate, variance)


def _lines(compiled: CompiledInstance) -> tuple[list[list[Line]], list[list[Line]]]:
    """By material, the lines of its inputs, and the lines that use it."""
    materials, rows = compiled.supply.materials, compiled.supply.inputs.tolist()
    inputs: list[list[Line]] = [[] for _ in range(len(materials))]
    uses: list[list[Line]] = [[] for _ in range(len(materials))]
    for parent, (first, end) in enumerate(materials[["first_input", "end_input"]].tolist()):
        for part, quantity, transit_time in rows[first:end]:
            line = Line(parent, part, quantity, transit_time, len(uses[part]))
            inputs[parent].append(line)
            uses[part].append(line)
    return inputs, uses
