"""The rows of a sheet's table, each cell with its column and its place."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.profiles import Profile
from services.importing.tables.columns import Holds, TableSchema
from services.importing.tables.headers import (
    EXACT,
    Heading,
    match_header,
    nearest_header,
    words_of,
)
from services.importing.tables.layout import Layout
from services.importing.tables.measures import is_measure, is_piece, parse_price_unit
from services.importing.tables.sheet import Body, Raw, Sheet, column_of
from services.importing.tables.side_columns import find_unit_columns

_ZERO = re.compile(r"\D{0,4}0+(?:[.,]0*)?\D{0,4}")
_MEASURED = re.compile(r"([\d.,]{1,30}) ?([^\d.,].{0,20})")
_PRICES = ("unit_cost", "price", "supplier_price")
TOTAL_LABELS = frozenset({"total", "totals", "total:", "sum", "grand total"})


class Cell(NamedTuple):
    """A cell as it stood in the file, with what its header means and its place."""

    raw: Raw
    heading: Heading
    origin: Origin


class Row(NamedTuple):
    """A row under a table's header."""

    origin: Origin
    cells: dict[str, Cell]
    """By field, blank ones too: a missing value is reported where it belongs."""
    kept: dict[str, Raw] | None = None
    """The cells that a profile keeps for writing back."""

    def filled(self, field: str) -> Cell | None:
        """The field's cell, unless it is blank or the table has no such column."""
        cell = self.cells.get(field)
        return cell if cell and cell.raw != "" else None

    def text(self, field: str) -> str:
        """The field's cell as it shows; empty if there is none."""
        cell = self.cells.get(field)
        return shown(cell.raw) if cell else ""

    def with_cells(self, **cells: Cell | None) -> "Row":
        """The row with these cells put in, and those given as None taken out."""
        merged = {**self.cells, **cells}
        return self._replace(cells={name: cell for name, cell in merged.items() if cell})


class Unread(NamedTuple):
    """A column that nothing recognised, with a cell for each row of the sheet."""

    origin: Origin
    cells: dict[int, Raw]
    """By the row's number."""


@dataclass(frozen=True, slots=True, eq=False)
class FoundTable:
    """A sheet recognised as a table, with its rows."""

    table: TableSchema
    sheet: Sheet
    rows: list[Row]
    profile: Profile | None = None
    unread: list[Unread] = field(default_factory=list)
    header_row: int = 0
    is_price_list: bool = False
    """Of Sources: it lists who sells an item, so that one seller is no choice to make."""

    @property
    def fields(self) -> set[str]:
        """Those that its columns give."""
        return set(self.rows[0].cells) if self.rows else set()

    @property
    def is_erp(self) -> bool:
        """Whether it is an ERP system's export, which the user's own tables outrank."""
        return self.profile is not None and self.profile.is_erp


def shown(raw: Raw) -> str:
    """A cell as text, so that the id 7 is not `7.0`."""
    if isinstance(raw, bool):
        return str(raw).upper()
    return str(int(raw)) if isinstance(raw, float) and raw.is_integer() else str(raw)


def as_column(cell: Cell, table: TableSchema, field: str) -> Cell:
    """The same cell, read as another table's or another field's."""
    return cell._replace(heading=cell.heading._replace(column=table.column(field)))


def body_of(sheet: Sheet, header: int) -> Body:
    """The rows under the header, without its repeats."""
    return [row for row in sheet.rows[header + 1 :] if row[1] != sheet.rows[header][1]]


def read_rows(sheet: Sheet, layout: Layout, findings: ImportFindings) -> FoundTable:
    """The rows under the header, without repeated headers and a last row of totals."""
    assert layout.header is not None
    header_number, header = sheet.rows[layout.header]
    body, header_origin = body_of(sheet, layout.header), sheet.origin.at_row(header_number)
    unit_columns = find_unit_columns(header_origin, header, body, layout, findings)
    if body and _is_total(body[-1][1]):
        origin = sheet.origin.at_row(body.pop()[0])
        findings.leave_out("row_ignored", "taken for a row of totals, and not read.", origin)
    settled = {*layout.headings, *unit_columns.values(), *(pair[1] for pair in layout.rivals)}
    settled |= layout.instructions.fixed_headings(layout.table, header).keys()
    numbers = [number for number, _ in body]
    unread = [
        Unread(
            header_origin.at_column(at, shown(text)),
            dict(zip(numbers, column_of(body, at), strict=True)),
        )
        for at, text in enumerate(header)
        if text != "" and at not in settled
    ]
    _check_header(header_origin, header, layout, unread, findings)
    reader, rows = _RowReader(layout, header), []
    pointed = [] if sheet.is_template else _ids_with_points(layout, body)
    for number, raws in body:
        origin = sheet.origin.at_row(number)
        if sheet.separator and _overflows(raws, header):
            detail = "more cells than the header has; put quotation marks round text or numbers"
            findings.refuse(origin, f"{detail} that contain {sheet.separator!r}")
            continue
        padded = [*raws, *[""] * (len(header) - len(raws))]
        for at, unit_at in unit_columns.items():
            if padded[at] != "" and padded[unit_at] != "":
                padded[at] = f"{_spelled(padded[at])} {padded[unit_at]}"
        for at in pointed:
            padded[at] = shown(padded[at]).removesuffix(".0")
        if row := reader.read(origin, padded):
            rows.append(row)
    _warn_of_headless(sheet, header, body, findings)
    return FoundTable(layout.table, sheet, rows, layout.instructions.profile, unread, header_number)


class _RowReader:
    """Gives each cell its field, as the profile spells it and with the defaults filled in."""

    def __init__(self, layout: Layout, header: list[Raw]) -> None:
        self._table, self._profile = layout.table, layout.instructions.profile
        ranked = sorted(layout.headings.items(), key=lambda item: item[1].rank)
        self._columns = [(at, heading, str(header[at])) for at, heading in ranked]
        self._has_measures = "quantity" in layout.fields
        self._kept = layout.instructions.kept_positions(header)
        self._defaults = dict(_units_in_header(layout)) | layout.instructions.defaults(layout.table)

    def read(self, origin: Origin, raws: list[Raw]) -> Row | None:
        cells: dict[str, Cell] = {}
        for at, heading, header in self._columns:
            name = heading.column.field
            raw = self._respelled(name, raws[at])
            if name not in cells or (cells[name].raw == "" and raw != ""):
                cells[name] = Cell(raw, heading, origin.at_column(at, header))
        kept = {key: raws[at] for key, at in self._kept.items()}
        if all(raw == "" for raw in (*(cell.raw for cell in cells.values()), *kept.values())):
            return None
        if self._has_measures:
            cells |= self._measure_apart(cells)
        for name, text in self._defaults.items():
            if name not in cells:
                heading = Heading(self._table.column(name), EXACT, basis="mapping")
                cells[name] = Cell(text, heading, origin)
            elif cells[name].raw == "":
                cells[name] = cells[name]._replace(raw=text)
        return Row(origin, cells, kept)

    def _measure_apart(self, cells: dict[str, Cell]) -> dict[str, Cell]:
        """`2400 mm` as a quantity and its unit."""
        quantity, heading = cells["quantity"], Heading(self._table.column("quantity_unit"), EXACT)
        parts = _MEASURED.fullmatch(quantity.raw) if isinstance(quantity.raw, str) else None
        if not parts or not is_measure(parts[2]) or is_piece(parts[2]):
            return {}
        unit = Cell(parts[2], heading, quantity.origin)
        return {"quantity": quantity._replace(raw=parts[1]), "quantity_unit": unit}

    def _respelled(self, name: str, raw: Raw) -> Raw:
        if self._profile is None or raw == "":
            return raw
        if name in self._profile.zero_is_blank and _ZERO.fullmatch(shown(raw)):
            return ""
        for pattern, replacement in self._profile.rewrite.get(name, ()):
            raw = re.sub(pattern, replacement, shown(raw))
        return raw


def _ids_with_points(layout: Layout, body: Body) -> list[int]:
    """The columns of ids that a data frame wrote as 1.0, 2.0."""
    return [
        at
        for at, heading in layout.headings.items()
        if (heading.column.field == "id" or heading.column.kind is Holds.REFERENCE)
        and all(re.fullmatch(r"(\d+\.0)?", str(cell)) for cell in column_of(body, at))
    ]


def _units_in_header(layout: Layout) -> Iterator[tuple[str, str]]:
    """`Qty (mm)` and `Price (per 100)` say what a column of units would."""
    fields = {column.field for column in layout.table.columns}
    for heading in layout.headings.values():
        if name := _unit_field(heading):
            yield from [(name, heading.remark)] * (name in fields)


def _unit_field(heading: Heading) -> str:
    if heading.column.field == "quantity" and is_measure(heading.remark):
        return "quantity_unit"
    is_year = re.fullmatch(r"(19|20)\d\d", heading.remark)
    if heading.column.field in _PRICES and parse_price_unit(heading.remark) and not is_year:
        return "price_unit"
    return ""


def _spelled(raw: Raw) -> str:
    """Never with three decimals, which could be taken for thousands."""
    return f"{raw:.9f}" if isinstance(raw, float) else str(raw)


def _overflows(raws: list[Raw], header: list[Raw]) -> bool:
    """As when 1,5 is not quoted. Words under an empty header are somebody's notes."""
    named = max(at for at, text in enumerate(header) if text != "") + 1
    return any(raws[len(header) :]) or any(str(raw)[:1].isdigit() for raw in raws[named:][:1])


def _is_total(raws: list[Raw]) -> bool:
    return str(next(raw for raw in raws if raw != "")).casefold() in TOTAL_LABELS


def _check_header(
    origin: Origin,
    header: list[Raw],
    layout: Layout,
    unread: list[Unread],
    findings: ImportFindings,
) -> None:
    for first, second in layout.rivals:
        column = layout.headings[first].column
        findings.ask(
            origin.at_column(second, str(header[second])),
            [column.field],
            f"this column and {quote(header[first])} could both be {column.header}; "
            "rename or remove one, or say which in a mapping",
        )
    for at, heading in layout.headings.items():
        check_heading(heading, origin.at_column(at, str(header[at])), findings)
    headers = [column.origin.header or "" for column in unread]
    if headers and not layout.instructions.profile:
        ignored = enumerate_some([quote(text) + suggestion(layout.table, text) for text in headers])
        findings.warn(
            "column_ignored", f"not read as part of {layout.table.title}: {ignored}.", origin
        )


def suggestion(table: TableSchema, text: str) -> str:
    """A question in brackets, if the text is near one of the table's headers."""
    nearest = None if match_header(table, text) else nearest_header(table, text)
    return f" (did you mean {nearest}?)" if nearest else ""


def check_heading(heading: Heading, origin: Origin, findings: ImportFindings) -> None:
    """Refuse a header whose unit is in doubt, and warn of words in it that were passed over."""
    is_minutes = heading.unit and heading.unit.base == "minute" and not heading.is_confirmed
    if is_minutes and "min" in words_of(origin.header or ""):
        detail = "'min' could be minutes or minimum; write minutes, or put Min first"
        findings.refuse(origin, detail)
    if not heading.remark or _unit_field(heading):
        return
    if re.search(r"\b10+\b", heading.remark) and heading.column.kind is not Holds.SHARE:
        detail = "is not understood, and may scale the numbers; convert them and remove it"
        findings.refuse(origin, f"{quote(heading.remark)} {detail}")
        return
    detail = f"{quote(heading.remark)} was not understood; the numbers are taken as they stand."
    findings.warn("header_remark_ignored", detail, origin)


def _warn_of_headless(
    sheet: Sheet, header: list[Raw], body: list[tuple[int, list[Raw]]], findings: ImportFindings
) -> None:
    named = {at for at, text in enumerate(header) if text != ""}
    filled = {at for _, raws in body for at, raw in enumerate(raws) if raw != ""}
    for at in sorted(filled - named):
        origin = sheet.origin.at_column(at, None)
        findings.warn("column_ignored", "no header, so not read.", origin)
