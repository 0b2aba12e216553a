"""The annotated workbook: empty to be filled in, or holding an instance."""

import io
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import Instance
from api_schemas.jobs.imports import IncompleteMaterial
from services.importing.schedules.settling import with_incomplete
from services.importing.tables.catalog import GUIDE_HEADER, GUIDE_TITLE, RESULT_SHEET, TABLES
from services.importing.tables.columns import NUMERIC, Column, Holds, TableSchema
from services.importing.tables.settings_table import SETTINGS
from services.importing.tables.writing import LONGEST_CELL, TableRows, Value, table_rows

_TEXT_KINDS = set(Holds) - NUMERIC - {Holds.CHOICE, Holds.FLAG}
_BESIDE_RESULTS = "Edit "
_LAST_ROW = 1_048_575


class _Exact(float):
    """XlsxWriter formats numbers with 16 digits, and some need 17 to come back the same."""

    def __format__(self, _spec: str) -> str:
        return float.__repr__(self)


def write_template(
    instance: Instance | None, incomplete: Sequence[IncompleteMaterial] = ()
) -> bytes:
    """An .xlsx workbook that `import_files` reads back as the same instance.

    The `incomplete` materials of a schedule are listed too, for their lead times to be filled in.
    """
    rows = table_rows(instance and with_incomplete(instance, incomplete))
    check_cells(rows)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        add_template_sheets(workbook, rows)
    return content.getvalue()


def check_cells(rows: TableRows) -> None:
    """Raise InvalidInputError if a value is too long for a cell, which would cut it short."""
    for title, table in rows.items():
        for number, row in enumerate(table, 2):
            if (length := max(map(len, map(str, row.values())), default=0)) > LONGEST_CELL:
                detail = (
                    f"Row {number} of {title} has a value of {length:,} characters, and a "
                    f"cell holds {LONGEST_CELL:,}; shorten it, or keep the instance as JSON."
                )
                raise InvalidInputError([Fault(pointer="", detail=detail)])


def add_template_sheets(workbook: Any, rows: TableRows) -> None:
    """Add the tables and their guide. Sheets that are there already hold results."""
    results = [sheet.name for sheet in workbook.worksheets()]
    writer = _Writer(workbook, _BESIDE_RESULTS if results else "")
    writer.settings(rows[SETTINGS.title][0])
    for table in TABLES[1:]:
        writer.table(table, rows[table.title])
    writer.guide(results)


class _Writer:
    """Writes each sheet from top to bottom, as a workbook that streams its rows requires."""

    def __init__(self, workbook: Any, prefix: str) -> None:
        self._workbook, self._prefix = workbook, prefix
        self._header = workbook.add_format(
            {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}
        )
        self._bold = workbook.add_format({"bold": True, "top": 1})
        self._note = workbook.add_format({"font_color": "#595959"})
        # Formatted as text, a cell keeps 007 and does not make a date of 3-4.
        self._text = workbook.add_format({"num_format": "@"})

    def settings(self, values: dict[str, Value]) -> None:
        sheet = self._sheet(SETTINGS.title, {"Setting": 22, "Value": 24, "Note": 100})
        left = self._workbook.add_format({"align": "left"})
        for row, column in enumerate(SETTINGS.columns, 1):
            sheet.write_string(row, 0, column.header)
            style = self._text if column.kind in _TEXT_KINDS else left
            self._cell(sheet, row, 1, values.get(column.field), style)
            sheet.write_string(row, 2, column.note, self._note)
            _offer_choices(sheet, column, (row, 1, row, 1))

    def table(self, table: TableSchema, rows: list[dict[str, Value]]) -> None:
        columns = [column for column in table.columns if column.in_template]
        sheet = self._sheet(table.title, {column.header: 0 for column in columns})
        styles = [self._text if column.kind in _TEXT_KINDS else None for column in columns]
        for at, column in enumerate(columns):
            values = (row.get(column.field) for row in rows)
            longest = max((len(value) for value in values if isinstance(value, str)), default=0)
            sheet.set_column(at, at, min(max(longest, len(column.header), 10) + 3, 45), styles[at])
            sheet.write_comment(0, at, column.note, {"x_scale": 2})
            _offer_choices(sheet, column, (1, at, _LAST_ROW, at))
        for number, row in enumerate(rows, 1):
            for at, column in enumerate(columns):
                if column.field in row:
                    self._cell(sheet, number, at, row[column.field], styles[at])

    def guide(self, results: list[str]) -> None:
        sheet = self._sheet(GUIDE_TITLE, dict(zip(GUIDE_HEADER, (16, 24, 100), strict=True)))
        for row, title in enumerate(results, 1):
            note = "Not read by an import. Change the sheets named Edit, and solve this file again."
            sheet.write_row(row, 0, (RESULT_SHEET, title, note))
        row = len(results) + 1
        for table in TABLES:
            sheet.write_row(row, 0, (table.title, "", table.note), self._bold)
            row += 1
            for column in table.columns if table is not SETTINGS else ():
                if column.in_template:
                    sheet.write_row(row, 1, (column.header, column.note))
                    row += 1

    def _sheet(self, title: str, widths: dict[str, int]) -> Any:
        is_edited = self._prefix and title != GUIDE_TITLE
        sheet = self._workbook.add_worksheet(self._prefix + title.lower() if is_edited else title)
        if is_edited:
            sheet.set_tab_color("#E8A33D")
        sheet.write_row(0, 0, widths, self._header)
        for at, width in enumerate(widths.values()):
            sheet.set_column(at, at, width)
        sheet.freeze_panes(1, 1)
        return sheet

    def _cell(self, sheet: Any, row: int, at: int, value: Value | None, style: Any) -> None:
        if value is None:
            sheet.write_blank(row, at, None, style)
        elif not isinstance(value, str):
            sheet.write_number(row, at, _Exact(value) if isinstance(value, float) else value, style)
        else:
            sheet.write_string(row, at, value, style)  # never a formula or a link


def _offer_choices(sheet: Any, column: Column, cells: tuple[int, int, int, int]) -> None:
    if choices := ("yes", "no") if column.kind is Holds.FLAG else column.choices:
        sheet.data_validation(*cells, {"validate": "list", "source": list(choices)})
