"""Which table a sheet holds, and where its header is."""

from dataclasses import replace
from typing import NamedTuple

from api_schemas.readings import TableMapping
from services.importing.findings import ImportFindings
from services.importing.mapping import table_named
from services.importing.origins import enumerate_some, quote
from services.importing.profiles import Profile, find_profile
from services.importing.tables.catalog import TABLES
from services.importing.tables.columns import NUMERIC, TableSchema
from services.importing.tables.headers import (
    HEADER_SEARCH_ROWS,
    LAST_RESORT,
    Heading,
    key_of,
    match_header,
    words_of,
)
from services.importing.tables.instructions import NONE, Instructions
from services.importing.tables.settings_table import SETTINGS
from services.importing.tables.sheet import Body, Raw, Sheet, column_of
from services.importing.tables.supply_tables import MATERIALS
from services.importing.tables.units import parse_unit

WIDEST_HEADER = 500
# In a list of items, these fields mean something only beside one of those.
_CONTEXTS = {
    **dict.fromkeys(("supplier_price", "purchase_unit", "priority"), ("supplier",)),
    **dict.fromkeys(("scrap", "yield", "base_quantity"), ("parent", "activity", "level")),
}


class Layout(NamedTuple):
    """A sheet read as one table: its header row, and its headings by position."""

    table: TableSchema
    header: int | None
    """Its index among the sheet's rows. Settings listed one a row have none."""
    headings: dict[int, Heading]
    rivals: list[tuple[int, int]]
    """Pairs of columns with an equal claim to one field."""
    score: int
    instructions: Instructions = NONE

    @property
    def fields(self) -> set[str]:
        """Those that its columns give."""
        return {heading.column.field for heading in self.headings.values()}


def split_tables(sheet: Sheet) -> list[Sheet]:
    """The sheet in parts, where another table begins under a blank row."""
    starts: list[int] = []
    for index, (number, cells) in enumerate(sheet.rows):
        follows_gap = index and number > sheet.rows[index - 1][0] + 1
        could_begin = follows_gap if starts else index < HEADER_SEARCH_ROWS
        if (
            could_begin
            and not (starts and cells == sheet.rows[starts[-1]][1])
            and _is_header(cells)
        ):
            starts.append(index)
    bounds = zip([0, *starts[1:]], [*starts[1:], len(sheet.rows)], strict=True)
    return [replace(sheet, rows=sheet.rows[a:b], title="" if a else sheet.title) for a, b in bounds]


def recognise_export(sheet: Sheet) -> tuple[int, Profile] | None:
    """The index of the header row and its profile, if the sheet is a known program's export."""
    for index, (_, cells) in enumerate(sheet.rows[:HEADER_SEARCH_ROWS]):
        if not sheet.is_template and (profile := find_profile(cells[:WIDEST_HEADER], sheet.title)):
            return index, profile
    return None


def likely_header(sheet: Sheet, entry: TableMapping | None) -> int:
    """For a sheet that is not understood: the row that the mapping names, or the first full one."""
    if entry and entry.header_row:
        return next(iter(i for i, row in enumerate(sheet.rows) if row[0] >= entry.header_row), 0)
    widths = [sum(cell != "" for cell in cells) for _, cells in sheet.rows[:HEADER_SEARCH_ROWS]]
    return next(at for at, width in enumerate(widths) if 2 * width > max(widths))


def find_layout(
    sheet: Sheet, entry: TableMapping | None, findings: ImportFindings
) -> Layout | None:
    """A mapping counts first, then a profile, then the sheet's name, and last its headers."""
    told = table_named(entry.table or "") if entry else None
    if export := recognise_export(sheet):
        index, profile = export
        table = table_named(profile.table)
        if table and told in (None, table):
            return layout_at(table, index, sheet.rows[index][1], Instructions(profile, entry))
    instructions = Instructions(None, entry)
    if told:
        index = likely_header(sheet, entry)
        layout = _best_layout(sheet, told, instructions)
        return layout or layout_at(told, index, sheet.rows[index][1], instructions)
    named = _tables_named(sheet.title)
    layouts = [layout for table in TABLES if (layout := _best_layout(sheet, table, instructions))]
    telling = [layout for layout in layouts if _is_telling(layout)]
    claimed = [layout for layout in layouts if layout.table in named]
    fitting = [layout for layout in claimed if _keeps_claim(layout, telling)] or telling
    if not fitting:
        expected = [table for table in named if not table.has_common_name]
        if expected and sheet.rows:
            index = likely_header(sheet, entry)
            partial = [layout_at(t, index, sheet.rows[index][1], instructions) for t in expected]
            return max(partial, key=lambda layout: layout.score)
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
    return replace(sheet, rows=rows), layout_at(layout.table, at, joined, layout.instructions)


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


def _best_layout(sheet: Sheet, table: TableSchema, instructions: Instructions) -> Layout | None:
    rows = list(enumerate(sheet.rows[:HEADER_SEARCH_ROWS]))
    if instructions.entry and instructions.entry.header_row:
        index = likely_header(sheet, instructions.entry)
        rows = [(index, sheet.rows[index])]
    layouts = [layout_at(table, index, cells, instructions) for index, (_, cells) in rows]
    layouts = [layout for layout in layouts if not missing_fields(layout)]
    if table is SETTINGS:
        listed = Layout(table, None, {}, [], _count_settings(sheet.rows[:HEADER_SEARCH_ROWS]))
        layouts = [listed, *(o for o in layouts if o.score > 1 and _is_all_labels(o, sheet))]
    return max(layouts, key=lambda layout: layout.score, default=None)


def _is_all_labels(layout: Layout, sheet: Sheet) -> bool:
    """In `Time unit, workdays` the second cell is a value, though a setting has that name too."""
    assert layout.header is not None
    has_values = layout.header + 1 < len(sheet.rows)
    labels = (str(sheet.rows[layout.header][1][at]) for at in layout.headings)
    return has_values and sum(not parse_unit(label) for label in labels) > 1


def _count_settings(rows: Body) -> int:
    """The labels that stand first in their rows, or else in one of the first columns."""
    firsts = [next(cell for cell in cells if cell != "") for _, cells in rows]
    columns = (firsts, *(column_of(rows, at) for at in (1, 2)))
    return max(sum(bool(match_header(SETTINGS, str(c))) for c in cells) for cells in columns)


def layout_at(
    table: TableSchema, index: int, cells: list[Raw], instructions: Instructions = NONE
) -> Layout:
    """The row as the table's header. Each field goes to the column with the best claim."""
    cells = cells[:WIDEST_HEADER]
    fixed = instructions.fixed_headings(table, cells)
    headings = {position: heading for position, heading in fixed.items() if heading}
    taken = {heading.column.field: position for position, heading in headings.items()}
    claims = sorted(
        (heading.rank, table.columns.index(heading.column), _turn(cell), position, heading)
        for position, cell in enumerate(cells)
        if isinstance(cell, str) and cell and position not in fixed
        for heading in match_header(table, cell)
    )
    offered = {*taken, *(claim[-1].column.field for claim in claims)}
    idle = {f for f, needs in _CONTEXTS.items() if table is MATERIALS and offered.isdisjoint(needs)}
    rivals = []
    for rank, _, turn, position, heading in claims:
        field = heading.column.field
        if position in headings or field in idle:
            continue
        if field not in taken:
            headings[position], taken[field] = heading, position
        elif taken[field] not in fixed and headings[taken[field]].rank == rank:
            is_label = heading.column.kind not in NUMERIC and heading.column.is_aside
            is_settled = field == "parent" and turn > _turn(str(cells[taken[field]]))
            if not (field == "name" or is_label or is_settled):
                rivals.append((taken[field], position))
    rivals = [pair for pair in rivals if pair[1] not in headings]
    headings = instructions.with_units(table, cells, headings)
    if "id" not in taken and "name" not in taken and "outline_number" in taken:
        headings[taken["outline_number"]] = Heading(table.column("id"), LAST_RESORT)
    score = sum(not heading.column.is_aside or at in fixed for at, heading in headings.items())
    return Layout(table, index, headings, rivals, score, instructions)


def _turn(header: str) -> int:
    """Of two columns of items, a product is the one that is made."""
    return "product" not in words_of(header)


def missing_fields(layout: Layout) -> list[str]:
    """The required fields that no column gives."""
    given = layout.fields | set(layout.instructions.defaults(layout.table))
    given |= {"id"} if "name" in given else set()
    given |= {"source"} if layout.instructions.profile else set()  # a price list may name none
    return [field for field in layout.table.required if field not in given]


def missing_header(layout: Layout, header: list[Raw]) -> str:
    """The fault of a table without a column that it must have."""
    needed = enumerate_some([layout.table.column(f).header for f in missing_fields(layout)])
    unread = [quote(text) for at, text in enumerate(header) if text and at not in layout.headings]
    cure = f" If one of {enumerate_some(unread)} is that, rename it or say so in a mapping"
    return (
        f"no header of a {layout.table.title} table in the first {HEADER_SEARCH_ROWS} rows; "
        f"it needs the columns: {needed}.{cure * bool(unread)}"
    )


def _is_telling(layout: Layout) -> bool:
    if layout.table is SETTINGS:
        return layout.score > 1 and layout.header is None
    return bool(layout.fields & set(layout.table.telling))


def _is_header(cells: list[Raw]) -> bool:
    filled = [cell for cell in cells if cell != ""]
    if len(filled) < 2 or not all(isinstance(c, str) and not c[0].isdigit() for c in filled):
        return False
    layouts = (layout_at(table, 0, cells) for table in TABLES if table is not SETTINGS)
    is_table = any(_is_telling(layout) and not missing_fields(layout) for layout in layouts)
    return is_table or find_profile(cells[:WIDEST_HEADER]) is not None
