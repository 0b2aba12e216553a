"""A plan read together with its instance."""

import math
from dataclasses import dataclass
from functools import cached_property

from api_schemas.instance import Activity, Instance, Material
from api_schemas.instance.stock_multiples import stock_multiples
from api_schemas.plan.plan import ActivityPlan, MaterialPlan, Plan
from services.report.wording import Units, label, labels, number

_ROUNDING = 1e-9


@dataclass(frozen=True)
class PlanFacts:
    """Looks up what the plan names by id or by position, and says it as a planner would."""

    plan: Plan
    instance: Instance
    units: Units

    @cached_property
    def materials(self) -> dict[str, Material]:
        """As given, by id."""
        return {each.id: each for each in self.instance.materials}

    @cached_property
    def activities(self) -> dict[str, Activity]:
        """As given, by id."""
        return {each.id: each for each in self.instance.activities}

    @cached_property
    def material_plans(self) -> dict[str, MaterialPlan]:
        """By id."""
        return {each.id: each for each in self.plan.materials}

    @cached_property
    def activity_plans(self) -> dict[str, ActivityPlan]:
        """By id."""
        return {each.id: each for each in self.plan.activities}

    @cached_property
    def names(self) -> dict[str, dict[str, str]]:
        """By the kind of part, as a change or `waits_for_kind` gives it, and then by id."""
        return {
            "project_type": labels(self.instance.project_types),
            "material": labels(self.instance.materials),
            "activity": labels(self.instance.activities),
            "resource": labels(self.instance.resources),
        }

    @property
    def by_formula(self) -> bool:
        """Whether the plan's `cost` and `saving` are the formula's, and not simulated ones."""
        return self.plan.method != "reliable"

    @cached_property
    def to_hold(self) -> dict[str, float]:
        """The base stock of each material that is stocked, in whole units if it is counted."""
        levels = {each.id: self.whole(each.id, each.base_stock) for each in self.plan.materials}
        return {material: level for material, level in levels.items() if level}

    def whole(self, material: str, level: float) -> float:
        """A base stock, rounded up to the material's multiple if it has one."""
        if level < _ROUNDING or not self.materials[material].stockable:
            return 0
        multiple = self._multiples[material]
        return multiple * math.ceil(level / multiple - _ROUNDING) if multiple else level

    def is_rounded(self, material: MaterialPlan) -> bool:
        """Whether the amount to hold is more than the base stock that the plan was costed at."""
        held = self.to_hold.get(material.id)
        return held is not None and not math.isclose(held, material.base_stock)

    def crashed_by(self, activity: str) -> int:
        """The periods that are paid for. A mode that is simply the cheapest is not crashed."""
        planned, modes = self.activity_plans[activity], self.activities[activity].modes
        if planned.mode is None:
            return planned.crashed_by
        least = min(mode.cost for mode in modes)
        usual = min(mode.duration for mode in modes if mode.cost == least)
        return max(0, usual - planned.duration)

    def mode_name(self, activity: str, position: int | None) -> str:
        """Its name, or else its length and cost. Empty for no mode."""
        if position is None:
            return ""
        mode = self.activities[activity].modes[position]
        cost = f" at {self.units.with_currency(number(mode.cost))}" if mode.cost else ""
        return mode.name or self.units.periods(mode.duration) + cost

    def source_name(self, material: str) -> str:
        """Of the chosen source. Empty if the material lists none."""
        chosen, sources = self.material_plans[material].source, self.materials[material].sources
        return next((label(each) for each in sources if each.id == chosen), "")

    @cached_property
    def _multiples(self) -> dict[str, float | None]:
        return stock_multiples(self.instance)
