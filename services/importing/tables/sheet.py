"""A grid of cells, from a CSV file or from one sheet of a workbook."""

from dataclasses import dataclass

from services.importing.origins import Origin


@dataclass(frozen=True, slots=True)
class Unusable:
    """A cell with no value to take, such as a formula's error or a date."""

    shown: str
    why: str

    def __str__(self) -> str:
        return self.shown


Raw = str | float | bool | Unusable


@dataclass(frozen=True, slots=True)
class Sheet:
    """A sheet's cells before any table is recognised. A CSV file is one sheet."""

    origin: Origin
    title: str
    rows: list[tuple[int, list[Raw]]]
    """Each row that is not blank, with its number. Text is trimmed; an empty cell is `""`."""
    separator: str | None = None
    """Between the cells of a CSV file."""


_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"


def trim(text: str) -> str:
    """The text without blanks and invisible characters at its ends."""
    return text.strip().strip(_INVISIBLE).strip()
