"""Draws the kinds of cost that a plan decides."""

from markupsafe import Markup

from services.report.charts.bars import Bar, bar_chart
from services.report.content.costs import UNAVOIDABLE
from services.report.table import ShownTable
from services.report.wording import Units


def cost_chart(table: ShownTable, units: Units, beside_sequential: bool) -> Markup | None:
    """The kinds of a cost table but for what no plan avoids, which would dwarf the rest."""
    bars = [
        Bar(name, units.annual(costs[0]), units.annual(costs[1]) if beside_sequential else None)
        for name, costs in table.items
        if name != UNAVOIDABLE
    ]
    return bar_chart(table.title, bars, f"Cost, {units.of_costs}") if len(bars) > 1 else None
