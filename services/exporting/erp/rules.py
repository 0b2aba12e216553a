"""A plan's stock decisions as reorder rules, whatever the system."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from api_schemas.instance import Instance, Material, Source
from api_schemas.instance.materials import lead_time_of
from api_schemas.plan.plan import MaterialPlan, Plan
from services.exporting.tables import Table
from services.importing.timescale import Timescale

Note = tuple[str | None, str]
"""The id of a material, or None for all, and what its user must know."""


@dataclass(frozen=True, slots=True)
class ReorderRule:
    """When stock and open orders, less demand, fall below `minimum`, order up to `maximum`."""

    material: Material
    planned: MaterialPlan
    source: Source | None
    minimum: int
    maximum: int

    @property
    def lead_time(self) -> int:
        """The supplier's, or the making time, in periods."""
        return lead_time_of(self.material, self.planned.source)

    def kept_from(self, system: str) -> dict[str, Any]:
        """What an import of that system's exports kept in the material's metadata."""
        return as_object((self.material.metadata or {}).get(system))


def reorder_rules(plan: Plan, instance: Instance) -> list[ReorderRule]:
    """A rule for each material with demand. Any other may have uses that the plan does not know."""
    pairs = zip(instance.materials, plan.materials, strict=bool(plan.materials))
    return [_rule(material, planned) for material, planned in pairs if planned.demand_mean > 0]


def _rule(material: Material, planned: MaterialPlan) -> ReorderRule:
    # Neither system counts periods between orders, so a chosen interval becomes a lot. The
    # minimum still covers the net lead time of an order that is placed at once.
    interval = planned.review_period if material.review_period is None else 1
    lowest = planned.base_stock - planned.demand_mean * (interval - 1)
    source = next((each for each in material.sources if each.id == planned.source), None)
    return ReorderRule(material, planned, source, whole(lowest), whole(planned.base_stock))


def whole(units: float) -> int:
    """Rounded up, but not for a trace that arithmetic left."""
    return max(0, math.ceil(round(units, 6)))


def calendar_days(periods: int, instance: Instance) -> int:
    """So many periods in whole days, weekends included, as both systems count lead times."""
    return math.ceil(periods / Timescale.of(instance).periods_in("calendar day"))


def read_me(plan: Plan, steps: Sequence[str], notes: Iterable[Note]) -> Table:
    """The last sheet: how to load the others, and where the system cannot follow the plan."""
    if plan.cost is None:
        steps = [f"There is no plan, and so nothing to import: its status is {plan.status}."]
    rows = [*((step, None) for step in steps), *((note, material) for material, note in notes)]
    return Table("Read me", ("note", "material"), rows)


def commonest(names: Iterable[str | None]) -> str | None:
    """The name given most often, if any is."""
    counts = Counter(filter(None, names))
    return max(counts, key=counts.__getitem__, default=None)


def as_object(value: object) -> dict[str, Any]:
    """Metadata is the user's, and may hold anything."""
    return value if isinstance(value, dict) else {}


def as_text(value: object) -> str | None:
    """Likewise, for a name."""
    return value if isinstance(value, str) and value else None
