"""A sweep's result as tables."""

import json

from api_schemas.sweeps.sweep import AxisEffect, SweepAxis, SweepResult, SweepRow, Value
from pdsc.cli.plan_view import money
from pdsc.cli.terminal import MOST_ROWS, amount, count, say, show_table, show_warnings

_SIGNS = {"set": "", "add": "+", "scale": "×"}


def show_sweep(result: SweepResult, *, whole: bool = False) -> None:
    summary = result.summary
    say(result.name or "Sweep", "bold underline")
    if whole or result.points <= MOST_ROWS:
        _show_rows(result)
    else:
        say("--all prints every row, and -o saves them.", "dim")
    effects = [
        [
            effect.path,
            amount(effect.swing),
            amount(effect.largest_swing),
            _setting(effect, effect.cheapest_value) if effect.largest_swing else None,
            _setting(effect, effect.dearest_value) if effect.largest_swing else None,
        ]
        for effect in summary.axes
        if effect.swing is not None
    ]
    headers = ["Axis", ">On average", ">At most", ">Cheap end", ">Dear end"]
    show_table(f"How far each axis moves the cost a {result.time_unit}", headers, effects)
    say()
    show_warnings(result.warnings)
    for label, row in (("Cheapest", summary.cheapest), ("Dearest", summary.dearest)):
        if row and row.cost:
            total = money(row.cost.total, result.currency, result.time_unit)
            say(f"{label}: {total}, at {_point(result, row)}")
    if row := summary.largest_saving:
        say(f"Largest saving: {row.saving_percent:z.1f}%, at {_point(result, row)}")
    if invalid := next((row for row in result.rows if row.error), None):
        say(f"First invalid: {_point(result, invalid)}: {invalid.error}", "yellow")
    say(tally(result), "bold")


def tally(result: SweepResult) -> str:
    statuses = result.summary.statuses | {"not solved": result.points - result.summary.rows}
    counts = ", ".join(f"{number:,} {status}" for status, number in statuses.items() if number)
    return f"{count(result.points, 'point')}: {counts}."


def _show_rows(result: SweepResult) -> None:
    rows = [
        [
            row.index,
            row.scenario,
            *map(_setting, result.axes, row.values),
            amount(row.cost.total if row.cost else None),
            amount(row.baseline_total),
            None if row.saving_percent is None else f"{row.saving_percent:z.1f}%",
            ", ".join(map(str, row.finishes.values())),
            None if row.status == "optimal" else row.status,
        ]
        for row in result.rows
    ]
    fields = [axis.path.rpartition("/")[2] for axis in result.axes]
    names = fields if len(set(fields)) == len(fields) else [axis.path for axis in result.axes]
    outcome = [">Cost", ">Sequential", ">Saving", ">Finish", "Status"]
    show_table("", [">Point", "Scenario", *(f">{name}" for name in names), *outcome], rows)


def _point(result: SweepResult, row: SweepRow) -> str:
    parts = [row.scenario] if row.scenario else []
    for axis, value in zip(result.axes, row.values, strict=True):
        parts.append(f"{axis.path} {_setting(axis, value)}")
    return f"point {row.index}" + (f" ({', '.join(parts)})" if parts else "")


def _setting(axis: SweepAxis | AxisEffect, value: Value) -> str:
    text = value if isinstance(value, str) else json.dumps(value)
    return text if axis.op == "add" and text.startswith("-") else _SIGNS[axis.op] + text
