"""Costs by kind, with the part that no plan can avoid set apart."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from api_schemas.instance import Instance
from api_schemas.plan.costs import Cost, SimulatedCost, cost_kinds
from api_schemas.plan.simulation import Simulation
from services.report.content.facts import PlanFacts
from services.report.content.lateness import SEQUENTIAL, rivals_of
from services.report.table import ShownCell, ShownColumns, ShownRow, ShownTable, difference, words
from services.report.wording import Units

CRASHING, UNAVOIDABLE = "Crashing", "Activities at normal cost"
"""The two parts of the `direct` cost."""


class CostRow(NamedTuple):
    """One kind of cost per period: this plan's, and then each rival's."""

    label: str
    costs: list[float]


def cost_tables(facts: PlanFacts) -> list[ShownTable]:
    """The simulated costs if there are any, and the formula's if it chose the plan."""
    plan, tables = facts.plan, []
    if plan.simulation:
        tables.append(
            simulated_cost_table(plan.simulation, rivals_of(plan), facts.instance, facts.units)
        )
    if plan.cost and (facts.by_formula or not plan.simulation):
        costs = {"This plan": plan.cost}
        if plan.baseline:
            costs[SEQUENTIAL] = plan.baseline.cost
        title = "Cost by the formula" if facts.by_formula else "Cost"
        tables.append(_table(title, costs, facts.instance, facts.units))
    return tables


def simulated_cost_table(
    simulation: Simulation, rivals: Mapping[str, Simulation], instance: Instance, units: Units
) -> ShownTable:
    """A simulation's cost by kind, beside its rivals'."""
    costs = {"This plan": simulation.cost} | {name: each.cost for name, each in rivals.items()}
    return _table("Cost in simulation", costs, instance, units)


def _table(
    title: str, costs: Mapping[str, Cost | SimulatedCost], instance: Instance, units: Units
) -> ShownTable:
    plans = list(costs.values())
    kinds = {
        kind: CostRow(name, [getattr(each, kind) for each in plans])
        for kind, name in cost_kinds(type(plans[0])).items()
    }
    unavoidable = _unavoidable_cost(instance)
    kinds["direct"] = CostRow(CRASHING, [_less(each.direct, unavoidable) for each in plans])
    kinds["unavoidable"] = CostRow(UNAVOIDABLE, [unavoidable] * len(plans))

    def against_rival(figures: list[float]) -> ShownCell | None:
        return difference(_less(*figures[:2]), units) if len(figures) > 1 else None

    def row(each: CostRow) -> ShownRow:
        own, *others = map(units.figure, each.costs)
        return each.label, own, *others[:1], against_rival(each.costs), *others[1:]

    own, *others = (
        ShownCell(units.figure(each.total), units.margin(getattr(each, "error", None)))
        for each in plans
    )
    total = ("Total", own, *others[:1], against_rival([each.total for each in plans]), *others[1:])
    headings = list(costs)
    columns: ShownColumns = (
        words(f"Cost, {units.of_costs}"),
        *headings[:2],
        "Difference",
        *headings[2:],
    )
    paid = [each for each in kinds.values() if any(each.costs)]
    return ShownTable(title, columns, paid, row, totals=[total])


def _unavoidable_cost(instance: Instance) -> float:
    """Of doing every activity in its cheapest way."""
    rates = {each.id: each.rate for each in instance.project_types}
    return sum(
        cost * sum(map(rates.__getitem__, dict.fromkeys(each.project_types or rates)))
        for each in instance.activities
        if (cost := min((mode.cost for mode in each.modes), default=each.cost))
    )


def _less(cost: float, other: float) -> float:
    return 0 if math.isclose(cost, other, rel_tol=1e-9) else cost - other
