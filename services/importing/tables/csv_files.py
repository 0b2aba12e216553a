"""Delimited text, with whichever separator the saving program preferred."""

import contextlib
import csv
import io
import re
from collections.abc import Iterator
from pathlib import PurePosixPath

from api_schemas.faults import InvalidInputError
from services.importing.decoding import decode
from services.importing.findings import ImportFindings
from services.importing.origins import Origin, refusal
from services.importing.tables.headers import HEADER_SEARCH_ROWS, is_known_header
from services.importing.tables.sheet import Raw, Sheet, trim, with_indent

MAX_ROWS = 1_000_000
MAX_CELLS = 10_000_000
_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*\r?\n', re.IGNORECASE)
# Excel's way to keep leading zeros in a CSV file.
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def read_csv(file: str, content: bytes, findings: ImportFindings) -> Sheet:
    """The file's cells, split at the separator that it declares or that fits best."""
    text = decode(file, content, findings).lstrip("\ufeff").rstrip("\x1a\0")
    text = text.replace("\r\r\n", "\n")
    if declared := _DECLARED_SEPARATOR.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:65536], candidate))
    if text.count(separator) > MAX_CELLS:
        raise refusal(file, f"too large: more than {MAX_CELLS:,} cells")
    try:
        rows = list(_rows(file, text, separator))
    except InvalidInputError:
        # Blanks after a closing quote are harmless, but a strict reader refuses them.
        text = re.sub(rf'" +(?={re.escape(separator)}|\r|\n|$)', '"', text)
        rows = list(_rows(file, text, separator))
    if re.search(rf'(?:^|{re.escape(separator)})"?[ \xa0]{{2}}', text, re.MULTILINE):
        _note_indents(rows, text, separator)
    return Sheet(Origin(file), PurePosixPath(file.replace("\\", "/")).stem, rows, separator)


def _fit(head: str, separator: str) -> tuple[int, int]:
    """Counting separators is fooled by titles and decimal commas; finding known headers is not."""
    lines = [line for line in head.splitlines() if line.strip()][:HEADER_SEARCH_ROWS]
    rows = [line.split(separator) for line in lines]
    known = (sum(is_known_header(cell) for cell in row[:200]) for row in rows if len(row) > 1)
    return max(known, default=0), sum(len(row) > 1 for row in rows)


def _rows(file: str, text: str, separator: str) -> Iterator[tuple[int, list[Raw]]]:
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if number > MAX_ROWS:
                raise refusal(file, f"too large: more than {MAX_ROWS:,} rows")
            cells: list[Raw] = [_cell(cell) for cell in row]
            if any(cells):
                yield number, cells
    except csv.Error:
        detail = (
            "a quotation mark is not closed, or a cell is too long; "
            "double any quotation mark that is part of the text"
        )
        raise InvalidInputError([Origin(file, row=number + 1).fault(detail)]) from None


def _note_indents(rows: list[tuple[int, list[Raw]]], text: str, separator: str) -> None:
    """The first reading skips the blanks before a cell, so as to find its quotation marks."""
    by_number = dict(rows)
    reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator)
    with contextlib.suppress(csv.Error):
        for number, written in enumerate(reader, 1):
            cells = by_number.get(number, [])
            if len(cells) == len(written):
                cells[:] = map(with_indent, map(str, cells), written)


def _cell(text: str) -> str:
    text = trim(text)
    formula = _TEXT_FORMULA.fullmatch(text) if text.startswith("=") else None
    return formula[1] if formula else text
