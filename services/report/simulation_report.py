"""The report of a simulation of anyone's plan."""

from api_schemas.instance import Instance
from api_schemas.plan.simulation import Simulation
from services.report.content.costs import simulated_cost_table
from services.report.content.lateness import promise_table, service_table
from services.report.rendering import render
from services.report.sections.lateness import lateness_view
from services.report.wording import Units


def simulation_report(simulation: Simulation, instance: Instance) -> bytes:
    """The HTML report of how a plan for `instance` fared."""
    units = Units(instance.currency, instance.time_unit)
    return render(
        "simulation.html",
        name=instance.name,
        instance=instance,
        units=units,
        simulation=simulation,
        promises=promise_table(simulation, instance, {}),
        lateness=lateness_view(simulation, instance),
        service=service_table(simulation, instance),
        costs=simulated_cost_table(simulation, {}, instance, units),
    )
