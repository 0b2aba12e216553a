"""Tables as an Excel workbook, a sheet each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from services.exporting.tables import CellValue, Table

if TYPE_CHECKING:
    from xlsxwriter import Workbook

PIECE_BYTES = 256 * 1024
ROWS_MEASURED = 200
WIDEST_COLUMN = 70


def write_workbook(
    tables: Iterable[Table], add_more: Callable[["Workbook"], None] | None = None
) -> Iterator[bytes]:
    """Rows go to disk as they come, so memory does not grow with their number."""
    from xlsxwriter import Workbook  # every command loads this module, and few need that

    with TemporaryDirectory(prefix="pdsc-export-") as folder:
        path = Path(folder, "export.xlsx")
        options = {"constant_memory": True, "tmpdir": folder, "nan_inf_to_errors": True}
        with Workbook(path, options) as book:
            for table in tables:
                _add_sheet(book, table)
            if add_more:
                add_more(book)
        with path.open("rb") as file:
            while piece := file.read(PIECE_BYTES):
                yield piece


def _add_sheet(book: "Workbook", table: Table) -> None:
    sheet = book.add_worksheet(table.title)
    heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#17365d"})
    amount = book.add_format({"num_format": "#,##0.00##"})
    day = book.add_format({"num_format": "yyyy-mm-dd"})
    rows = iter(table.rows)
    first_rows = list(islice(rows, ROWS_MEASURED))
    for column, cells in enumerate(zip(table.columns, *first_rows, strict=True)):
        sheet.set_column(column, column, _width(cells))
    last = 0
    for last, row in enumerate(chain([table.columns], first_rows, rows)):
        for column, cell in enumerate(row):
            # Never `sheet.write`, which turns text into formulas and links.
            if isinstance(cell, str):
                sheet.write_string(last, column, _plain(cell), None if last else heading)
            elif isinstance(cell, bool):
                sheet.write_boolean(last, column, cell)
            elif isinstance(cell, date):
                sheet.write_datetime(last, column, cell, day)
            elif cell is not None:
                sheet.write_number(last, column, cell, amount if isinstance(cell, float) else None)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, last, len(table.columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)


def _plain(text: str) -> str:
    """XlsxWriter takes text within <r> and </r> for its own XML, and would not escape it."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _width(cells: Sequence[CellValue]) -> int:
    shown = (f"{cell:,.4f}" if isinstance(cell, float) else str(cell) for cell in cells)
    return min(WIDEST_COLUMN, max(map(len, shown)) + 3)
