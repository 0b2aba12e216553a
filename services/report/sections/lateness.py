"""Chooses what to draw of a simulation's finishes and of the causes of lateness."""

from typing import NamedTuple

from markupsafe import Markup

from api_schemas.instance import Instance
from api_schemas.plan.simulation import SimulatedType, Simulation
from services.report.charts import canvas as c
from services.report.charts.bars import share_chart
from services.report.charts.finishes import finish_chart
from services.report.content.lateness import criticality_table, late_materials
from services.report.content.verdict import drawn_types
from services.report.wording import count, labels

MOST_HISTOGRAMS = 6
MOST_BARS = 10
MOST_ACTIVITIES = 16
_VISIBLE = 0.005


class LatenessView(NamedTuple):
    """The charts of a simulation."""

    finishes: list[tuple[str, SimulatedType, Markup]]
    """Of the types that are least often on time, each with its name."""
    types_left_out: int
    materials: Markup | None
    activities: Markup | None
    activities_left_out: int


def lateness_view(simulation: Simulation, instance: Instance) -> LatenessView:
    """Histograms of the finishes, and bars of what makes projects late."""
    names, types = labels(instance.project_types), drawn_types(simulation)
    worst = sorted(types, key=lambda each: each.on_time or 0)[:MOST_HISTOGRAMS]
    finishes = [
        (
            names[each.id],
            each,
            finish_chart(f"Finishes of {names[each.id]}", each, instance.time_unit),
        )
        for each in types
        if each in worst
    ]
    delays, critical = _delay_shares(simulation, instance), criticality_table(simulation, instance)
    names = labels(instance.activities)
    most_often = critical.items[:MOST_ACTIVITIES]
    bars = [
        (names[each.id], each.criticality) for each in most_often if each.criticality >= _VISIBLE
    ]
    return LatenessView(
        finishes,
        len(types) - len(finishes),
        share_chart("Where delays begin", delays, c.ROSE) if delays else None,
        share_chart(critical.title, bars, c.NAVY) if bars else None,
        len(critical) - len(bars),
    )


def _delay_shares(simulation: Simulation, instance: Instance) -> list[tuple[str, float]]:
    names, culprits = labels(instance.materials), late_materials(simulation)
    shown = [each for each in culprits[: MOST_BARS - 2] if each.delay_share >= _VISIBLE]
    if len(culprits) == len(shown) + 1:
        shown = culprits
    bars = [(names[each.id], each.delay_share) for each in shown]
    if rest := culprits[len(shown) :]:
        bars.append((count(len(rest), "other material"), sum(each.delay_share for each in rest)))
    own = 1 - sum(part for _, part in bars)
    return [*bars, ("No material: the work itself", own)] if bars and own > 1e-6 else bars
