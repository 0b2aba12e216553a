"""Everything that is printed passes through here, so that users' text stays text."""

import re
import sys
from collections.abc import Iterable, Sequence

from pydantic import BaseModel
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from api_schemas.faults import Notice

MOST_ROWS = 30
_WIDTH_OF_A_FILE = 200
_LONGEST_UNFOLDED_ID = 32
# Control characters, line separators, and the marks that reverse the direction of text.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_LEFT_BY_JSON = re.compile(rb"\x7f|\xc2[\x80-\x9f]")


def console(*, stderr: bool = False) -> Console:
    width = None if (sys.stderr if stderr else sys.stdout).isatty() else _WIDTH_OF_A_FILE
    return Console(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def plain(text: object, style: str = "") -> Text:
    escaped = _UNPRINTABLE.sub(lambda found: found[0].encode("unicode_escape").decode(), str(text))
    return Text(escaped, style=style)


def say(text: str = "", style: str = "") -> None:
    console().print(plain(text, style), soft_wrap=True)


def note(text: str, style: str = "") -> None:
    """A remark beside the result, on standard error."""
    console(stderr=True).print(plain(text, style), soft_wrap=True)


def show_warnings(warnings: Iterable[Notice]) -> None:
    for warning in warnings:
        note(f"Warning: {warning.detail}{places(warning.pointers)}", "yellow")


def places(pointers: Sequence[str]) -> str:
    shown = [pointer for pointer in pointers[:3] if pointer]
    return f" ({', '.join(shown)}{', ...' if len(pointers) > 3 else ''})" if shown else ""


def show_table(
    title: str, headers: Sequence[str], rows: Sequence[Sequence[object]], *, whole: bool = True
) -> None:
    """A header that starts with `>` sets its column to the right. Empty columns are left out."""
    if not rows:
        return
    shown = rows if whole else rows[:MOST_ROWS]
    filled = [n for n in range(len(headers)) if any(row[n] not in (None, "") for row in shown)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    short_ids = all(len(str(row[0])) <= _LONGEST_UNFOLDED_ID for row in shown)
    for n in filled:
        table.add_column(
            plain(headers[n].removeprefix(">")),
            justify="right" if headers[n].startswith(">") else "left",
            overflow="fold",
            no_wrap=n == 0 and short_ids,
        )
    for row in shown:
        table.add_row(*(plain("" if row[n] is None else row[n]) for n in filled))
    say()
    if title:
        say(title, "bold")
    console().print(table)
    if len(shown) < len(rows):
        say(f"... and {len(rows) - len(shown):,} more; --all shows them.", "dim")


def as_json(model: BaseModel) -> bytes:
    return model.model_dump_json().encode() + b"\n"


def show_json(text: bytes) -> None:
    """As UTF-8 whatever the locale, with the control characters that JSON allows escaped too."""
    sys.stdout.flush()
    sys.stdout.buffer.write(_LEFT_BY_JSON.sub(lambda found: b"\\u%04x" % found[0][-1], text))
    sys.stdout.buffer.flush()


def amount(value: float | None) -> str:
    """Two decimals, or three digits of a figure that those would hide."""
    if value is None:
        return ""
    return f"{value:.3g}" if 1e-9 < abs(value) < 0.1 else f"{value:z,.2f}"


def count(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
