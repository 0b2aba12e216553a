"""A table that the terminal and a report show alike, so that their headings and figures agree."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from services.report.wording import Units

Tone = Literal["", "gain", "late", "strong", "muted"]


class Cell(NamedTuple):
    """Text, with an aside in small print: an id or a margin of error."""

    text: str
    aside: str = ""
    tone: Tone = ""


Row = Sequence[Cell | str | None]


class Column(NamedTuple):
    """A heading. Figures are set to the right."""

    heading: str
    figures: bool = True


Columns = Sequence[Column | str]
"""A bare heading is that of a column of figures."""


class Page(NamedTuple):
    """Some of a table's rows, without the columns that are empty in all of them."""

    columns: list[Column]
    rows: list[list[Cell]]
    totals: list[list[Cell]]


@dataclass(frozen=True)
class Table:
    """A row for each of `items`. A row is worded only when it is shown."""

    title: str
    columns: Columns
    items: Sequence[Any]
    row: Callable[[Any], Row]
    note: str = ""
    totals: Sequence[Row] = ()
    rest: Callable[[Sequence[Any]], Row] | None = None
    """One row for the items past the first page, so that the page still adds up to `totals`."""

    def __len__(self) -> int:
        return len(self.items)

    def page(self, first: int = 0, last: int | None = None) -> Page:
        """The rows from `first` up to `last`. The first page has the totals."""
        worded = [self.row(item) for item in self.items[first:last]]
        if self.rest and not first and last is not None and self.items[last:]:
            worded.append(self.rest(self.items[last:]))
        rows = [list(map(_cell, row)) for row in worded]
        columns = [each if isinstance(each, Column) else Column(each) for each in self.columns]
        filled = [at for at in range(len(columns)) if any(row[at].text for row in rows)]
        return Page(
            [columns[at] for at in filled],
            [[row[at] for at in filled] for row in rows],
            [] if first else [[_cell(row[at]) for at in filled] for row in self.totals],
        )


def words(heading: str) -> Column:
    """A column of text."""
    return Column(heading, figures=False)


def named(part: str, names: Mapping[str, str]) -> Cell:
    """A part's name, with its id aside if that is a code: a plain word would only repeat it."""
    wordy = re.fullmatch(r"[a-z _-]+", part) or part in names[part].split()
    return Cell(names[part], "" if wordy or part == names[part] else f"({part})")


def difference(cost: float, units: Units) -> Cell:
    """A change in cost per period. A fall is a gain."""
    return Cell(units.difference(cost), tone="gain" if cost < 0 else "")


def _cell(value: Cell | str | None) -> Cell:
    return value if isinstance(value, Cell) else Cell(value or "")
