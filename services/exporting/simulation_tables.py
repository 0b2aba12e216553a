"""A simulation's tables. Programs load them: columns may be added at the end, never moved."""

from collections.abc import Iterator

from api_schemas.instance import Instance
from api_schemas.plan.simulation import (
    SimulatedActivity,
    SimulatedMaterial,
    SimulatedType,
    Simulation,
)
from services.exporting.tables import CellValue, Table, field_table

PROJECT_COLUMNS = [name for name in SimulatedType.model_fields if name != "finish_counts"]


def project_table(simulation: Simulation) -> Table:
    """How often each type is on time, and the finishes that it can promise."""
    return field_table("Simulated projects", PROJECT_COLUMNS, simulation.project_types)


def material_table(simulation: Simulation) -> Table:
    """How each material served its orders."""
    columns = list(SimulatedMaterial.model_fields)
    return field_table("Simulated materials", columns, simulation.materials)


def activity_table(simulation: Simulation) -> Table:
    """How often each activity decided the finish."""
    columns = list(SimulatedActivity.model_fields)
    return field_table("Simulated activities", columns, simulation.activities)


def simulation_tables(simulation: Simulation, instance: Instance) -> Iterator[Table]:
    """Every table that has something in it. No title is also that of a plan's table."""
    figures: list[tuple[str, CellValue]] = [
        *((field, getattr(instance, field)) for field in ("name", "currency", "time_unit")),
        *((field, getattr(simulation, field)) for field in ("projects", "seed")),
        *simulation.cost,
    ]
    yield Table("Simulation", ("figure", "value"), figures)
    if simulation.project_types:
        yield project_table(simulation)
        finishes = (
            (each.id, bar.finish, bar.count)
            for each in simulation.project_types
            for bar in each.finish_counts
        )
        yield Table("Simulated finishes", ("project_type", "finish", "count"), finishes)
    if simulation.materials:
        yield material_table(simulation)
    if simulation.activities:
        yield activity_table(simulation)
