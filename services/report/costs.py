"""A plan's costs by the year, with the part that no plan can avoid set apart."""

import math
from typing import NamedTuple

from markupsafe import Markup

from api_schemas.instance import Instance
from api_schemas.plan.costs import COST_KINDS, Cost
from services.report.advice import activity_rate
from services.report.bars import Bar, bar_chart
from services.report.wording import Units


class CostView(NamedTuple):
    """What the section "Cost by kind" shows, by the year."""

    fixed: float
    """Of doing every activity in its cheapest mode. On a chart it would dwarf the rest."""
    kinds: list[Bar]
    chart: Markup | None


def cost_view(planned: Cost, sequential: Cost | None, instance: Instance, units: Units) -> CostView:
    """The kinds that either plan pays, with the activities' normal cost taken out."""
    fixed = sum(
        activity_rate(each, instance) * min((mode.cost for mode in each.modes), default=each.cost)
        for each in instance.activities
    )

    def annual(cost: Cost, kind: str) -> float:
        amount, unavoidable = getattr(cost, kind), fixed if kind == "direct" else 0
        same = math.isclose(amount, unavoidable, rel_tol=1e-12)
        return 0 if same else units.annual(amount - unavoidable)

    bars = (
        Bar(name, annual(planned, kind), annual(sequential, kind) if sequential else None)
        for kind, name in {**COST_KINDS, "direct": "Crashing"}.items()
    )
    kinds = [each for each in bars if each.value or each.beside]
    chart = bar_chart("Cost by kind", kinds, f"Cost, {units.yearly}") if kinds else None
    return CostView(units.annual(fixed), kinds, chart)
