"""Dates as people and programs write them."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

from api_schemas.estimates import DateOrder

Readings = dict[DateOrder, date]

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME_OF_DAY = re.compile(r"(?:[ ,]+|(?<=\d)t)\d{1,2}:\d\d.*")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_PART = re.compile(r"\d+|(?<!\d(?=st|nd|rd|th))(?<![a-z])[a-z]+", re.ASCII)
_SPREADSHEET_EPOCH = date(1899, 12, 30)
# Years outside stand for "unknown" or "never".
_YEARS = range(1971, 2099)


@lru_cache(maxsize=16384)
def readings_of(text: str) -> Readings:
    """The date under each order of day and month that it fits; empty if it is no date."""
    text = _WEEKDAY.sub("", _TIME_OF_DAY.sub("", text[:100].casefold().lstrip("'")))
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", text):
        day = _SPREADSHEET_EPOCH + timedelta(days=int(serial[1]))
        return _either(day.year, day.month, day.day)
    if packed := re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:\.0)?", text):
        return _either(*map(int, packed.groups()))
    parts = _PART.findall(text)
    numbers = [int(part) for part in parts if part.isdigit()]
    if len(parts) != 3 or len(numbers) < 2:
        return {}
    if len(numbers) == 2:
        name = next(part[:3] for part in parts if not part.isdigit())
        year, day_of_month = numbers if numbers[0] > 31 else numbers[::-1]
        return _either(year, _MONTHS.index(name) + 1, day_of_month) if name in _MONTHS else {}
    first, second, last = numbers
    if len(parts[0]) == 4:
        return _either(first, second, last)
    found: dict[DateOrder, date | None] = {"dmy": _date(last, second, first)}
    if "." not in text or not found["dmy"]:  # with points, the day comes first if it can
        found["mdy"] = _date(last, first, second)
    return {order: each for order, each in found.items() if each}


def proved_orders(texts: Iterable[str]) -> set[DateOrder]:
    """The orders that some of the dates show their author to use."""
    return {next(iter(found)) for found in map(readings_of, texts) if len(found) == 1}


def _either(year: int, month: int, day: int) -> Readings:
    found = _date(year, month, day)
    return {"dmy": found, "mdy": found} if found else {}


def _date(year: int, month: int, day: int) -> date | None:
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return date(year, month, day) if year in _YEARS else None
    except (ValueError, OverflowError):
        return None
