"""A table that the terminal and a report show alike, so that their headings and figures agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from services.report.wording import Named, Units, label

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


class Page(NamedTuple):
    """Some of a table's rows, without the columns that are empty in all of them."""

    columns: list[Column]
    rows: list[list[Cell]]
    total: list[Cell] | None


@dataclass(frozen=True)
class Table:
    """A row for each of `items`. A row is worded only when it is shown."""

    title: str
    columns: Sequence[Column | str]
    items: Sequence[Any]
    row: Callable[[Any], Row]
    note: str = ""
    total: Row | None = None
    rest: Callable[[Sequence[Any]], Row] | None = None
    """One row for the items past the first page, so that the page still adds up to `total`."""

    def __len__(self) -> int:
        return len(self.items)

    def page(self, first: int = 0, last: int | None = None) -> Page:
        """The rows from `first` up to `last`. The first page has the total."""
        worded = [self.row(item) for item in self.items[first:last]]
        if self.rest and not first and last is not None and self.items[last:]:
            worded.append(self.rest(self.items[last:]))
        rows = [list(map(_cell, row)) for row in worded]
        columns = [each if isinstance(each, Column) else Column(each) for each in self.columns]
        filled = [at for at in range(len(columns)) if any(row[at].text for row in rows)]
        return Page(
            [columns[at] for at in filled],
            [[row[at] for at in filled] for row in rows],
            [_cell(self.total[at]) for at in filled] if self.total and not first else None,
        )


def words(heading: str) -> Column:
    """A column of text."""
    return Column(heading, figures=False)


def named(part: Named) -> Cell:
    """Its name, with its id aside."""
    return Cell(label(part), "" if label(part) == part.id else part.id)


def difference(cost: float, units: Units) -> Cell:
    """A change in cost per period. A fall is a gain."""
    return Cell(units.difference(cost), tone="gain" if cost < 0 else "")


def _cell(value: Cell | str | None) -> Cell:
    return value if isinstance(value, Cell) else Cell(value or "")
