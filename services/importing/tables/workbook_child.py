"""Reads a workbook with calamine, in a child process. See `workbooks.read_workbook`."""

import datetime
import math
from pathlib import Path
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from services.importing.child_main import UnreadableError, limit
from services.importing.tables.cell_marks import TRIM, Marks, check_extent, read_marks

MAX_FILLED_CELLS = 5_000_000


def read(kind: str, path: Path, megabytes: int) -> list[dict[str, Any]]:
    """The workbook's sheets as plain data, read within `megabytes` of memory."""
    limit("RLIMIT_AS", megabytes * 2**20)
    try:
        marks = read_marks(kind, path)
        workbook = CalamineWorkbook.from_path(path.rename(path.with_suffix(f".{kind}")))
        sheets: list[dict[str, Any]] = []
        for about in workbook.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                hidden = about.visible != SheetVisibleEnum.Visible
                sheet_marks = marks.get(about.name, {})
                rows = [] if hidden else _rows(workbook.get_sheet_by_name(about.name), sheet_marks)
                sheets.append({"name": about.name, "hidden": hidden, "rows": rows})
    except PasswordError:
        raise UnreadableError("the file has a password; save it without one") from None
    except (UnreadableError, MemoryError):
        raise
    except Exception as error:
        if "limit exceeded" in str(error):
            raise UnreadableError(f"too large: a sheet has far too many cells. {TRIM}") from None
        raise UnreadableError("not a workbook, or a damaged one; save it again as .xlsx") from None
    if sum(len(row) for sheet in sheets for _, row in sheet["rows"]) > MAX_FILLED_CELLS:
        raise UnreadableError(f"too large: more than {MAX_FILLED_CELLS:,} cells")
    return sheets


def _rows(sheet: CalamineSheet, marks: Marks) -> list[tuple[int, list[Any]]]:
    if sheet.end:
        check_extent(sheet.name, sheet.end[0] + 1, sheet.end[1] + 1)
    grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    for (row, column), mark in marks.items():
        grid.extend([] for _ in range(row + 1 - len(grid)))
        grid[row].extend([""] * (column + 1 - len(grid[row])))
        grid[row][column] = _marked(grid[row][column], mark)
    # A cell merged down a column stands for each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for cells in grid[top + 1 : bottom + 1]:
            if left < min(len(cells), len(grid[top])) and any(cell != "" for cell in cells):
                cells[left] = grid[top][left]
    rows = []
    for number, cells in enumerate(grid, 1):
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append((number, [_portable(cell) for cell in cells]))
    return rows


def _marked(value: Any, mark: str | int) -> Any:
    if isinstance(mark, str):
        return [mark, "is a formula's error or has no saved result; mend it and save the workbook"]
    whole = type(value) in (int, float) and value >= 0 and value % 1 == 0
    return f"{int(value):0{mark}d}" if whole else value


def _portable(value: Any) -> Any:
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds() / 3600:.7f} hours"
    if isinstance(value, datetime.date | datetime.time):
        why = "is a date or a time of day; type a number of periods, or format the cell as text"
        return [str(value), why]
    if isinstance(value, float) and not math.isfinite(value):
        return [str(value), "is not a number"]
    return value
