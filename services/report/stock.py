"""Where a plan's stock sits: in which materials, and how far up the supply chain."""

from collections import defaultdict, deque
from typing import NamedTuple

from markupsafe import Markup

from api_schemas.instance import Instance
from api_schemas.plan.plan import MaterialPlan, Plan
from services.report.bars import Bar, bar_chart
from services.report.wording import Units, count, labels

MOST_BARS = 12
DEEPEST_TIER = 7


class StockView(NamedTuple):
    """What the section "Where stock sits" shows. Charts are None if they would say nothing."""

    materials: list[MaterialPlan]
    """All of them, dearest first."""
    stocked: int
    by_material: Markup | None
    bars: int
    share_in_bars: float
    by_tier: Markup | None


def stock_view(plan: Plan, instance: Instance, units: Units) -> StockView:
    """The materials ranked by cost, with charts of the dearest and of the tiers."""
    ranked = sorted(plan.materials, key=lambda each: (-each.cost, -each.safety_stock))
    stocked = sum(each.safety_stock > 0 for each in ranked)
    dearest = [each for each in ranked[:MOST_BARS] if each.cost > 0]
    if not dearest:
        return StockView(ranked, stocked, None, 0, 0, None)
    unit = f"Cost of holding and ordering, {units.yearly}"
    names = labels(plan.materials)
    bars = [Bar(names[each.id], units.annual(each.cost)) for each in dearest]
    share = 100 * sum(each.cost for each in dearest) / sum(each.cost for each in ranked)
    tiers = _tier_bars(plan, instance, units)
    by_tier = bar_chart("Stock by tier", tiers, unit) if len(tiers) > 1 else None
    by_material = bar_chart("Stock by material", bars, unit)
    return StockView(ranked, stocked, by_material, len(bars), share, by_tier)


def _tier_bars(plan: Plan, instance: Instance, units: Units) -> list[Bar]:
    tiers = _tiers(instance)
    members: dict[int, list[MaterialPlan]] = defaultdict(list)
    for each in plan.materials:
        if each.id in tiers:
            members[min(tiers[each.id], DEEPEST_TIER)].append(each)
    names = {0: "Used by projects or customers", DEEPEST_TIER: "Further upstream"}
    return [
        Bar(
            names.get(tier, f"{count(tier, 'step')} upstream"),
            units.annual(sum(each.cost for each in alike)),
            note=f"({sum(each.safety_stock > 0 for each in alike):,} of {len(alike):,})",
        )
        for tier, alike in sorted(members.items())
    ]


def _tiers(instance: Instance) -> dict[str, int]:
    """For each material in demand, the fewest steps from it to a project or a customer."""
    inputs = {each.id: each.inputs for each in instance.materials}
    tiers = {need.material: 0 for each in instance.activities for need in each.materials}
    tiers |= {each.id: 0 for each in instance.materials if each.external_demand}
    waiting = deque(tiers)
    while waiting:
        material = waiting.popleft()
        for each in inputs[material]:
            if each.material not in tiers:
                tiers[each.material] = tiers[material] + 1
                waiting.append(each.material)
    return tiers
