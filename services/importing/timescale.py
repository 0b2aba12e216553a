"""Units of time, and how many periods of the instance each one lasts."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, Self

from api_schemas.instance import PERIODS_PER_YEAR, Calendar, Instance, TimeUnit

Unit = Literal[
    "period",
    "work second",
    "work minute",
    "work hour",
    "workday",
    "calendar second",
    "calendar minute",
    "calendar hour",
    "calendar day",
    "week",
    "month",
    "quarter",
    "year",
]

_PER_YEAR: dict[Unit, int] = {"month": 12, "quarter": 4, "year": 1}
_PERIOD: dict[TimeUnit, Unit] = {
    "hour": "work hour",
    "day": "calendar day",
    "workday": "workday",
    "week": "week",
    "month": "month",
}


@dataclass(frozen=True, slots=True)
class Timescale:
    """The instance's period and the working week, which together convert any unit."""

    time_unit: TimeUnit
    workdays_per_week: Fraction = Fraction(5)
    hours_per_workday: Fraction = Fraction(8)
    plain_unit: Unit = "period"
    """What a number without a unit is in, if the time unit is not the user's own choice."""
    _periods: dict[Unit, Fraction] = field(default_factory=dict, init=False, compare=False)

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """By the instance's own time unit and calendar."""
        calendar = instance.calendar or Calendar()
        days, hours = len(set(calendar.workdays)), str(calendar.hours_per_day)
        return cls(instance.time_unit, Fraction(days), Fraction(hours))

    def periods_in(self, unit: Unit) -> Fraction:
        """Exact, so that 14 calendar days are 10 workdays and never round up to 11."""
        if unit not in self._periods:
            self._periods[unit] = self._convert(unit)
        return self._periods[unit]

    def _convert(self, unit: Unit) -> Fraction:
        if unit == "period":
            return Fraction(1) if self.plain_unit == unit else self.periods_in(self.plain_unit)
        if unit in _PER_YEAR:
            return self._periods_per_year() / _PER_YEAR[unit]
        if self.time_unit == "month":
            return self._weeks_in(unit) * 7 * 12 / 365
        return self._weeks_in(unit) / self._weeks_in(_PERIOD[self.time_unit])

    def equation(self, unit: Unit) -> str:
        """The conversion in words, such as "7 calendar days = 5 workdays"."""
        periods = self.periods_in(unit)
        if 0.1 < periods < 1 and periods.denominator < 10:
            left, right = periods.denominator, float(periods.numerator)
        else:
            left, right = 1, float(periods)
        return (
            f"{left} {unit}{'s' * (left != 1)} = {right:.4g} {self.time_unit}{'s' * (right != 1)}"
        )

    def _periods_per_year(self) -> Fraction:
        if self.time_unit in ("hour", "workday"):
            return 52 * self.periods_in("week")
        return Fraction(PERIODS_PER_YEAR[self.time_unit])

    def _weeks_in(self, unit: Unit) -> Fraction:
        work_hours = self.workdays_per_week * self.hours_per_workday
        per_week: dict[Unit, Fraction | int] = {
            "work second": work_hours * 3600,
            "work minute": work_hours * 60,
            "work hour": work_hours,
            "workday": self.workdays_per_week,
            "calendar second": 7 * 24 * 3600,
            "calendar minute": 7 * 24 * 60,
            "calendar hour": 7 * 24,
            "calendar day": 7,
            "week": 1,
        }
        return Fraction(1) / per_week[unit]
