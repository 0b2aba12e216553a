"""Numbers and names as a reader wants them."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Protocol

from api_schemas.instance import PERIODS_PER_YEAR, TimeUnit

NOTHING = "–"
STANDARD_ERRORS = 1.96
"""In a margin of error, which so covers the true figure 95% of the time."""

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


def percent(value: float | None) -> str:
    """A percentage, given as 12.5 and not 0.125, to two or three digits."""
    if value is None or math.isnan(value):
        return NOTHING
    return f"{number(round(value, 7), 3 if abs(value) >= 10 else 2)}%"


def share(value: float | None) -> str:
    """A share of 1 as a percentage, cut to one decimal: it never seems to meet what it misses."""
    if value is None:
        return ""
    tenths = math.floor(1000 * value + 1e-9)
    return "under 0.1%" if value > 0 and not tenths else f"{tenths / 10:g}%"


def share_margin(error: float | None) -> str:
    """The margin of error of a share, such as "± 1.4 points"."""
    return f"± {max(100 * STANDARD_ERRORS * error, 0.1):.1f} points" if error else ""


def amount(value: float | None) -> str:
    """Two decimals, or three digits of a figure that those would hide."""
    if value is None:
        return ""
    text = f"{value:.3g}" if 1e-9 < abs(value) < 0.1 else f"{value:z,.2f}"
    return text.replace("-", "−") if text.startswith("-") else text


def day(when: date) -> str:
    """A date that reads the same in every country, such as "Mon 1 Mar 2027"."""
    return f"{when:%a} {when.day} {when:%b %Y}"


def count(size: float, singular: str, plural: str | None = None) -> str:
    """An amount with its noun, such as "1 day" or "3 days"."""
    return f"{number(size)} {singular if size == 1 else plural or singular + 's'}"


@dataclass(frozen=True)
class Units:
    """The money and the time that one view speaks in. Every cost is given to it per period."""

    currency: str | None
    period: TimeUnit
    by_year: bool = True
    """Reports show costs by the year; the terminal shows them per period."""

    @property
    def span(self) -> str:
        """The time that a cost is for, such as "a year"."""
        return (
            "a year" if self.by_year else f"{'an' if self.period == 'hour' else 'a'} {self.period}"
        )

    @property
    def of_costs(self) -> str:
        """The unit of a column or an axis of costs."""
        return f"{self.currency} {self.span}" if self.currency else f"per {self.span.split()[1]}"

    def annual(self, per_period: float) -> float:
        """A figure per period as one per year."""
        return per_period * PERIODS_PER_YEAR[self.period]

    def figure(self, cost: float) -> str:
        """A cost as a bare number."""
        return number(self.annual(cost)) if self.by_year else amount(cost)

    def difference(self, cost: float) -> str:
        """A change in cost, with its sign even when it is positive."""
        return f"{'+' if cost > 0 else ''}{self.figure(cost)}"

    def margin(self, error: float | None) -> str:
        """The margin of error of a cost with this standard error."""
        return f"± {self.figure(STANDARD_ERRORS * error)}" if error else ""

    def money(self, cost: float) -> str:
        """A cost with its currency."""
        return self.with_currency(self.figure(cost))

    def rate(self, cost: float) -> str:
        """A cost in full, such as "7,300 EUR a year"."""
        return f"{self.money(cost)} {self.span}"

    def with_currency(self, figure: str) -> str:
        """A sign goes before the figure and a code after."""
        if self.currency in _LEADING_SIGNS:
            return f"{'−' * figure.startswith('−')}{self.currency}{figure.lstrip('−')}"
        return f"{figure} {self.currency}" if self.currency else figure

    def periods(self, length: float) -> str:
        """A time in the report's unit, such as "3 workdays"."""
        return count(length, self.period)
