"""Numbers and names as a reader wants them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from api_schemas.instance import PERIODS_PER_YEAR, TimeUnit

NOTHING = "–"


_MAGNITUDES = ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k"))
_LEADING_SIGNS = ("$", "€", "£", "¥", "₹", "₩")


class Named(Protocol):
    """Anything with an id and perhaps a name."""

    id: str
    name: str | None


def label(part: Named) -> str:
    """Its name, or else its id."""
    return part.name or part.id


def labels(parts: Sequence[Named]) -> dict[str, str]:
    """By id. Schedules repeat names for each floor or zone; those get their id in front."""
    uses = Counter(map(label, parts))
    return {
        each.id: f"{each.id} {each.name}" if each.name and uses[each.name] > 1 else label(each)
        for each in parts
    }


def number(value: float | None, digits: int = 3) -> str:
    """All of the whole part, and as many decimals as make `digits` significant ones."""
    if value is None or not math.isfinite(value):
        return NOTHING
    decimals = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    text = f"{abs(value):,.{min(max(decimals, 0), 9)}f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return f"−{text}" if value < 0 and text != "0" else text


def compact(value: float, digits: int = 3) -> str:
    """1,234,567 as 1.23M."""
    rounded = float(f"{value:.{digits}g}")
    for size, suffix in _MAGNITUDES:
        if abs(rounded) >= size:
            return number(rounded / size, digits) + suffix
    return number(value, digits)


def signed(value: float) -> str:
    """A difference, with its sign even when it is positive."""
    text = number(value)
    return f"+{text}" if value > 0 and text != "0" else text


def percent(value: float | None) -> str:
    """A percentage, given as 12.5 and not 0.125, to two or three digits."""
    if value is None or math.isnan(value):
        return NOTHING
    return f"{number(round(value, 7), 3 if abs(value) >= 10 else 2)}%"


def count(amount: float, singular: str, plural: str | None = None) -> str:
    """An amount with its noun, such as "1 day" or "3 days"."""
    return f"{number(amount)} {singular if amount == 1 else plural or singular + 's'}"


@dataclass(frozen=True)
class Units:
    """The money and the time that one report speaks in."""

    currency: str | None
    period: TimeUnit

    @property
    def yearly(self) -> str:
        """The unit of a column or an axis of costs."""
        return f"{self.currency} a year" if self.currency else "per year"

    def annual(self, per_period: float) -> float:
        """A figure per period as one per year."""
        return per_period * PERIODS_PER_YEAR[self.period]

    def money(self, amount: float) -> str:
        """An amount with its currency: a sign goes before it and a code after."""
        if self.currency in _LEADING_SIGNS:
            return f"{'−' if amount < 0 else ''}{self.currency}{number(abs(amount))}"
        return f"{number(amount)} {self.currency}" if self.currency else number(amount)

    def periods(self, amount: float) -> str:
        """A time in the report's unit, such as "3 workdays"."""
        return count(amount, self.period)
