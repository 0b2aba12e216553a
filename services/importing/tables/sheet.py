"""A grid of cells, from a CSV file or from one sheet of a workbook."""

import unicodedata
from dataclasses import dataclass

from services.importing.origins import Origin


@dataclass(frozen=True, slots=True)
class Unusable:
    """A cell with no value to take, such as a formula's error or a date."""

    shown: str
    why: str

    def __str__(self) -> str:
        return self.shown


class Indented(str):
    """Trimmed text that remembers the blanks before it, by which outlines are often drawn."""

    indent = 0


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
    is_template: bool = False
    """Of a workbook that pdsc wrote, whose cells mean just what they say."""


Body = list[tuple[int, list[Raw]]]


def column_of(body: Body, at: int) -> list[Raw]:
    """One column's cells, blank ones too."""
    return [raws[at] if at < len(raws) else "" for _, raws in body]


_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"


def trim(text: str) -> str:
    """The text without blanks and invisible characters at its ends.

    Accents and no-break spaces are made uniform, so that text which looks the same is the same.
    """
    if text.isascii():
        return text.strip()
    uniform = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    return uniform.strip().strip(_INVISIBLE).strip()


def with_indent(text: str, written: str) -> str:
    """`text`, remembering how far it stood from the edge of its cell as `written`."""
    if not text or not written[:1].isspace():
        return text
    indented = Indented(text)
    indented.indent = len(written[: -len(written.lstrip()) or None].expandtabs(4))
    return indented
