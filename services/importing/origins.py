"""Where in which file a value stood, and how to say so."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from xlsxwriter.utility import xl_col_to_name

from api_schemas.faults import Fault, InvalidInputError, Place

_MOST_NAMED = 12


class Origin(NamedTuple):
    """A file, or a sheet, row or cell of it. Rows count from 1 and columns from 0."""

    file: str
    sheet: str | None = None
    row: int | None = None
    column: int | None = None
    header: str | None = None
    task: str | None = None

    def at_row(self, row: int | None) -> "Origin":
        """A whole row of the same sheet; with None, the whole sheet."""
        return Origin(self.file, self.sheet, row)

    def at_column(self, column: int, header: str | None) -> "Origin":
        """A cell of the same row."""
        return Origin(self.file, self.sheet, self.row, column, header)

    def whole_column(self) -> "Origin":
        """The same column, with no row and no header."""
        return Origin(self.file, self.sheet, None, self.column)

    def fault(self, detail: str, pointer: str = "") -> Fault:
        """A fault that names this place, in its text and in `place`."""
        column = self.header or (None if self.column is None else xl_col_to_name(self.column))
        place = Place(file=self.file, sheet=self.sheet, row=self.row, column=column)
        return Fault(pointer=pointer, detail=f"{self}: {detail}", place=place)

    def __str__(self) -> str:
        return _describe_alike([self])


def refusal(file: str, detail: str) -> InvalidInputError:
    """The error for a file that cannot be read at all."""
    return InvalidInputError([Origin(file).fault(detail)])


def quote(value: object) -> str:
    """A user's text inside a message: short, and with control characters spelled out."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def enumerate_some(names: Sequence[str]) -> str:
    """The first dozen names between commas, then a count of the rest."""
    rest = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {rest:,} more" if rest > 0 else "")


def describe(origins: Iterable[Origin]) -> str:
    """Many places in few words: `bom.csv, rows 2, 5, column C (Lead time)`."""

    def column_of(origin: Origin) -> tuple[str, str, int]:
        return origin.file, origin.sheet or "", -1 if origin.column is None else origin.column

    ordered = sorted(dict.fromkeys(origins), key=lambda o: (column_of(o), o.row or 0))
    return "; ".join(_describe_alike(list(alike)) for _, alike in groupby(ordered, column_of))


def _describe_alike(origins: list[Origin]) -> str:
    first = origins[0]
    words = [_printable(first.file)]
    if first.sheet is not None:
        words.append(f"sheet {_printable(first.sheet)}")
    tasks = [_printable(origin.task) for origin in origins if origin.task is not None]
    rows = [str(origin.row) for origin in origins if origin.row is not None]
    noun, names = ("task", tasks) if tasks else ("row", rows)
    if names:
        words.append(f"{noun}{'s' * (len(names) > 1)} {enumerate_some(names)}")
    if first.column is not None:
        headers = {origin.header for origin in origins}
        header = f" ({_printable(first.header)})" if first.header and len(headers) == 1 else ""
        words.append(f"column {xl_col_to_name(first.column)}{header}")
    return ", ".join(words)


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text[:200])
