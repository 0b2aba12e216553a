"""The rows of a sheet's table, each cell with its column and its place."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.tables.columns import TableSchema
from services.importing.tables.headers import Heading, match_header, nearest_header, words_of
from services.importing.tables.layout import Layout
from services.importing.tables.settings_table import SETTINGS
from services.importing.tables.sheet import Raw, Sheet
from services.importing.tables.side_columns import find_unit_columns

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

    def filled(self, field: str) -> Cell | None:
        """The field's cell, unless it is blank or the table has no such column."""
        cell = self.cells.get(field)
        return cell if cell and cell.raw != "" else None


@dataclass(frozen=True, slots=True)
class FoundTable:
    """A sheet recognised as a table, with its rows."""

    table: TableSchema
    sheet: Sheet
    rows: list[Row]


def read_rows(sheet: Sheet, layout: Layout, findings: ImportFindings) -> FoundTable:
    """The rows under the header, without repeated headers and a last row of totals."""
    if layout.header is None:
        return FoundTable(layout.table, sheet, list(_listed_settings(sheet, findings)))
    header_number, header = sheet.rows[layout.header]
    body = [row for row in sheet.rows[layout.header + 1 :] if row[1] != header]
    header_origin = sheet.origin.at_row(header_number)
    unit_columns = find_unit_columns(header_origin, header, body, layout, findings)
    _check_header(header_origin, header, layout, set(unit_columns.values()), findings)
    if body and _is_total(body[-1][1]):
        origin = sheet.origin.at_row(body.pop()[0])
        findings.warn("row_ignored", "taken for a row of totals, and not read.", origin)
    rows = []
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
        cells = {
            heading.column.field: Cell(padded[at], heading, origin.at_column(at, str(header[at])))
            for at, heading in layout.headings.items()
        }
        if any(cell.raw != "" for cell in cells.values()):
            rows.append(Row(origin, cells))
    _warn_of_headless(sheet, header, body, findings)
    return FoundTable(layout.table, sheet, rows)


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
    origin: Origin, header: list[Raw], layout: Layout, used: set[int], findings: ImportFindings
) -> None:
    for first, second in layout.rivals:
        findings.refuse(
            origin.at_column(second, str(header[second])),
            f"this column and {quote(header[first])} could both be "
            f"{layout.headings[first].column.header}; rename or remove one",
        )
    ignored = []
    for at, text in enumerate(map(str, header)):
        if at in layout.headings:
            _check_heading(layout.headings[at], origin.at_column(at, text), findings)
        elif text and at not in used:
            ignored.append(quote(text) + _suggestion(layout.table, text))
    if ignored:
        detail = f"not read as part of {layout.table.title}: {enumerate_some(ignored)}."
        findings.warn("column_ignored", detail, origin)


def _suggestion(table: TableSchema, text: str) -> str:
    nearest = None if match_header(table, text) else nearest_header(table, text)
    return f" (did you mean {nearest}?)" if nearest else ""


def _check_heading(heading: Heading, origin: Origin, findings: ImportFindings) -> None:
    if heading.unit and heading.unit.base == "minute" and "min" in words_of(origin.header or ""):
        findings.refuse(
            origin, "'min' could be minutes or minimum; write minutes, or put Min first"
        )
    if heading.remark:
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


def _listed_settings(sheet: Sheet, findings: ImportFindings) -> Iterator[Row]:
    """A label, then its value in the next cell; what follows is the writer's own note."""
    header_passed = False
    for number, raws in sheet.rows:
        at = next(at for at, raw in enumerate(raws) if raw != "")
        label, value = str(raws[at]), raws[at + 1] if at + 1 < len(raws) else ""
        origin = sheet.origin.at_row(number)
        if not header_passed and str(value).casefold() in ("value", "values"):
            header_passed = True
        elif headings := match_header(SETTINGS, label):
            cell = Cell(value, headings[0], origin.at_column(at + 1, label))
            _check_heading(headings[0], cell.origin, findings)
            if sheet.separator == "," and "".join(map(str, raws[at + 2 : at + 3]))[:1].isdigit():
                findings.refuse(cell.origin, "put quotation marks round a value that contains ','")
            yield Row(origin, {headings[0].column.field: cell})
        elif value != "":
            detail = f"{quote(label)} is not a setting{_suggestion(SETTINGS, label)}, so not read."
            findings.warn("row_ignored", detail, origin)
