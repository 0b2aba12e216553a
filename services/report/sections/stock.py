"""Where a plan's stock sits: in which materials, and how far up the supply chain."""

from collections import defaultdict
from typing import NamedTuple

from markupsafe import Markup

from api_schemas.plan.plan import MaterialPlan
from services.report.charts.bars import Bar, bar_chart
from services.report.charts.network import SupplyNode, network_chart
from services.report.content.facts import PlanFacts
from services.report.content.stock import dearest_first
from services.report.sections.network import network_nodes, paths_to_use
from services.report.wording import count

MOST_BARS = 10
DEEPEST_TIER = 7


class StockView(NamedTuple):
    """The charts of the section "Where stock sits"."""

    nodes: list[SupplyNode]
    network: Markup | None
    by_material: Markup | None
    bars: int
    share_in_bars: float
    by_tier: Markup | None
    """Drawn only where the network is too large to be drawn whole."""


def stock_view(facts: PlanFacts) -> StockView:
    """The supply network, the dearest materials and the cost by tier."""
    units, ranked, nodes = facts.units, dearest_first(facts.plan.materials), network_nodes(facts)
    network = network_chart("Supply network", nodes) if nodes else None
    dearest = [each for each in ranked[:MOST_BARS] if each.cost > 0]
    if len(dearest) < 2:
        return StockView(nodes, network, None, 0, 0, None)
    unit = f"Cost of holding, ordering and dearer sources, {units.of_costs}"
    bars = [Bar(facts.names["material"][each.id], units.annual(each.cost)) for each in dearest]
    share = 100 * sum(each.cost for each in dearest) / sum(each.cost for each in ranked)
    tiers = _tier_bars(facts) if len(nodes) < len(ranked) else []
    by_tier = bar_chart("Stock by tier", tiers, unit) if len(tiers) > 1 else None
    by_material = bar_chart("Stock by material", bars, unit)
    return StockView(nodes, network, by_material, len(bars), share, by_tier)


def _tier_bars(facts: PlanFacts) -> list[Bar]:
    members: dict[int, list[MaterialPlan]] = defaultdict(list)
    for material, (tier, _) in paths_to_use(facts.instance).items():
        members[min(tier, DEEPEST_TIER)].append(facts.material_plans[material])
    names = {0: "Used by projects or customers", DEEPEST_TIER: "Further upstream"}
    return [
        Bar(
            names.get(tier, f"{count(tier, 'step')} upstream"),
            facts.units.annual(sum(each.cost for each in alike)),
            note=f"({sum(each.id in facts.to_hold for each in alike):,} of {len(alike):,})",
        )
        for tier, alike in sorted(members.items())
    ]
