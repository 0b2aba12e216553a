"""The words people use for units of time."""

import re
from typing import Literal, NamedTuple, cast

from services.importing.timescale import Unit

TimeBasis = Literal["work", "calendar"]


class WrittenUnit(NamedTuple):
    """A plain `day` does not say which clock it runs on; the column decides."""

    base: str
    clock: TimeBasis | None = None

    def on(self, usual: TimeBasis) -> Unit:
        """The exact unit, taking `usual` where working or calendar time is not stated."""
        if self.base not in ("second", "minute", "hour", "day"):
            return cast(Unit, self.base)
        return cast(Unit, f"{self.clock or usual} {self.base}".replace("work day", "workday"))


_BASES = {
    word: base
    for base, words in {
        "minute": "min mins minute minutes",
        "hour": "h hr hrs hour hours hourly",
        "day": "d dy dys day days daily",
        "week": "w wk wks week weeks weekly",
        "month": "mo mos mon mons mth mths month months monthly",
        "quarter": "qtr qtrs quarter quarters quarterly",
        "year": "y yr yrs year years yearly annual annum pa",
        "period": "period periods",
    }.items()
    for word in words.split()
}
_CLOCKS: dict[str, TimeBasis] = {
    **dict.fromkeys(("w", "b", "work", "working", "business", "bus"), "work"),
    **dict.fromkeys(("c", "e", "cal", "calendar", "elapsed"), "calendar"),
}
CLOCK_WORDS = frozenset(word for word in _CLOCKS if len(word) > 1)


def parse_unit(text: str) -> WrittenUnit | None:
    """`wks`, `working days`, `ed`. Not `m`: minutes to one planner, and months to the next."""
    word = re.sub(r"[\s._-]|\(s\)", "", text.casefold())
    if word in _BASES:
        return WrittenUnit(_BASES[word])
    for prefix, clock in _CLOCKS.items():
        base = _BASES.get(word.removeprefix(prefix)) if word.startswith(prefix) else None
        if base and (base == "day" or prefix not in "wbc"):  # CY is a cubic yard
            return WrittenUnit(base, clock)
    return None


def unit_among(words: list[str]) -> WrittenUnit | None:
    """The last unit of time among a header's words, if any."""
    units = [unit for word in words if (unit := parse_unit(word)) and unit.base != "period"]
    if not units:
        return None
    clock = next((_CLOCKS[word] for word in words if word in CLOCK_WORDS), None)
    return WrittenUnit(units[-1].base, units[-1].clock or clock)
