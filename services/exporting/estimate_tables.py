"""The tables of estimates from history."""

from collections.abc import Iterator

from api_schemas.estimates import Estimates
from services.exporting.tables import Table, warning_table

_LEAD_TIME = ("lead_time", "lead_time_std", "lead_time_error")
_POINTS = ("duration", "optimistic_duration", "pessimistic_duration", "ratio", "ratio_std")


def estimate_tables(estimates: Estimates) -> Iterator[Table]:
    """Those that have rows, then how the history was read and what was left out."""
    for title, columns, records in (
        ("Lead times", ("item", "supplier", *_LEAD_TIME), estimates.lead_times),
        ("Suppliers", ("supplier", *_LEAD_TIME), estimates.suppliers),
        ("Rates", ("project_type", "rate", "variance", "rate_error"), estimates.rates),
        ("Durations", ("activity", *_POINTS), estimates.durations),
    ):
        fields = (*columns, "rows", "borrowed_from")
        if rows := [[*map(vars(each).get, fields), estimates.time_unit] for each in records]:
            yield Table(title, (*fields, "time_unit"), rows)
    read = (
        (each.file, each.sheet, each.table, field, header)
        for each in estimates.readings
        for field, header in each.columns.items()
    )
    yield Table("Columns", ("file", "sheet", "table", "field", "header"), read)
    left_out = (
        (each.file, each.sheet, row, group.reason)
        for each in estimates.readings
        for group in each.left_out
        for row in group.rows
    )
    yield Table("Left out", ("file", "sheet", "row", "reason"), left_out)
    if estimates.warnings:
        yield warning_table(estimates.warnings)
