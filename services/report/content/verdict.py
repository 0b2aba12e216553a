"""The sentences that a result leads with: what happens in simulation, then the formula."""

from typing import NamedTuple

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import SimulatedType, Simulation
from services.report.content.facts import PlanFacts
from services.report.table import Tone
from services.report.wording import STANDARD_ERRORS, Units, count, day, percent, share, share_margin

ROUNDING_PERCENT = 1e-7
"""Sums of the same costs in another order differ by this much; it is no saving."""
USUAL_TARGET = 0.95
"""The on-time share below which a type without a target is shown as a concern."""
_MOST_DATED = 4

FORMULA = "The formula assumes that shortages are expedited for free and that no activity slips."
MARGINS = "A figure after ± is a margin of error: the true value lies within it 19 times in 20."
METHODS = {
    "joint": "plan",
    "sequential": "sequential plan",
    "common_schedule": "plan with one schedule for all types",
    "reliable": "plan",
}
"""What each method looks for the best of."""


class Statement(NamedTuple):
    """A sentence, and whether it is good news or bad."""

    text: str
    tone: Tone = ""


def drawn_types(simulation: Simulation) -> list[SimulatedType]:
    """The types of which any project was simulated."""
    return [each for each in simulation.project_types if each.finish_p95 is not None]


def on_time_range(simulation: Simulation) -> str:
    """The share on time, or its range over the types. Empty if no type has a date to meet."""
    shares = sorted(each.on_time or 0 for each in drawn_types(simulation) if each.due is not None)
    return " to ".join(dict.fromkeys(map(share, shares[:1] + shares[-1:])))


def promise_range(simulation: Simulation, field: str, units: Units) -> str:
    """The finish at one percentile, such as `finish_p80`, or its range over the types."""
    finishes = [getattr(each, field) for each in drawn_types(simulation)]
    least, most = min(finishes), max(finishes)
    return (f"{least:,} to " if least < most else "") + units.periods(most)


def falls_short(kind: SimulatedType, target: float | None) -> bool:
    """Whether the type is on time less often than its target, or than is usually wanted."""
    return kind.on_time is not None and kind.on_time < (target or USUAL_TARGET)


def punctuality(simulation: Simulation, instance: Instance, units: Units) -> list[Statement]:
    """How often projects are on time, and what can be promised. The first is a headline."""
    types = drawn_types(simulation)
    if not types or not instance.activities:
        return []
    p80, p95 = (promise_range(simulation, field, units) for field in ("finish_p80", "finish_p95"))
    dated = [each for each in types if each.due is not None]
    if not dated:
        return [
            Statement(f"95% of projects finish within {p95}", "strong"),
            Statement(f"80% finish within {p80}. There is no due date to meet."),
        ]
    targets = {each.id: each.on_time_target for each in instance.project_types}
    short = any(falls_short(each, targets[each.id]) for each in dated)
    headline = f"{on_time_range(simulation)} of projects finish on time"
    margin = share_margin(max(each.on_time_error or 0 for each in dated))
    sample = f"in {count(simulation.projects, 'simulated project')}{_aside(margin)}"
    if len(types) == 1:
        basis = f"That is within {units.periods(dated[0].due or 0)}, {sample}."
    else:
        basis = f"That is by project type, {sample}."
    return [
        Statement(headline, "late" if short else "gain"),
        Statement(basis),
        *_targets(dated, targets),
        Statement(f"Promise {p80} to be right 80% of the time, and {p95} for 95%."),
    ]


def dated_promises(facts: PlanFacts) -> list[Statement]:
    """For the first types of a plan with dates, the days that can be promised."""
    return [
        Statement(
            f"{facts.names['project_type'][each.project_type]}, confirmed on "
            f"{day(each.confirmed)}: {day(each.finish_p80_date)} for 80%, "
            f"{day(each.finish_p95_date)} for 95%."
        )
        for each in facts.plan.schedules[:_MOST_DATED]
        if each.confirmed and each.finish_p80_date and each.finish_p95_date
    ]


def simulated_cost(simulation: Simulation, units: Units) -> Statement:
    """What the plan costs against random demand."""
    cost = simulation.cost
    margin = _aside(units.margin(cost.error))
    return Statement(f"In simulation it costs {units.rate(cost.total)}{margin}.", "strong")


def simulated_savings(plan: Plan, units: Units) -> list[Statement]:
    """Beside today's stock and beside the sequential plan, each with how often that is on time."""
    said = []
    if today := plan.current:
        rival = f"today’s stock levels{_how_punctual(today.simulation)}"
        said.append(_saving(today.saving, today.saving_percent, today.saving_error, rival, units))
    baseline = plan.baseline
    if baseline and baseline.simulation and baseline.simulated_saving is not None:
        rival = f"the sequential plan{_how_punctual(baseline.simulation)}"
        size, error = baseline.simulated_saving_percent or 0, baseline.simulated_saving_error
        said.append(_saving(baseline.simulated_saving, size, error, rival, units))
    return said


def formula_saving(facts: PlanFacts) -> list[Statement]:
    """The saving on the sequential plan by the formula, if the plan has one."""
    if (baseline := facts.plan.baseline) is None or not facts.by_formula:
        return []
    rival = "the sequential plan" + (
        "" if baseline.status == "optimal" else ", which is not proved"
    )
    said = _saving(baseline.saving, baseline.saving_percent, None, rival, facts.units)
    return [
        Statement(f"By the formula i{said.text[1:]}", "" if facts.plan.simulation else said.tone)
    ]


def proof(facts: PlanFacts) -> Statement:
    """What is proved of a plan's cost, and what is not."""
    plan, units = facts.plan, facts.units
    assert plan.cost is not None
    if not facts.by_formula:
        basis = "Its figures come from projects that the search never saw."
        if plan.simulation is None:
            basis = (
                f"Its cost of {units.rate(plan.cost.total)} comes from the projects that the "
                "search was tuned on, and may flatter it."
            )
        found = "This is the best plan that a search found, and is not proved the cheapest."
        return Statement(f"{found} {basis}")
    best = f"{'proved' if plan.status == 'optimal' else 'not proved'} optimal"
    if plan.method != "joint":
        best = best.replace("optimal", f"the best {METHODS[plan.method]}")
    text = f"By the formula it costs {units.rate(plan.cost.total)}: {best} for that formula."
    if plan.status != "optimal" and plan.lower_bound is not None and plan.gap is not None:
        text += (
            f" No {METHODS[plan.method]} costs less than {units.rate(plan.lower_bound)}, so at "
            f"most {percent(100 * plan.gap)} more can be saved."
        )
    return Statement(text, "" if plan.simulation else "strong")


def _targets(dated: list[SimulatedType], targets: dict[str, float | None]) -> list[Statement]:
    aimed = [(each, target) for each in dated if (target := targets[each.id])]
    missed = sum(falls_short(*each) for each in aimed)
    if len(aimed) == 1:
        text = f"The target of {share(aimed[0][1])} is {'missed' if missed else 'met'}."
    else:
        text = f"{len(aimed) - missed} of the {len(aimed)} targets are met."
    return [Statement(text, "late" if missed else "")] if aimed else []


def _saving(saving: float, size: float, error: float | None, rival: str, units: Units) -> Statement:
    if abs(size) < ROUNDING_PERCENT:
        return Statement(f"It costs the same as {rival}.")
    if abs(saving) <= STANDARD_ERRORS * (error or 0):
        return Statement(
            f"Within {units.margin(error)} {units.of_costs}, it costs the same as {rival}."
        )
    figures = units.rate(abs(saving)) + _aside(percent(abs(size)), units.margin(error))
    if saving > 0:
        return Statement(f"It saves {figures} over {rival}.", "gain")
    return Statement(f"It costs {figures} more than {rival}.", "late")


def _how_punctual(simulation: Simulation) -> str:
    shares = on_time_range(simulation) if simulation.activities else ""
    return f", with which {shares} of projects are on time" if shares else ""


def _aside(*parts: str) -> str:
    return f" ({'; '.join(filter(None, parts))})" if any(parts) else ""
