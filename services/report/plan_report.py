"""The report of one plan."""

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from services.report.content.advice import advice_table
from services.report.content.costs import cost_tables
from services.report.content.facts import PlanFacts
from services.report.content.lateness import SEQUENTIAL, promise_table, rivals_of
from services.report.content.stock import stock_table
from services.report.content.work import resource_table
from services.report.rendering import render
from services.report.sections.costs import cost_chart
from services.report.sections.lateness import lateness_view
from services.report.sections.schedules import schedule_views
from services.report.sections.stock import stock_view
from services.report.wording import Units


def plan_report(plan: Plan, instance: Instance) -> bytes:
    """The HTML report of a plan for `instance`, or of why there is none."""
    units = Units(plan.currency, plan.time_unit)
    common = {"name": plan.name, "plan": plan, "instance": instance, "units": units}
    if plan.cost is None:
        return render("no_plan.html", **common)
    facts, simulation = PlanFacts(plan, instance, units), plan.simulation
    costs = cost_tables(facts)
    compared = SEQUENTIAL in costs[0].columns
    return render(
        "plan.html",
        **common,
        facts=facts,
        simulation=simulation,
        promises=simulation and promise_table(simulation, instance, rivals_of(plan)),
        lateness=simulation and lateness_view(simulation, instance),
        advice=advice_table(facts),
        schedules=list(schedule_views(facts)),
        stock=stock_view(facts),
        holdings=stock_table(facts),
        costs=costs,
        compared=compared,
        cost_chart=cost_chart(costs[0], units, compared),
        resources=resource_table(facts),
    )
