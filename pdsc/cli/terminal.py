"""Everything that is printed passes through here, so that users' text stays text."""

import re
import sys
from collections.abc import Iterable, Sequence

from pydantic import BaseModel
from rich import box
from rich.cells import cell_len
from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from api_schemas.faults import Notice
from api_schemas.instance import Instance
from services.report.content.verdict import Statement
from services.report.places import places_in_words
from services.report.table import ShownCell, ShownColumn, ShownTable, Tone, words

MOST_ROWS = 30
_MOST_PLACES = 3
_STYLES: dict[Tone, str] = {
    "": "",
    "gain": "green",
    "late": "yellow",
    "strong": "bold",
    "muted": "dim",
}
_WIDTH_OF_A_FILE = 200
_LONGEST_UNFOLDED_ID = 32
_NARROWEST_TEXT = 10
# Control characters, line separators, and the marks that reverse the direction of text.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_LEFT_BY_JSON = re.compile(rb"\x7f|\xc2[\x80-\x9f]")


def console(*, stderr: bool = False) -> Console:
    """A console that reads no markup in users' text."""
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _WIDTH_OF_A_FILE
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def plain(text: object, style: str = "") -> Text:
    """The text with its control characters spelled out."""
    escaped = _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), str(text))
    return Text(escaped, style=style)


def say(text: str = "", style: str = "") -> None:
    """Print a line on standard output."""
    console().print(plain(text, style), soft_wrap=True)


def note(text: str, style: str = "") -> None:
    """A remark beside the result, on standard error."""
    console(stderr=True).print(plain(text, style), soft_wrap=True)


def state(*statements: Statement) -> None:
    """Each on a line of its own."""
    for text, tone in statements:
        say(text, f"bold {_STYLES[tone]}" if tone else "")


def show_warnings(warnings: Iterable[Notice], instance: Instance | None = None) -> None:
    """On standard error, each with its places."""
    for warning in warnings:
        note(f"Warning: {warning.detail}{places(warning.pointers, instance)}", "yellow")


def places(pointers: Sequence[str], instance: Instance | None = None) -> str:
    """The first few in brackets: in words if the instance is at hand, else as they are."""
    if instance is not None:
        named = places_in_words(pointers, instance, _MOST_PLACES)
    else:
        more = ["..."] * (len(pointers) > _MOST_PLACES)
        named = ", ".join([*filter(None, pointers[:_MOST_PLACES]), *more])
    return f" ({named})" if named else ""


def show(table: ShownTable, *, whole: bool, most: int = MOST_ROWS) -> None:
    """The first `most` rows, or all if `whole`. An empty table is left out."""
    if not table:
        return
    columns, rows, totals = table.page(0, None if whole else most)
    drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for column, width in zip(columns, _fixed_widths(columns, rows + totals), strict=True):
        side: JustifyMethod = "right" if column.figures else "left"
        drawn.add_column(plain(column.heading), justify=side, overflow="fold", width=width)
    for row in rows:
        drawn.add_row(*map(_cell, row))
    for row in totals:
        drawn.add_row(*map(_cell, row), style="bold")
    say()
    if table.title:
        say(table.title, "bold")
    if table.note:
        say(table.note, "dim")
    console().print(drawn)
    if not whole and len(table) > most:
        say(f"... and {len(table) - most:,} more; --all shows them.", "dim")


def show_table(title: str, headings: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """A listing of plain text, whole."""

    def worded(row: Sequence[object]) -> list[str]:
        return ["" if each is None else str(each) for each in row]

    show(ShownTable(title, [words(each) for each in headings], rows, worded), whole=True)


def _fixed_widths(columns: list[ShownColumn], rows: list[list[ShownCell]]) -> list[int | None]:
    """If the table must be squeezed, headings and names give way before figures and ids do."""
    cells = [[_cell(each).plain for each in column] for column in zip(*rows, strict=True)]
    longest = [
        max(cell_len(line) for each in texts for line in each.split("\n")) for texts in cells
    ]
    room = console().width - 2 * (len(columns) - 1)
    if (
        sum(max(size, len(each.heading)) for each, size in zip(columns, longest, strict=True))
        <= room
    ):
        return [None] * len(columns)
    fixed: list[int | None] = [
        max(size, *map(cell_len, column.heading.split()))
        if column.figures or (size <= _LONGEST_UNFOLDED_ID and " " not in "".join(texts))
        else None
        for column, size, texts in zip(columns, longest, cells, strict=True)
    ]
    fits = sum(width or _NARROWEST_TEXT for width in fixed) <= room
    return fixed if fits else [None] * len(columns)


def _cell(cell: ShownCell) -> Text:
    text = plain(cell.text, _STYLES[cell.tone])
    if not cell.aside:
        return text
    return Text.assemble(text, "\n" if cell.tone == "strong" else " ", plain(cell.aside, "dim"))


def as_json(model: BaseModel) -> bytes:
    """The model as one line of JSON."""
    return model.model_dump_json().encode() + b"\n"


def show_json(text: bytes) -> None:
    """As UTF-8 whatever the locale, with the control characters that JSON allows escaped too."""
    sys.stdout.flush()
    sys.stdout.buffer.write(_LEFT_BY_JSON.sub(lambda found: b"\\u%04x" % found[0][-1], text))
    sys.stdout.buffer.flush()
