"""A sweep's axes and points in words."""

from collections.abc import Sequence
from typing import Protocol

from api_schemas.instance import Instance
from api_schemas.plan.labels import label_of
from api_schemas.sweeps.sweep import SweepResult, SweepRow, Value
from services.report.places import path_in_words
from services.report.table import ShownCell, ShownColumns, ShownRow, ShownTable, words
from services.report.wording import Units, number, percent, share, share_margin

_MOST_AXIS_COLUMNS = 4
_SHARES = ("on_time_target", "service_level")
_OUTCOMES = {"infeasible": "infeasible", "unknown": "no plan in time", "invalid": "invalid"}


class Varied(Protocol):
    """An axis, in any of its forms."""

    @property
    def path(self) -> str:
        """The field that varies."""

    @property
    def op(self) -> str:
        """How a value changes it."""


def value_label(axis: Varied, value: Value) -> str:
    """An axis's value with its operation, such as ×1.5 or +2."""
    if value is None:
        return "default"
    if isinstance(value, bool | str):
        return str(value).lower() if isinstance(value, bool) else value
    if axis.op == "set" and axis.path.endswith(_SHARES):
        return f"{number(100 * value, 7)}%"
    sign = "×" if axis.op == "scale" else "+" if axis.op == "add" and value >= 0 else ""
    return sign + number(value, 7)


def costed_by_formula(row: SweepRow) -> bool:
    """Whether the row's `cost` is the formula's. Only a plan made in simulation has no gap."""
    return row.gap is not None or row.simulation is None


def point_table(
    title: str, rows: Sequence[SweepRow], head: SweepResult, instance: Instance, units: Units
) -> ShownTable:
    """Some points with their values and outcomes."""
    apart = len(head.axes) <= _MOST_AXIS_COLUMNS

    def row(point: SweepRow) -> ShownRow:
        values = [value_label(axis, at) for axis, at in zip(head.axes, point.values, strict=True)]
        by_formula = costed_by_formula(point)
        return (
            str(point.index),
            point.scenario,
            *(values if apart else ["; ".join(values)]),
            *_simulated(point, units),
            units.figure(point.cost.total) if point.cost and by_formula else None,
            None if point.saving_percent is None else percent(point.saving_percent),
            number(max(point.finishes.values()))
            if point.finishes and instance.activities
            else None,
            _remark(point),
        )

    basis = "by the formula" if all(map(costed_by_formula, rows)) else "in simulation"
    axes = [path_in_words(axis.path, instance) for axis in head.axes]
    columns: ShownColumns = (
        "Point",
        words("Scenario"),
        *(axes if apart else [words("Values, in the order of the axes")]),
        label_of("on_time"),
        label_of("finish_p95"),
        "Simulated cost",
        "Cost by the formula",
        f"Saving {basis}",
        "Planned finish",
        words("Remark"),
    )
    note = f"Costs are {'in ' * bool(units.currency)}{units.of_costs}."
    if len(instance.project_types) > 1:
        note += " Shares and finishes are of the type that fares worst."
    return ShownTable(title, columns, rows, row, note)


def _simulated(point: SweepRow, units: Units) -> ShownRow:
    if (simulation := point.simulation) is None:
        return None, None, None
    promises = [each.finish_p95 for each in simulation.project_types if each.finish_p95]
    margin = share_margin(simulation.on_time_error).removesuffix(" points")
    return (
        ShownCell(share(simulation.on_time), margin),
        number(max(promises)) if promises else None,
        ShownCell(units.figure(simulation.cost.total), units.margin(simulation.cost.error)),
    )


def _remark(point: SweepRow) -> ShownCell | None:
    if point.status in _OUTCOMES:
        return ShownCell(_OUTCOMES[point.status], tone="late")
    if run := point.simulation:
        faults = ["target missed"] * run.target_missed + ["cut short"] * run.cut_short
        if faults:
            return ShownCell(", ".join(faults), tone="late")
    elif point.error:
        return ShownCell("not simulated", tone="late")
    return (
        ShownCell("not proved") if point.status == "feasible" and costed_by_formula(point) else None
    )
