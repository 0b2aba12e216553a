"""A table that the terminal and a report show alike, so that their headings and figures agree."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from services.report.wording import Units

Tone = Literal["", "gain", "late", "strong", "muted"]


class ShownCell(NamedTuple):
    """Text, with an aside in small print: an id or a margin of error."""

    text: str
    aside: str = ""
    tone: Tone = ""


ShownRow = Sequence[ShownCell | str | None]


class ShownColumn(NamedTuple):
    """A heading. Figures are set to the right."""

    heading: str
    figures: bool = True


ShownColumns = Sequence[ShownColumn | str]
"""A bare heading is that of a column of figures."""


class ShownPart(NamedTuple):
    """Some of a table's rows, without the columns that are empty in all of them."""

    columns: list[ShownColumn]
    rows: list[list[ShownCell]]
    totals: list[list[ShownCell]]


@dataclass(frozen=True)
class ShownTable:
    """A row for each of `items`. A row is worded only when it is shown."""

    title: str
    columns: ShownColumns
    items: Sequence[Any]
    row: Callable[[Any], ShownRow]
    note: str = ""
    totals: Sequence[ShownRow] = ()
    rest: Callable[[Sequence[Any]], ShownRow] | None = None
    """One row for the items past the first page, so that the page still adds up to `totals`."""

    def __len__(self) -> int:
        return len(self.items)

    def page(self, first: int = 0, last: int | None = None) -> ShownPart:
        """The rows from `first` up to `last`. The first page has the totals."""
        worded = [self.row(item) for item in self.items[first:last]]
        if self.rest and not first and last is not None and self.items[last:]:
            worded.append(self.rest(self.items[last:]))
        rows = [list(map(_cell, row)) for row in worded]
        columns = [
            each if isinstance(each, ShownColumn) else ShownColumn(each) for each in self.columns
        ]
        filled = [at for at in range(len(columns)) if any(row[at].text for row in rows)]
        return ShownPart(
            [columns[at] for at in filled],
            [[row[at] for at in filled] for row in rows],
            [] if first else [[_cell(row[at]) for at in filled] for row in self.totals],
        )


def words(heading: str) -> ShownColumn:
    """A column of text."""
    return ShownColumn(heading, figures=False)


def named(part: str, names: Mapping[str, str]) -> ShownCell:
    """A part's name, with its id aside if that is a code: a plain word would only repeat it."""
    wordy = re.fullmatch(r"[a-z _-]+", part) or part in names[part].split()
    return ShownCell(names[part], "" if wordy or part == names[part] else f"({part})")


def difference(cost: float, units: Units) -> ShownCell:
    """A change in cost per period. A fall is a gain."""
    return ShownCell(units.difference(cost), tone="gain" if cost < 0 else "")


def _cell(value: ShownCell | str | None) -> ShownCell:
    return value if isinstance(value, ShownCell) else ShownCell(value or "")
