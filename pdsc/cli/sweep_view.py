"""A sweep's result as tables."""

from api_schemas.instance import Instance
from api_schemas.sweeps.sweep import AxisEffect, SweepResult, SweepRow
from pdsc.cli.terminal import MOST_ROWS, say, show, show_warnings
from services.report.content.points import costed_by_formula, point_table, value_label
from services.report.places import faults_in_words, path_in_words
from services.report.table import ShownRow, ShownTable, words
from services.report.wording import Units, count, percent, share


def show_sweep(result: SweepResult, instance: Instance, *, whole: bool = False) -> None:
    """The points if they are few or `whole` asks for them, and then what stands out."""
    units = Units(result.currency, result.time_unit, by_year=False)
    say(result.name or "Sweep", "bold underline")
    if whole or result.points <= MOST_ROWS:
        show(point_table("Every point", result.rows, result, instance, units), whole=True)
    else:
        say("--all prints every row, and -o saves them.", "dim")
    show(_effect_table(result, instance, units), whole=True)
    say()
    show_warnings(result.warnings, instance)
    for finding, row in _findings(result, units):
        say(f"{finding}, at {_point(result, row, instance)}")
    if faulty := next((row for row in result.rows if row.error), None):
        fault = "invalid" if faulty.status == "invalid" else "not simulated"
        reason = faults_in_words(faulty.error or "", instance)
        say(f"First {fault}: {_point(result, faulty, instance)}: {reason}", "yellow")
    say(tally(result), "bold")


def tally(result: SweepResult) -> str:
    """How many points have each status."""
    statuses = result.summary.statuses | {"not solved": result.points - result.summary.rows}
    counts = ", ".join(f"{number:,} {status}" for status, number in statuses.items() if number)
    return f"{count(result.points, 'point')}: {counts}."


def _effect_table(result: SweepResult, instance: Instance, units: Units) -> ShownTable:
    def row(effect: AxisEffect) -> ShownRow:
        ends = effect.cheapest_value, effect.dearest_value
        return (
            path_in_words(effect.path, instance),
            units.figure(effect.swing or 0),
            units.figure(effect.largest_swing or 0),
            *(value_label(effect, end) if effect.largest_swing else None for end in ends),
        )

    columns = words("Axis"), "On average", "At most", "Cheap end", "Dear end"
    effects = [each for each in result.summary.axes if each.swing is not None]
    return ShownTable(f"How far each axis moves the cost {units.span}", columns, effects, row)


def _findings(result: SweepResult, units: Units) -> list[tuple[str, SweepRow]]:
    summary, found = result.summary, []
    for label, row in (
        ("Most often on time", summary.most_on_time),
        ("Cheapest in simulation", summary.cheapest_simulated),
    ):
        if row and (run := row.simulation):
            on_time = "" if run.on_time is None else f"{share(run.on_time)} on time for "
            found.append((f"{label}: {on_time}{units.rate(run.cost.total)}", row))
    for label, row in ("Cheapest", summary.cheapest), ("Dearest", summary.dearest):
        if row and row.cost and costed_by_formula(row):
            found.append((f"{label} by the formula: {units.rate(row.cost.total)}", row))
    if row := summary.largest_saving:
        basis = "by the formula" if costed_by_formula(row) else "in simulation"
        found.append((f"Largest saving {basis}: {percent(row.saving_percent)}", row))
    return found


def _point(result: SweepResult, row: SweepRow, instance: Instance) -> str:
    parts = [row.scenario] if row.scenario else []
    for axis, value in zip(result.axes, row.values, strict=True):
        parts.append(f"{path_in_words(axis.path, instance)}: {value_label(axis, value)}")
    return f"point {row.index}" + (f" ({'; '.join(parts)})" if parts else "")
