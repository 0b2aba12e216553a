"""Which table a sheet holds, and where its header is."""

from dataclasses import replace
from typing import NamedTuple

from services.importing.findings import ImportFindings
from services.importing.origins import enumerate_some
from services.importing.tables.catalog import GUIDE_TITLE, TABLES
from services.importing.tables.columns import NUMERIC, TableSchema
from services.importing.tables.headers import (
    HEADER_SEARCH_ROWS,
    Heading,
    key_of,
    match_header,
    words_of,
)
from services.importing.tables.settings_table import SETTINGS
from services.importing.tables.sheet import Raw, Sheet

_WIDEST_HEADER = 500


class Layout(NamedTuple):
    """A sheet read as one table: its header row, and its headings by position."""

    table: TableSchema
    header: int | None
    """Its index among the sheet's rows. Settings listed one a row have none."""
    headings: dict[int, Heading]
    rivals: list[tuple[int, int]]
    """Pairs of columns with an equal claim to one field."""
    score: int


def is_guide(sheet: Sheet) -> bool:
    """The template's notes, which are a table of tables."""
    return bool(sheet.rows) and sheet.rows[0][1][:3] == ["Table", "Column", GUIDE_TITLE]


def find_layout(sheet: Sheet, findings: ImportFindings) -> Layout | None:
    """The sheet's name counts first; failing that, the table that explains most headers."""
    named = _tables_named(sheet.title)
    layouts = [layout for table in TABLES if (layout := _best_layout(sheet, table))]
    telling = [layout for layout in layouts if _is_telling(layout)]
    claimed = [layout for layout in layouts if layout.table in named]
    fitting = [layout for layout in claimed if _keeps_claim(layout, telling)] or telling
    if not fitting:
        expected = [table for table in named if not table.has_common_name]
        if expected and sheet.rows:
            findings.refuse(sheet.origin, _missing_header(expected[0]))
        return None
    best = max((_is_telling(layout), layout.score) for layout in fitting)
    winners = [layout for layout in fitting if (_is_telling(layout), layout.score) == best]
    if len(winners) > 1:
        titles = " or ".join(layout.table.title for layout in winners)
        findings.refuse(sheet.origin, f"this could be {titles}; give it the name of the right one")
        return None
    return winners[0]


def with_units_row(sheet: Sheet, layout: Layout) -> tuple[Sheet, Layout]:
    """Units that stand in a row of their own, under the header, become part of it."""
    at = layout.header
    if at is None or at + 1 == len(sheet.rows) or layout.table is SETTINGS:
        return sheet, layout
    (number, header), (_, units) = sheet.rows[at : at + 2]
    filled = {position: str(unit) for position, unit in enumerate(units) if unit != ""}
    kinds = {layout.headings[p].column.kind for p in filled if p in layout.headings}
    if not kinds or not kinds <= NUMERIC or any(c.isdigit() for c in "".join(filled.values())):
        return sheet, layout
    joined: list[Raw] = [
        f"{text} ({filled[position].strip('()[]')})" if position in filled else text
        for position, text in enumerate(header)
    ]
    rows = [*sheet.rows[:at], (number, joined), *sheet.rows[at + 2 :]]
    return replace(sheet, rows=rows), _layout_at(layout.table, at, joined)


def _keeps_claim(layout: Layout, telling: list[Layout]) -> bool:
    """A common name counts only if its table explains more headers than any other."""
    rivals = (other.score for other in telling if other is not layout)
    return not layout.table.has_common_name or layout.score > max(rivals, default=0)


def _tables_named(title: str) -> list[TableSchema]:
    """By the longest run of words that names a table, as in `Plan 2 - material needs (1)`."""
    words = words_of(title)
    for length in range(min(len(words), 3), 0, -1):
        runs = {key_of(words[at : at + length]) for at in range(len(words) - length + 1)}
        if named := [table for table in TABLES if runs & _names_of(table)]:
            return named
    return []


def _names_of(table: TableSchema) -> set[str]:
    return {key_of(words_of(name)) for name in (table.title, *table.synonyms.split(","))}


def _best_layout(sheet: Sheet, table: TableSchema) -> Layout | None:
    rows = [cells for _, cells in sheet.rows[:HEADER_SEARCH_ROWS]]
    layouts = [_layout_at(table, index, cells) for index, cells in enumerate(rows)]
    layouts = [layout for layout in layouts if _has_required(layout)]
    if table is SETTINGS:
        labels = (next(cell for cell in cells if cell != "") for cells in rows)
        listed = sum(bool(match_header(table, str(label))) for label in labels)
        layouts = [Layout(table, None, {}, [], listed), *(o for o in layouts if o.score > 1)]
    return max(layouts, key=lambda layout: layout.score, default=None)


def _layout_at(table: TableSchema, index: int, cells: list[Raw]) -> Layout:
    claims = sorted(
        (heading.rank, table.columns.index(heading.column), position, heading)
        for position, cell in enumerate(cells[:_WIDEST_HEADER])
        if isinstance(cell, str) and cell
        for heading in match_header(table, cell)
    )
    headings: dict[int, Heading] = {}
    taken: dict[str, int] = {}
    rivals = []
    for rank, _, position, heading in claims:
        field = heading.column.field
        if position in headings:
            continue
        if field not in taken:
            headings[position], taken[field] = heading, position
        elif headings[taken[field]].rank == rank and field != "name":
            rivals.append((taken[field], position))
    rivals = [pair for pair in rivals if pair[1] not in headings]
    return Layout(table, index, headings, rivals, len(headings))


def _fields(layout: Layout) -> set[str]:
    return {heading.column.field for heading in layout.headings.values()}


def _has_required(layout: Layout) -> bool:
    fields = _fields(layout)
    return (fields | ({"id"} if "name" in fields else set())) >= set(layout.table.required)


def _is_telling(layout: Layout) -> bool:
    if layout.table is SETTINGS:
        return layout.score > 1 and layout.header is None
    return bool(_fields(layout) & set(layout.table.telling))


def _missing_header(table: TableSchema) -> str:
    needed = enumerate_some([table.column(field).header for field in table.required])
    return (
        f"no header of a {table.title} table in the first {HEADER_SEARCH_ROWS} rows; "
        f"it needs the columns: {needed}"
    )
