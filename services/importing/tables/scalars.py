"""The value of a cell that holds one thing."""

import re

from api_schemas.faults import InvalidInputError
from api_schemas.validation.reading import parse_json
from services.importing.findings import CellError
from services.importing.origins import quote
from services.importing.tables.columns import NUMERIC, Holds
from services.importing.tables.date_cells import read_holidays, read_weekdays
from services.importing.tables.quantities import Quantities
from services.importing.tables.rows import Cell
from services.importing.tables.text import NOTHING, as_text, unquoted
from services.importing.tables.units import parse_unit

FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "t", "x", "1", "on", "✓", "ja", "oui", "sí", "si"), True),
    **dict.fromkeys(("wahr", "vrai", "waar", "verdadero", "vero"), True),
    **dict.fromkeys(("false", "no", "n", "f", "0", "off", "nein", "non", "nee"), False),
    **dict.fromkeys(("falsch", "faux", "onwaar", "falso"), False),
}
_OTHER_SPELLINGS = {
    ".": "point",
    "dot": "point",
    ",": "comma",
    "finishtostart": "fs",
    "starttostart": "ss",
    "finishtofinish": "ff",
    "starttofinish": "sf",
    **{f"pr{link}": link for link in ("fs", "ss", "ff", "sf")},
}


def read_scalar(cell: Cell, quantities: Quantities) -> object:
    """None where the cell says that there is no value."""
    column = cell.heading.column
    if column.kind is Holds.DATES:
        return read_holidays(str(cell.raw))
    text = as_text(cell.raw)
    if column.kind is Holds.TEXT:
        return unquoted(text)
    if text.casefold() in NOTHING:
        return None
    if column.kind in NUMERIC:
        return quantities.read(cell)
    if column.kind is Holds.CHOICE:
        return read_choice(text, column.choices)
    if column.kind is Holds.WEEKDAYS:
        return read_weekdays(text)
    if column.kind is Holds.FLAG:
        if text.casefold() not in FLAGS:
            raise CellError(f"{quote(text)} is not yes or no")
        return FLAGS[text.casefold()]
    try:
        return parse_json(text.encode())
    except InvalidInputError:
        raise CellError('this is not JSON; write an object such as {"plant": "A"}') from None


def read_choice(text: str, choices: tuple[str, ...]) -> str:
    """The choice that the text spells. Raises CellError if there is none."""

    def key(words: str) -> str:
        if unit := parse_unit(words):
            return unit.on("calendar")
        squeezed = re.sub(r"[\s_-]", "", words.casefold())
        return _OTHER_SPELLINGS.get(squeezed, squeezed)

    for choice in choices:
        if key(choice) == key(text):
            return choice
    raise CellError(f"{quote(text)} is not one of: {', '.join(choices)}")
