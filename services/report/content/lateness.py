"""Tables of a simulation: how each type finishes, and what makes projects late."""

from collections.abc import Mapping

from api_schemas.instance import Instance, ProjectType
from api_schemas.plan.labels import label_of
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import SimulatedMaterial, SimulatedType, Simulation
from services.report.content.verdict import falls_short
from services.report.table import ShownCell, ShownColumns, ShownRow, ShownTable, named, words
from services.report.wording import labels, number, share, share_margin

SEQUENTIAL = "Sequential plan"
_PROMISES = ("finish_p50", "finish_p80", "finish_p95")


def rivals_of(plan: Plan) -> dict[str, Simulation]:
    """The other plans that were simulated on the same draws, by their headings."""
    simulations = {
        SEQUENTIAL: plan.baseline.simulation if plan.baseline else None,
        "Today’s stock": plan.current.simulation if plan.current else None,
    }
    return {heading: each for heading, each in simulations.items() if each}


def promise_table(
    simulation: Simulation, instance: Instance, rivals: Mapping[str, Simulation]
) -> ShownTable:
    """Each type's share on time, beside the rivals', and the finishes that it can promise."""

    names = labels(instance.project_types)

    def row(at: int) -> ShownRow:
        given, kind = instance.project_types[at], simulation.project_types[at]
        others = (each.project_types[at] for each in rivals.values())
        return (
            named(given.id, names),
            None if kind.due is None else number(kind.due),
            share(given.on_time_target),
            _on_time(kind, given),
            *(None if kind.due is None else share(each.on_time) for each in others),
            *(number(getattr(kind, field)) for field in _PROMISES),
        )

    columns: ShownColumns = (
        words("Project type"),
        *map(label_of, ("due", "on_time_target", "on_time")),
        *(f"With {name.lower()}" for name in rivals),
        *map(label_of, _PROMISES),
    )
    types = range(len(simulation.project_types) if instance.activities else 0)
    note = f"Promises are in {instance.time_unit}s from confirmation."
    return ShownTable("What can be promised", columns, types, row, note)


def late_materials(simulation: Simulation) -> list[SimulatedMaterial]:
    """Those at which some late project's delay begins, worst first."""
    culprits = (each for each in simulation.materials if each.delay_share > 0)
    return sorted(culprits, key=lambda each: -each.delay_share)


def delay_table(simulation: Simulation, instance: Instance) -> ShownTable:
    """The materials that make projects late."""
    names = labels(instance.materials)
    return ShownTable(
        "Materials that make projects late",
        (words("Material"), label_of("delay_share"), label_of("fill_rate")),
        late_materials(simulation),
        lambda each: (names[each.id], share(each.delay_share), share(each.fill_rate)),
    )


def criticality_table(simulation: Simulation, instance: Instance) -> ShownTable:
    """The activities that set the finish, most often first."""
    names = labels(instance.activities)
    critical = (each for each in simulation.activities if each.criticality > 0)
    return ShownTable(
        "Activities that set the finish",
        (words("Activity"), label_of("criticality")),
        sorted(critical, key=lambda each: -each.criticality),
        lambda each: (names[each.id], share(each.criticality)),
    )


def service_table(simulation: Simulation, instance: Instance) -> ShownTable:
    """Every material's fill rate and mean stock, worst served first."""
    names = labels(instance.materials)

    def row(each: SimulatedMaterial) -> ShownRow:
        late = share(each.delay_share or None)
        return named(each.id, names), share(each.fill_rate), number(each.mean_stock), late

    return ShownTable(
        "How each material serves",
        (words("Material"), *map(label_of, ("fill_rate", "mean_stock", "delay_share"))),
        sorted(simulation.materials, key=lambda each: each.fill_rate),
        row,
        "The fill rate is the share of orders that are handed over in the planned lead time.",
    )


def _on_time(kind: SimulatedType, given: ProjectType) -> ShownCell | None:
    if kind.on_time is None:
        return ShownCell("none drawn", tone="muted")
    if kind.due is None:
        return None
    tone = falls_short(kind, given.on_time_target)
    margin = share_margin(kind.on_time_error).removesuffix(" points")
    return ShownCell(share(kind.on_time), margin, "late" if tone else "gain")
