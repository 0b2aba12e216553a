"""A plan's tables. Programs load them: columns may be added at the end, never moved or renamed."""

from collections.abc import Iterator
from typing import Literal

from api_schemas.instance import PERIODS_PER_YEAR, Instance, Material
from api_schemas.instance.materials import lead_time_of
from api_schemas.plan.costs import COST_KINDS, Cost
from api_schemas.plan.plan import MaterialPlan, Plan
from services.exporting.simulation_tables import PROJECT_COLUMNS, simulation_tables
from services.exporting.tables import CellValue, Table, field_table, warning_table

PlanTable = Literal["materials", "activities", "schedules", "changes", "orders", "simulation"]

# Any other field of a material's plan follows these, in the model's order.
_MATERIAL_COLUMNS = (
    *("id", "name", "planned_lead_time", "safety_stock", "base_stock", "review_period"),
    *("time_unit", "replenishment_time", "net_lead_time", "demand_mean", "demand_std", "cost"),
    *("critical", "lead_time", "instruction"),
)


def plan_table(plan: Plan, instance: Instance, name: PlanTable) -> Table:
    """The table that a CSV export names; only its header if there is no plan."""
    if name == "materials":
        return _materials(plan, instance)
    makers = {
        "activities": _activities,
        "schedules": _schedules,
        "changes": _changes,
        "orders": _orders,
        "simulation": _simulation,
    }
    return makers[name](plan)


def plan_tables(plan: Plan, instance: Instance) -> Iterator[Table]:
    """Every table that has something in it."""
    yield _summary(plan)
    if plan.conflicts:
        rows = ((each.detail, " ".join(each.pointers)) for each in plan.conflicts)
        yield Table("Conflicts", ("detail", "pointers"), rows)
    if plan.baseline and plan.baseline.changes:
        yield _changes(plan)
    if plan.cost:
        yield _costs(plan.cost, plan.baseline.cost if plan.baseline else None)
    if plan.materials:
        yield _materials(plan, instance)
    if plan.activities:
        yield _activities(plan)
        dates = _if_dated(plan, "confirmed", "finish_date")
        fields = ("project_type", "name", "finish", "delay", *dates)
        yield field_table("Projects", fields, plan.schedules)
        yield _schedules(plan)
    if any(schedule.orders for schedule in plan.schedules):
        yield _orders(plan)
    if plan.resources:
        columns = ("id", "name", "capacity", "peak_use", "average_use")
        yield field_table("Resources", columns, plan.resources)
    if plan.simulation:
        yield from simulation_tables(plan.simulation, instance)
    if plan.warnings:
        yield warning_table(plan.warnings)


def _summary(plan: Plan) -> Table:
    fields = ("name", "status", "method", "engine", "currency", "time_unit")
    rows: list[tuple[str, CellValue]] = [(field, getattr(plan, field)) for field in fields]
    if plan.cost:
        rows += [("total", plan.cost.total), ("annual_total", plan.cost.annual_total)]
    if baseline := plan.baseline:
        rows += [
            ("baseline_total", baseline.cost.total),
            ("saving", baseline.saving),
            ("annual_saving", baseline.saving * PERIODS_PER_YEAR[plan.time_unit]),
            ("saving_percent", baseline.saving_percent),
        ]
    rows += [(field, getattr(plan, field)) for field in ("lower_bound", "gap", "solve_seconds")]
    return Table("Summary", ("figure", "value"), [*rows, *_simulated_figures(plan)])


def _simulated_figures(plan: Plan) -> Iterator[tuple[str, CellValue]]:
    """What will really happen, beside the formula's figures; each with its standard error."""
    if plan.simulation is None:
        return
    yield "simulated_total", plan.simulation.cost.total
    yield "simulated_total_error", plan.simulation.cost.error
    for each in plan.simulation.project_types:
        yield f"on_time/{each.id}", each.on_time
        yield f"on_time_error/{each.id}", each.on_time_error
    if plan.baseline and plan.baseline.simulation:
        yield "simulated_saving", plan.baseline.simulated_saving
        yield "simulated_saving_error", plan.baseline.simulated_saving_error
    if plan.current:
        yield "current_total", plan.current.simulation.cost.total
        yield "current_saving", plan.current.saving
        yield "current_saving_error", plan.current.saving_error


def _simulation(plan: Plan) -> Table:
    """A row for each project type: in this plan, in the sequential one, and as things are today."""
    runs = {"planned": plan, "sequential": plan.baseline, "current": plan.current}
    rows = (
        (
            name,
            *(getattr(each, field) for field in PROJECT_COLUMNS),
            simulation.cost.total,
            simulation.cost.error,
        )
        for name, run in runs.items()
        if (simulation := getattr(run, "simulation", None))
        for each in simulation.project_types
    )
    return Table("Simulation", ("plan", *PROJECT_COLUMNS, "total", "total_error"), rows)


def _costs(planned: Cost, sequential: Cost | None) -> Table:
    rows = []
    for kind in (*COST_KINDS, "total", "annual_total"):
        now, before = getattr(planned, kind), getattr(sequential, kind, None)
        rows.append((kind, now, before, None if before is None else before - now))
    return Table("Costs", ("kind", "planned", "sequential", "saving"), rows)


def _materials(plan: Plan, instance: Instance) -> Table:
    placed = {*_MATERIAL_COLUMNS, "service_time", "metadata"}
    columns = (*_MATERIAL_COLUMNS, *(f for f in MaterialPlan.model_fields if f not in placed))
    records = (
        vars(each) | _lead_times(each, material, plan.time_unit)
        for each, material in zip(plan.materials, instance.materials, strict=False)
    )
    return Table("Materials", columns, ([each[name] for name in columns] for each in records))


def _lead_times(planned: MaterialPlan, material: Material, unit: str) -> dict[str, CellValue]:
    """Loaded as a supplier's lead time, the planned one would make every order late.

    So the supplier's has the column that an import would look for, and each row tells them apart.
    """
    ahead, lead_time = planned.service_time, lead_time_of(material, planned.source)
    when = f"{ahead} {unit}{'s' * (ahead != 1)} before" if ahead else "when"
    return {
        "planned_lead_time": ahead,
        "time_unit": unit,
        "lead_time": lead_time,
        "instruction": f"Call it off {when} it is needed. Keep its lead time at {lead_time}.",
    }


def _activities(plan: Plan) -> Table:
    rows = (
        (each.id, each.name, each.duration, plan.time_unit, each.mode, each.crashed_by, each.cost)
        for each in plan.activities
    )
    columns = ("id", "name", "duration", "time_unit", "mode", "crashed_by", "cost")
    return Table("Activities", columns, rows)


def _schedules(plan: Plan) -> Table:
    names = {each.id: each.name for each in plan.activities}
    fields = ("start", "finish", "latest_start", "slack", "skipped", "waits_for", "waits_for_kind")
    dates = _if_dated(plan, "start_date", "finish_date")

    def rows() -> Iterator[tuple[CellValue, ...]]:
        for schedule in plan.schedules:
            path = set(schedule.critical_path)
            for each in schedule.activities:
                timing = (getattr(each, field) for field in fields)
                days = (getattr(each, field) for field in dates)
                yield (
                    schedule.project_type,
                    each.id,
                    names[each.id],
                    *timing,
                    each.id in path,
                    *days,
                )

    columns = ("project_type", "id", "name", *fields, "on_critical_path", *dates)
    return Table("Schedules", columns, rows())


def _orders(plan: Plan) -> Table:
    """The buying list of one project of each type."""
    materials = {each.id: each for each in plan.materials}
    dates = _if_dated(plan, "order_date", "needed_date")
    fields = ("activity", "quantity", "order_at", "needed_at")
    rows = (
        (
            *(schedule.project_type, each.material),
            *(materials[each.material].name, materials[each.material].source),
            *(getattr(each, field) for field in (*fields, *dates)),
        )
        for schedule in plan.schedules
        for each in schedule.orders
    )
    return Table("Orders", ("project_type", "material", "name", "source", *fields, *dates), rows)


def _if_dated(plan: Plan, *columns: str) -> tuple[str, ...]:
    return columns if any(schedule.confirmed for schedule in plan.schedules) else ()


def _changes(plan: Plan) -> Table:
    changes = plan.baseline.changes if plan.baseline else []
    return field_table(
        "Changes", ("kind", "id", "field", "sequential", "planned", "cost_effect"), changes
    )
