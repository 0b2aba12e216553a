"""How an import read each table, on standard error."""

from collections.abc import Sequence

from rich.table import Table

from api_schemas.readings import ColumnReading, TableReading
from pdsc.cli import terminal
from services.report.wording import count

_MOST_NAMED = 8


def show_readings(readings: Sequence[TableReading], *, whole: bool) -> None:
    """A line for each column if `whole`, and otherwise one for each table."""
    for table in readings:
        labels = {choice.field: choice.label for choice in table.fields}
        read = [column for column in table.columns if column.field and column.sample]
        if whole:
            terminal.note(_title(table), "bold")
            _show_columns([column for column in table.columns if _is_used(column)], labels)
        else:
            listed = ", ".join(_in_brief(column, labels) for column in read)
            terminal.note(_title(table) + f": {listed}" * bool(listed), "dim")
        unread = [c.header or c.letter for c in table.columns if not _is_used(c)]
        if unread and (table.table or (whole and not table.profile)):
            more = f" and {len(unread) - _MOST_NAMED} more" * (len(unread) > _MOST_NAMED)
            names = ", ".join(unread) if whole else ", ".join(unread[:_MOST_NAMED]) + more
            terminal.note(f"  Not read: {names}", "dim")
        for rows in table.left_out:
            numbers = ", ".join(map(str, rows.rows[:_MOST_NAMED]))
            numbers += ", ..." * (rows.count > _MOST_NAMED)
            terminal.note(f"  {count(rows.count, 'row')} ({numbers}): {rows.reason}", "dim")


def _is_used(column: ColumnReading) -> bool:
    return bool(column.field or column.candidates or column.is_kept)


def _title(table: TableReading) -> str:
    place = table.file + f", sheet {table.sheet}" * bool(table.sheet)
    profile = f" ({table.profile})" * bool(table.profile)
    if table.table is None:
        return f"{place}{profile}: not read"
    return f"{place}{profile}: {count(table.rows, 'row')} of {table.table}"


def _in_brief(column: ColumnReading, labels: dict[str, str]) -> str:
    label = labels[column.field or ""]
    named = label if label.casefold() == column.header.casefold() else f"{column.header} as {label}"
    return f"{named} [{column.unit}]" if column.unit else named


def _show_columns(columns: list[ColumnReading], labels: dict[str, str]) -> None:
    grid = Table.grid(padding=(0, 0, 0, 2), pad_edge=True)
    for column in columns:
        could_be = " or ".join(f"{labels.get(field, field)}?" for field in column.candidates)
        field = could_be or labels.get(column.field or "", "kept for writing back")
        sample = (column.sample or "") + f" = {column.value}" * bool(column.value)
        cells = (column.letter, column.header, f"-> {field}", column.unit or "", sample)
        grid.add_row(*(terminal.plain(cell, "yellow" if could_be else "") for cell in cells))
    if columns:
        terminal.console(stderr=True).print(grid)
