"""Cells that hold several things: `12SS+2d, 14`, `crane, crew[2]`."""

import re
from collections.abc import Iterator

from services.importing.findings import CellError
from services.importing.origins import quote
from services.importing.records import Record
from services.importing.tables.columns import Column, Holds
from services.importing.tables.directory import Directory
from services.importing.tables.headers import Heading
from services.importing.tables.quantities import Quantities
from services.importing.tables.rows import Cell
from services.importing.tables.text import EMPTY_LIST, NOTHING, as_text, split_list, unquoted
from services.importing.tables.units import parse_unit

_LINK_TYPE = re.compile(r"(.+?)[ :(]*(FS|SS|FF|SF)", re.IGNORECASE)
_LAG = re.compile(
    r"(.+?) ?((?:[-+−–]|(?<=FS|SS|FF|SF)) ?[\d.,]+ ?[a-z%?. ]*)(?<!FS|SS|FF|SF)", re.IGNORECASE
)
_WITH_AMOUNT = re.compile(r"(.+?) ?(?:[\[(](\d[^\[(]*)[\])]|(?:[:*×]| x) ?(\d[\d.,]*%?))")
_GANTTPROJECT_LINK = re.compile(r"(\d+)-(FS|SS|FF|SF)(?:[=>]P(-?\d+)D)?")
_LONGEST_ITEM = 2500


def read_list(cell: Cell, known: Directory, quantities: Quantities) -> list[object] | None:
    """A cell's ids, amounts or links; None if it gives none, and empty for `(none)`."""
    text, column = as_text(cell.raw), cell.heading.column
    if text == EMPTY_LIST:
        return []
    if text.casefold() in NOTHING:
        return None
    items = list(_items(text, known))
    if any(len(item) > _LONGEST_ITEM for item in items):
        raise CellError("an entry of this list is too long; put commas between entries")
    if column.kind is Holds.ID_LIST:
        is_all = text.casefold() in ("all", "*") and not known.knows(text)
        return None if is_all else [known.id_of(unquoted(item), cell.origin) for item in items]
    read_item = _link if column.kind is Holds.LINK_LIST else _use
    return [read_item(item, cell, known, quantities) for item in items]


def _items(text: str, known: Directory) -> Iterator[str]:
    if '"' not in text and known.knows(text):
        yield text
        return
    # In 12SS+1,5d the comma is a decimal one.
    text = (
        re.sub(
            r"([-+]\d+),(\d+ ?([a-z]+))\b",
            lambda m: f"{m[1]}.{m[2]}" if parse_unit(m[3]) and not known.knows(m[2]) else m[0],
            text,
        )
        if '"' not in text and ";" not in text
        else text
    )
    for item in split_list(text):
        words = item.split()
        is_spaced = '"' not in item and not known.knows(item) and all(map(known.has_id, words))
        yield from words if is_spaced else [item]


def _number(text: str, kind: Holds, cell: Cell, quantities: Quantities) -> float:
    return quantities.read(Cell(text, Heading(Column("", kind, ""), 0), cell.origin))


def split_links(text: str, known: Directory) -> list[tuple[str, str, str]]:
    """A cell's links as they are written: each one's activity, type and lag."""
    if text == EMPTY_LIST or text.casefold() in NOTHING:
        return []
    return [_split_link(item[:_LONGEST_ITEM], known) for item in _items(text, known)]


def _split_link(item: str, known: Directory) -> tuple[str, str, str]:
    readings = [reading for reading in _link_readings(item) if _is_known(reading[0], known)]
    # Ids such as A-10 or BOSS read as links too, so the longest id that exists wins.
    return readings[0] if readings else list(_link_readings(item))[-1]


def _link(item: str, cell: Cell, known: Directory, quantities: Quantities) -> Record:
    activity, link_type, lag = _split_link(item, known)
    link = Record(cell.origin, activity=known.id_of(unquoted(activity), cell.origin))
    if link_type:
        link["type"] = link_type.upper()
    if "%" in lag:
        raise CellError(f"the lag of {quote(item)} is a percentage; write it as a time, such as 2d")
    if lag:
        link["lag"] = _number(lag, Holds.WORK_TIME, cell, quantities)
    return link


def _is_known(text: str, known: Directory) -> bool:
    return known.has_id(unquoted(text)) if text.startswith('"') else known.knows(text)


def _link_readings(item: str) -> Iterator[tuple[str, str, str]]:
    yield item, "", ""
    item = item.removesuffix(")").removesuffix("*").rstrip()  # Primavera stars a driving link
    if gantt := _GANTTPROJECT_LINK.fullmatch(item):
        yield gantt[1], gantt[2], f"{gantt[3]}d" if gantt[3] else ""
        return
    lagged = _LAG.fullmatch(item)
    head, lag = lagged.groups() if lagged else (item, "")
    # A mistyped id A-7 must not pass for A with a lag of -7.
    if lag.startswith("+") or (lag[-1:].isalpha() and not lag.lstrip()[0].isdigit()):
        yield head, "", lag
    if typed := _LINK_TYPE.fullmatch(head):
        yield typed[1], typed[2], lag


def _use(item: str, cell: Cell, known: Directory, quantities: Quantities) -> Record:
    is_resource = cell.heading.column.refers_to == "resources"
    what, how_much = ("resource", "amount") if is_resource else ("material", "quantity")
    match = None if _is_known(item, known) else _WITH_AMOUNT.fullmatch(item)
    use = Record(cell.origin)
    use[what] = known.id_of(unquoted(match[1] if match else item), cell.origin)
    if match:
        use[how_much] = _number(match[2] or match[3], Holds.AMOUNT, cell, quantities)
    return use
