"""Estimates from history, in a terminal."""

from api_schemas.estimates import (
    DurationEstimate,
    Estimate,
    Estimates,
    HistoryReading,
    LeadTimeEstimate,
    RateEstimate,
)
from pdsc.cli import terminal
from services.report.table import ShownCell, ShownRow, ShownTable, words
from services.report.wording import count

_LENDERS = {"supplier": "its supplier", "file": "the whole file", "poisson": "chance alone"}
_FOOTING = ("Rows", words("Also from"))
_LEAD_TIMES = (words("Item"), words("Supplier"), "Lead time", "Deviation", *_FOOTING)
_RATES = (words("Project type"), "Rate", "Variance", *_FOOTING)
_DURATIONS = (
    words("Activity"),
    "Optimistic",
    "Planned",
    "Pessimistic",
    "Actual / planned",
    *_FOOTING,
)
_ROWS_NAMED = 6


def show_estimates(estimates: Estimates, *, whole: bool = False) -> None:
    """How each table was read, then each kind of estimate that there is."""
    unit = estimates.time_unit
    for reading in estimates.readings:
        _show_reading(reading, whole)
    for table in (
        ShownTable(f"Lead times, in {unit}s", _LEAD_TIMES, estimates.lead_times, _lead_time),
        ShownTable(
            f"Suppliers over all items, in {unit}s", _LEAD_TIMES, estimates.suppliers, _lead_time
        ),
        ShownTable(f"Projects confirmed per {unit}", _RATES, estimates.rates, _rate),
        ShownTable(f"Durations, in {unit}s", _DURATIONS, estimates.durations, _duration),
    ):
        terminal.show(table, whole=whole)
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


def _lead_time(each: LeadTimeEstimate) -> ShownRow:
    mean = ShownCell(f"{each.lead_time:,.1f}", f"± {each.lead_time_error:,.1f}")
    return [each.item, each.supplier, mean, f"{each.lead_time_std:,.1f}", *_footing(each)]


def _rate(each: RateEstimate) -> ShownRow:
    rate = ShownCell(f"{each.rate:.3g}", f"± {each.rate_error:.2g}")
    return [each.project_type or "(all)", rate, f"{each.variance:.3g}", *_footing(each)]


def _duration(each: DurationEstimate) -> ShownRow:
    points = (each.optimistic_duration, each.duration, each.pessimistic_duration)
    lengths = (f"{point:,.1f}" for point in points)
    return [each.activity or "(all)", *lengths, f"{each.ratio:.2f}", *_footing(each)]


def _footing(each: Estimate) -> ShownRow:
    return [f"{each.rows:,}", _LENDERS.get(each.borrowed_from or "")]
