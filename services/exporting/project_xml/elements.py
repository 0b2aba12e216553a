"""Elements with values as Project XML spells them."""

import re
from datetime import datetime
from xml.etree.ElementTree import Element, SubElement

Value = str | float | datetime | None

_NOT_IN_XML = re.compile("[^\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def add(parent: Element, tag: str, **fields: Value) -> Element:
    """A new child of `parent` that holds the fields."""
    return fill(SubElement(parent, tag), **fields)


def fill(element: Element, **fields: Value) -> Element:
    """Append a child for each field that is not None."""
    for tag, value in fields.items():
        if value is not None:
            SubElement(element, tag).text = _text(value)
    return element


def duration(minutes: float) -> str:
    """A length of working time, to the second."""
    whole_minutes, seconds = divmod(round(minutes * 60), 60)
    return f"PT{whole_minutes // 60}H{whole_minutes % 60}M{seconds}S"


def _text(value: str | float | datetime) -> str:
    match value:
        case str():
            return _NOT_IN_XML.sub(" ", value)
        case datetime():
            return value.isoformat()
        case _:
            return f"{value:f}".rstrip("0").rstrip(".")
