"""Estimates from history, in a terminal."""

from functools import partial

from api_schemas.estimates import Estimate, Estimates, HistoryReading, LeadTimeEstimate
from pdsc.cli import terminal
from pdsc.cli.terminal import count

_LENDERS = {"supplier": "its supplier", "file": "the whole file", "poisson": "chance alone"}
_FOOTING = (">Rows", "Also from")
_LEAD_TIME = (">Lead time", ">± error", ">Deviation", *_FOOTING)
_ROWS_NAMED = 6


def show_estimates(estimates: Estimates, *, whole: bool = False) -> None:
    """How each table was read, then each kind of estimate that there is."""
    show, unit = partial(terminal.show_table, whole=whole), estimates.time_unit
    for reading in estimates.readings:
        _show_reading(reading, whole)
    show(
        f"Lead times, in {unit}s",
        ["Item", "Supplier", *_LEAD_TIME],
        [[each.item, each.supplier, *_lead_time(each)] for each in estimates.lead_times],
    )
    show(
        f"Suppliers over all their items, in {unit}s",
        ["Supplier", *_LEAD_TIME],
        [[each.supplier, *_lead_time(each)] for each in estimates.suppliers],
    )
    show(
        f"Projects confirmed per {unit}",
        ["Type", ">Rate", ">± error", ">Variance", *_FOOTING],
        [
            [
                each.project_type or "(all)",
                each.rate,
                each.rate_error,
                each.variance,
                *_footing(each),
            ]
            for each in estimates.rates
        ],
    )
    show(
        f"Durations, in {unit}s",
        ["Activity", ">Optimistic", ">Planned", ">Pessimistic", ">Actual / planned", *_FOOTING],
        [
            [
                each.activity or "(all)",
                *map(_time, (each.optimistic_duration, each.duration, each.pessimistic_duration)),
                f"{each.ratio:.2f}",
                *_footing(each),
            ]
            for each in estimates.durations
        ],
    )
    terminal.show_warnings(estimates.warnings)


def _show_reading(reading: HistoryReading, whole: bool) -> None:
    place = ", ".join(filter(None, [reading.file, reading.sheet]))
    terminal.say(f"{place}: {reading.table.lower()}, {count(reading.used, 'row')} used", "bold")
    for field, header in reading.columns.items():
        terminal.say(f"  {field:<13}{header}")
    for group in reading.left_out:
        shown = group.rows if whole else group.rows[:_ROWS_NAMED]
        rows = ", ".join(map(str, shown)) + ", ..." * (len(shown) < len(group.rows))
        terminal.say(f"  Left out {count(len(group.rows), 'row')} ({rows}): {group.reason}.")


def _lead_time(each: LeadTimeEstimate) -> list[object]:
    return [
        *map(_time, (each.lead_time, each.lead_time_error, each.lead_time_std)),
        *_footing(each),
    ]


def _footing(each: Estimate) -> list[object]:
    return [f"{each.rows:,}", _LENDERS.get(each.borrowed_from or "")]


def _time(periods: float) -> str:
    return f"{periods:,.1f}"
