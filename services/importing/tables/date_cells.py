"""Dates and weekdays in cells. Which of two numbers is the day is never guessed."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time

from api_schemas.estimates import DateOrder
from api_schemas.instance import WEEKDAYS
from services.importing.dates import proved_orders, readings_of
from services.importing.findings import CellError
from services.importing.origins import quote

_CLOCK = re.compile(r"(?<!\d)([01]?\d|2[0-3]):([0-5]\d)(?::\d\d)? ?([ap]m)?", re.IGNORECASE)
# Primavera marks constrained and actual dates; a weekday may be in any language.
_TRIMMINGS = re.compile(r"\*$| A$|^[^\W\d]{2,3}\.? (?=\d+[-./])")


def day_orders(texts: Iterable[str]) -> list[DateOrder]:
    """The orders of day and month that these dates leave open."""
    bare = [_TRIMMINGS.sub("", text) for text in texts]
    matters = any(len({*readings_of(text).values()}) > 1 for text in bare)
    return sorted(proved_orders(bare)) or (["dmy", "mdy"] if matters else ["dmy"])


def parse_date(text: str, order: DateOrder) -> datetime | None:
    """With its time of day, if it has one. None if the text is no date in this order."""
    if (day := readings_of(_TRIMMINGS.sub("", text)).get(order)) is None:
        return None
    clock = _CLOCK.search(text)
    hour, minute, half = (int(clock[1]), int(clock[2]), clock[3]) if clock else (0, 0, None)
    return datetime.combine(day, time(hour % 12 + 12 * (half[0] in "pP") if half else hour, minute))


def read_date(text: str, orders: list[DateOrder]) -> date:
    """The one date that the text can be. Raises CellError otherwise."""
    readings = {parse_date(text, order) for order in orders}
    if len(readings) != 1 or (moment := readings.pop()) is None:
        raise CellError(f"{quote(text)} is not clearly a date; write it like 2027-03-01")
    return moment.date()


def read_holidays(text: str) -> list[str]:
    """ISO dates, from dates between commas, semicolons or lines."""
    items = [item.strip() for item in re.split(r"[;\n]|,(?! ?\d{4}\b(?!-))", text) if item.strip()]
    orders = day_orders(items)
    return [read_date(item, orders).isoformat() for item in items]


def read_weekdays(text: str) -> list[str]:
    """From such as `Mon-Fri`, `Sunday to Thursday` or `mon, wed`."""
    days: list[str] = []
    for item in re.split(r"[\s,;]+", re.sub(r"\s*[-–]\s*|\s+to\s+", "-", text.casefold())):
        ends = [_weekday(word, text) for word in item.split("-") if word]
        if ends:
            days += (WEEKDAYS[(ends[0] + n) % 7] for n in range((ends[-1] - ends[0]) % 7 + 1))
    return days


def _weekday(word: str, text: str) -> int:
    for at, day in enumerate(WEEKDAYS):
        if len(word) > 1 and day.startswith(word.rstrip(".")):
            return at
    raise CellError(f"{quote(text)} is not a list of weekdays; write them like Mon-Fri")
