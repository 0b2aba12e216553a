"""What a person sees in a workbook but calamine does not pass on.

It gives a cell showing #N/A as empty, which would silently become a default, and a part number
formatted as 000123 as the number 123.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, iterparse

from services.importing.child_main import UnreadableError

MAX_SHEET_AREA = 50_000_000
TRIM = "Delete the rows and columns beyond the table, or copy it to a new workbook"

Marks = dict[tuple[int, int], str | int]
"""By row and column from 0: the error a cell shows, or the digits it is padded to."""

_PADDED = re.compile(r"0{2,}")
_ADDRESS = re.compile(r"([A-Z]+)(\d+)$")
_DIMENSION = re.compile(rb'dimension ref="([A-Z0-9:]+)"')
_ERROR_OR_FORMULA = re.compile(rb"""t=["']e["']|<(?:\w+:)?f[ >/]""")


def read_marks(kind: str, path: Path) -> dict[str, Marks]:
    """By sheet, what the cells' values alone do not tell, such as a formula's error."""
    if kind == "xls":
        return dict(_xls_marks(path))
    with zipfile.ZipFile(path) as archive:
        return dict(_xlsx_marks(archive) if kind == "xlsx" else _ods_marks(archive))


def check_extent(sheet: str, rows: int, columns: int) -> None:
    """Refuse a sheet that spans more than `MAX_SHEET_AREA` cells, filled or not."""
    if rows * columns > MAX_SHEET_AREA:
        raise UnreadableError(
            f"too large: sheet {sheet!r} spans {rows:,} rows by {columns:,} columns. {TRIM}"
        )


def _xlsx_marks(archive: zipfile.ZipFile) -> Iterator[tuple[str, Marks]]:
    relations = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {relation.get("Id"): relation.attrib["Target"] for relation in relations}
    widths = _padded_styles(archive)
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        name, part = sheet.attrib["name"], parts[_attribute(sheet, "id")]
        content = archive.read(part[1:] if part.startswith("/") else f"xl/{part}")
        if declared := _DIMENSION.search(content[:4096]):
            last_row, last_column = _address(declared[1].decode())
            check_extent(name, last_row + 1, last_column + 1)
        if widths or _ERROR_OR_FORMULA.search(content):
            yield name, dict(_marked_cells(content, widths))


def _padded_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = fromstring(archive.read("xl/styles.xml"))
    codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind(".//{*}numFmt")}
    formats = (codes.get(xf.get("numFmtId"), "") for xf in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): len(code) for index, code in enumerate(formats) if _PADDED.fullmatch(code)}


def _marked_cells(
    content: bytes, widths: dict[str, int]
) -> Iterator[tuple[tuple[int, int], str | int]]:
    for _, element in iterparse(io.BytesIO(content)):
        if element.tag.endswith("}row"):
            element.clear()
        elif element.tag.endswith("}c") and "r" in element.attrib:
            value, formula = element.findtext("{*}v"), element.findtext("{*}f")
            if element.get("t") == "e":
                yield _address(element.attrib["r"]), value or "#ERROR"
            elif formula is not None and not value and element.get("t", "n") == "n":
                yield _address(element.attrib["r"]), f"={formula}"
            elif value and element.get("s") in widths:
                yield _address(element.attrib["r"]), widths[element.attrib["s"]]


def _address(reference: str) -> tuple[int, int]:
    match = _ADDRESS.search(reference)
    letters, row = match.groups() if match else ("A", "1")
    column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1]))
    return int(row) - 1, column - 1


def _xls_marks(path: Path) -> Iterator[tuple[str, Marks]]:
    import xlrd

    book = xlrd.open_workbook(path, formatting_info=True, ragged_rows=True)
    formats = (book.format_map.get(style.format_key) for style in book.xf_list)
    codes = [(number_format and number_format.format_str) or "" for number_format in formats]
    for sheet in book.sheets():
        marks: Marks = {}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks[row, column] = xlrd.error_text_from_code.get(cell.value, "#ERROR")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and _PADDED.fullmatch(codes[cell.xf_index]):
                    marks[row, column] = len(codes[cell.xf_index])
        yield sheet.name, marks


def _ods_marks(archive: zipfile.ZipFile) -> Iterator[tuple[str, Marks]]:
    marks: Marks = {}
    row = width = 0
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag.endswith("}table-row"):
                cells = list(_ods_cells(element))
                repeats = int(_attribute(element, "number-rows-repeated") or 1)
                if cells:
                    width = max(width, cells[-1][0].stop)
                    check_extent("content", row + repeats, width)
                for columns, mark in cells:
                    for repeat in range(repeats if mark else 0):
                        marks |= {(row + repeat, column): mark for column in columns}
                row += repeats
                element.clear()
            elif element.tag.endswith("}table"):
                yield _attribute(element, "name") or "", marks
                marks, row, width = {}, 0, 0


def _ods_cells(row: Element) -> Iterator[tuple[range, str | int]]:
    """The columns of each run of filled cells, and its mark or 0. The file holds what is shown."""
    column = 0
    for cell in row:
        columns = range(column, column + int(_attribute(cell, "number-columns-repeated") or 1))
        shown = cell.findtext("{*}p") or ""
        if any(k.endswith("}value-type") and v == "error" for k, v in cell.attrib.items()):
            yield columns, shown or "#ERROR"
        elif _attribute(cell, "value-type"):
            yield columns, len(shown) if re.fullmatch(r"0\d+", shown) else 0
        column = columns.stop


def _attribute(element: Element, name: str) -> str | None:
    """Whatever its namespace, which differs between versions of the formats."""
    return next((v for key, v in element.attrib.items() if key.endswith("}" + name)), None)
