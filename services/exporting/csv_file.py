"""A table as RFC 4180 CSV in UTF-8, for programs to load."""

import csv
import io
import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from services.exporting.tables import CellValue, Table

PIECE_CHARACTERS = 64 * 1024

# Spreadsheets set up for semicolons or tabs start a new cell there, whatever the quotes say.
_FORMULA_START = re.compile(r"""(^|[;\t\r\n])(?=[ "]*[=+\-@])""")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def write_csv(table: Table) -> Iterator[bytes]:
    """The table as CSV, in pieces of about `PIECE_CHARACTERS`, so that it can be streamed."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(map(_field, table.columns))
    for row in table.rows:
        writer.writerow(map(_field, row))
        if buffer.tell() >= PIECE_CHARACTERS:
            yield _drain(buffer)
    yield _drain(buffer)


def _drain(buffer: io.StringIO) -> bytes:
    piece = buffer.getvalue().encode(errors="replace")
    buffer.seek(0)
    buffer.truncate()
    return piece


def _field(cell: CellValue) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return "true" if cell else "false"
        case date():
            return cell.isoformat()
        case str():
            return cell if _NEGATIVE_NUMBER.fullmatch(cell) else _FORMULA_START.sub(r"\1'", cell)
        case _:
            digits = repr(cell + 0)  # Adding zero turns -0.0 into 0.0.
            # Many loaders refuse exponents, and "3.0" for a whole number.
            return f"{Decimal(digits):f}" if "e" in digits else digits.removesuffix(".0")
