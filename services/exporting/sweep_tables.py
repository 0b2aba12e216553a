"""A sweep's tables."""

from collections.abc import Iterable, Iterator

from api_schemas.instance import Instance
from api_schemas.plan.costs import COST_KINDS
from api_schemas.sweeps.sweep import PointSimulation, SweepAxis, SweepResult, SweepRow
from services.exporting.tables import CellValue, Table, field_table, warning_table

# Programs load columns by position, so kinds of cost added since the first release come last.
_COSTS = (
    *("total", "annual_total", "safety_stock", "cycle_stock", "ordering"),
    *("direct", "indirect", "penalty"),
)
_LATER_COSTS = tuple(kind for kind in COST_KINDS if kind not in _COSTS)
_SIMULATED = (
    *("simulated_total", "simulated_error", "on_time", "on_time_error"),
    *("target_missed", "cut_short"),
)
_SIMULATED_BY_TYPE = ("on_time", "on_time_error", "finish_p80", "finish_p95")


def point_table(head: SweepResult, rows: Iterable[SweepRow], instance: Instance) -> Table:
    """A row for each point, made as it is read."""
    types = [each.id for each in instance.project_types]
    by_type = (f"{field}/{each}" for each in types for field in _SIMULATED_BY_TYPE)
    simulated = (*_SIMULATED, *by_type) if head.summary.has_simulations else ()
    columns = (
        *("index", "scenario", *_axis_columns(head.axes), "status", *_COSTS),
        *("gap", "baseline_total", "saving_percent"),
        *(f"finish/{each}" for each in types),
        *("error", *_LATER_COSTS, *simulated),
    )
    cells = (
        (
            *(row.index, row.scenario, *row.values, row.status),
            *(getattr(row.cost, kind, None) for kind in _COSTS),
            *(row.gap, row.baseline_total, row.saving_percent),
            *map(row.finishes.get, types),
            row.error,
            *(getattr(row.cost, kind, None) for kind in _LATER_COSTS),
            *(_simulated_cells(row.simulation) if row.simulation else [None] * len(simulated)),
        )
        for row in rows
    )
    return Table("Points", columns, cells)


def sweep_tables(
    head: SweepResult, rows: Iterable[SweepRow], instance: Instance
) -> Iterator[Table]:
    """The sheets of a sweep's workbook. `rows` is read once."""
    yield _summary(head)
    if head.axes:
        columns = ("path", "op", "swing", "largest_swing", "cheapest_value", "dearest_value")
        yield field_table("Axes", columns, head.summary.axes)
    yield point_table(head, rows, instance)
    if head.warnings:
        yield warning_table(head.warnings)


def _simulated_cells(point: PointSimulation) -> Iterator[CellValue]:
    yield from (point.cost.total, point.cost.error)
    yield from (point.on_time, point.on_time_error, point.target_missed, point.cut_short)
    yield from (
        getattr(each, field) for each in point.project_types for field in _SIMULATED_BY_TYPE
    )


def _axis_columns(axes: Iterable[SweepAxis]) -> list[str]:
    """The axes' paths, numbered where one is swept twice: loaders need distinct headers."""
    columns: list[str] = []
    for position, axis in enumerate(axes, 1):
        column = axis.path if axis.op == "set" else f"{axis.path} ({axis.op})"
        columns.append(f"{column} (axis {position})" if column in columns else column)
    return columns


def _summary(head: SweepResult) -> Table:
    summary = head.summary
    rows: list[tuple[str, CellValue]] = [
        (field, getattr(head, field)) for field in ("name", "currency", "time_unit", "points")
    ]
    rows += [("rows", summary.rows), *summary.statuses.items()]
    for name, row in (("cheapest", summary.cheapest), ("dearest", summary.dearest)):
        if row and row.cost:
            rows += [(f"{name}_index", row.index), (f"{name}_total", row.cost.total)]
    if best := summary.largest_saving:
        rows += [
            ("largest_saving_index", best.index),
            ("largest_saving_percent", best.saving_percent),
        ]
    if (row := summary.cheapest_simulated) and row.simulation:
        rows += [
            ("cheapest_simulated_index", row.index),
            ("cheapest_simulated_total", row.simulation.cost.total),
            ("cheapest_simulated_error", row.simulation.cost.error),
        ]
    if (row := summary.most_on_time) and row.simulation:
        rows += [
            ("most_on_time_index", row.index),
            ("most_on_time_share", row.simulation.on_time),
            ("most_on_time_error", row.simulation.on_time_error),
        ]
    return Table("Summary", ("figure", "value"), rows)
