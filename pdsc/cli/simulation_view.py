"""A simulation as tables."""

from collections.abc import Mapping

from api_schemas.instance import Instance
from api_schemas.plan.simulation import Simulation
from pdsc.cli.terminal import say, show, show_warnings, state
from services.report.content import lateness, verdict
from services.report.content.costs import simulated_cost_table
from services.report.wording import Units

MOST_CAUSES = 5


def show_simulation(simulation: Simulation, instance: Instance, *, whole: bool = False) -> None:
    """The answer comes last, where a terminal leaves it in sight."""
    units = Units(instance.currency, instance.time_unit, by_year=False)
    say(instance.name or "Simulation", "bold underline")
    show(lateness.service_table(simulation, instance), whole=whole)
    show(simulated_cost_table(simulation, {}, instance, units), whole=whole)
    show_lateness(simulation, instance, {}, whole)
    say()
    show_warnings(simulation.warnings, instance)
    show_punctuality(simulation, instance, units)
    state(verdict.simulated_cost(simulation, units))
    say(verdict.MARGINS, "dim")


def show_lateness(
    simulation: Simulation, instance: Instance, rivals: Mapping[str, Simulation], whole: bool
) -> None:
    """What makes projects late, and what each type can promise."""
    for causes in lateness.criticality_table, lateness.delay_table:
        show(causes(simulation, instance), whole=whole, most=MOST_CAUSES)
    show(lateness.promise_table(simulation, instance, rivals), whole=whole)


def show_punctuality(simulation: Simulation, instance: Instance, units: Units) -> None:
    """How often projects are on time, if there are projects."""
    if said := verdict.punctuality(simulation, instance, units):
        state(said[0]._replace(text=f"{said[0].text}."), *said[1:])
