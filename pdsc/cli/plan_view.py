"""A plan as tables."""

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from pdsc.cli.simulation_view import show_lateness, show_punctuality
from pdsc.cli.terminal import places, say, show, show_warnings, state
from services.report.content import verdict
from services.report.content.advice import advice_table
from services.report.content.costs import cost_tables
from services.report.content.facts import PlanFacts
from services.report.content.lateness import rivals_of
from services.report.content.stock import order_table, stock_table
from services.report.content.work import resource_table, schedule_table
from services.report.wording import Units, count

MOST_SCHEDULES = 3


def show_plan(plan: Plan, instance: Instance, *, whole: bool = False) -> None:
    """The answer comes last, where a terminal leaves it in sight."""
    facts = PlanFacts(plan, instance, Units(plan.currency, plan.time_unit, by_year=False))
    say(plan.name or "Plan", "bold underline")
    if plan.cost is not None:
        _show_tables(facts, whole)
    say()
    show_warnings(plan.warnings, instance)
    if plan.status == "infeasible":
        say("Infeasible: no plan can meet these limits.", "bold red")
        for conflict in plan.conflicts:
            say(f"  {conflict.detail}{places(conflict.pointers, instance)}")
    elif plan.cost is None:
        say("No plan was found in the time given. Try a longer --time-limit.", "bold red")
    else:
        _show_verdict(facts)


def _show_tables(facts: PlanFacts, whole: bool) -> None:
    plan = facts.plan
    show(stock_table(facts), whole=whole)
    schedules = plan.schedules if whole else plan.schedules[:MOST_SCHEDULES]
    for schedule in schedules:
        show(schedule_table(facts, schedule), whole=whole)
        show(order_table(facts, schedule), whole=whole)
    if left_out := len(plan.schedules) - len(schedules):
        say(f"... and {count(left_out, 'more project type')}; --all shows them.", "dim")
    for table in resource_table(facts), advice_table(facts), *reversed(cost_tables(facts)):
        show(table, whole=whole)
    if plan.simulation:
        show_lateness(plan.simulation, facts.instance, rivals_of(plan), whole)


def _show_verdict(facts: PlanFacts) -> None:
    plan, units = facts.plan, facts.units
    if plan.simulation:
        show_punctuality(plan.simulation, facts.instance, units)
        state(
            *verdict.dated_promises(facts),
            verdict.simulated_cost(plan.simulation, units),
            *verdict.simulated_savings(plan, units),
        )
        say()
    state(verdict.proof(facts), *verdict.formula_saving(facts))
    if facts.by_formula:
        say(verdict.FORMULA, "dim")
    if plan.simulation:
        say(verdict.MARGINS, "dim")
    elif plan.activities:
        say("The plan was not simulated, so how often it is on time is not known.", "dim")
