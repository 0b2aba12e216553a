"""Arithmetic on a working calendar."""

from collections import Counter
from datetime import date, datetime, time, timedelta
from fractions import Fraction
from statistics import median_high

from services.importing.schedules.model import FileCalendar, Shifts

ROUND_THE_CLOCK = FileCalendar(week=[[(0, 1440)]] * 7)
OFFICE_HOURS = FileCalendar(
    name="Monday to Friday", week=[[(480, 720), (780, 1020)]] * 5 + [[], []]
)

_FARTHEST_DAYS = 200 * 365


class OutOfRangeError(Exception):
    """A date or a length lies centuries from the project's start."""


class CalendarClock:
    """Counts a calendar's working minutes from the midnight that begins `first_day`."""

    def __init__(self, calendar: FileCalendar, first_day: date) -> None:
        self.calendar = calendar
        self._first_day = first_day
        self._before_day = {0: 0}
        self._known = range(1)

    def reading(self, moment: datetime) -> float:
        """Working minutes up to `moment`; negative before the first day."""
        day = (moment.date() - self._first_day).days
        minute = moment.hour * 60 + moment.minute + moment.second / 60
        today = sum(max(0, min(minute, end) - start) for start, end in self._shifts(day))
        return self._before(day) + today

    def after(self, moment: datetime, minutes: float) -> datetime:
        """When so many working minutes have passed; before the moment, if negative."""
        goal, day = self.reading(moment) + minutes, (moment.date() - self._first_day).days
        while self._before(day) >= goal:
            day -= 1
        while self._before(day + 1) < goal:
            day += 1
        left = goal - self._before(day)
        for start, end in self._shifts(day):
            if left <= end - start:
                break
            left -= end - start
        midnight = datetime.combine(self._first_day, time()) + timedelta(days=day)
        return midnight + timedelta(minutes=start + left)

    def rests(self) -> bool:
        """Whether some weekday is without work."""
        return not all(self.calendar.week)

    def usual_day_and_week(self, days: int) -> tuple[int, Fraction] | None:
        """Minutes in a workday and workdays in a week, or None if there is no work at all.

        A calendar with an empty week is judged by the exceptions of the first `days`.
        """
        lengths = [minutes_in(shifts) for shifts in self.calendar.week]
        if not any(lengths):
            lengths = [minutes_in(self._shifts(day)) for day in range(7 * max(days // 7, 8))]
        weeks = [sum(lengths[at : at + 7]) for at in range(0, len(lengths), 7)]
        if not any(weeks):
            return None
        counts = Counter(length for length in lengths if length)
        day = max(counts, key=lambda length: (counts[length], length))
        return day, Fraction(median_high(week for week in weeks if week), day)

    def _shifts(self, day: int) -> Shifts:
        when = self._first_day + timedelta(days=day)
        return self.calendar.exceptions.get(when, self.calendar.week[when.weekday()])

    def _before(self, day: int) -> int:
        if abs(day) > _FARTHEST_DAYS:
            raise OutOfRangeError
        totals, known = self._before_day, self._known
        for later in range(known.stop, day + 1):
            totals[later] = totals[later - 1] + minutes_in(self._shifts(later - 1))
        for earlier in range(known.start - 1, day - 1, -1):
            totals[earlier] = totals[earlier + 1] - minutes_in(self._shifts(earlier))
        self._known = range(min(known.start, day), max(known.stop, day + 1))
        return totals[day]


def minutes_in(shifts: Shifts) -> int:
    """The length of a day's shifts."""
    return sum(end - start for start, end in shifts)
