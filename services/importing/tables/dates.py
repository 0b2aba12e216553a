"""Dates and weekdays in cells. Which of two numbers is the day is never guessed."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from dateutil import parser

from api_schemas.instance import WEEKDAYS
from services.importing.findings import CellError
from services.importing.origins import quote

_YEAR_FIRST = re.compile(r"\b\d{4}[-/.]\d")
_NUMERIC = re.compile(r"\b(\d{1,2})([-/.])(\d{1,2})\2\d{2,4}\b")
_WORDED = re.compile(r"\d.*[^\W\d]{3}.*\d|[^\W\d]{3}.*\d+\D+\d")
_SERIAL = re.compile(r"[3-7]\d{4}(?:\.\d+)?")
_SPREADSHEET_EPOCH = datetime.fromisoformat("1899-12-30")


def day_orders(texts: Iterable[str]) -> list[bool]:
    """Whether the day stands before the month: each answer that these dates leave open."""
    orders, matters = {False, True}, False
    for text in texts:
        if not _YEAR_FIRST.search(text) and (match := _NUMERIC.search(text)):
            matters |= int(match[1]) != int(match[3])
            if int(match[1]) > 12 or match[2] == ".":
                orders.discard(False)
            if int(match[3]) > 12:
                orders.discard(True)
    return sorted(orders) if matters else [True]


def parse_date(text: str, *, day_first: bool) -> datetime | None:
    """None if the text is no whole date."""
    text = re.sub(r"\*$| A$", "", text).strip()  # Primavera marks constrained and actual dates
    if _SERIAL.fullmatch(text):
        return _SPREADSHEET_EPOCH + timedelta(minutes=round(float(text) * 1440))
    is_year_first = bool(_YEAR_FIRST.search(text))
    numeric = _NUMERIC.search(text)
    if len(text) > 60 or not (is_year_first or numeric or _WORDED.search(text)):
        return None
    if numeric and not is_year_first:
        text = text[numeric.start() :]  # a weekday before it may be in any language
    try:
        return parser.parse(text, dayfirst=day_first and not is_year_first, ignoretz=True)
    except (ValueError, OverflowError):
        return None


def read_date(text: str, orders: list[bool]) -> date:
    """The one date that the text can be. Raises CellError otherwise."""
    readings = {parse_date(text, day_first=order) for order in orders}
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
