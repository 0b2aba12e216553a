"""Where an instance's periods fall in the calendar."""

from calendar import monthrange
from datetime import MAXYEAR, date, datetime, time, timedelta
from functools import cache, partial

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import WEEKDAYS, Calendar, Instance

_DAY_MINUTES = 24 * 60
_MORNING_MINUTES = 8 * 60


class Timeline:
    """The periods of one project. The first begins on the morning of its confirmation."""

    def __init__(self, instance: Instance, confirmed: date) -> None:
        import numpy as np  # only a command that gives dates pays for loading it

        self.confirmed, self._unit = confirmed, instance.time_unit
        self.calendar = _counted_calendar(instance)
        """The days on which periods pass."""
        self.minutes_per_day = max(1, round(self.calendar.hours_per_day * 60))
        self.morning = timedelta(minutes=min(_MORNING_MINUTES, _DAY_MINUTES - self.minutes_per_day))
        """When work begins. It goes on without a break."""
        week = [day in self.calendar.workdays for day in WEEKDAYS]
        days = np.busdaycalendar(week, np.array(self.calendar.holidays, "datetime64[D]"))
        self._offset = partial(np.busday_offset, confirmed, roll="forward", busdaycal=days)
        self._count = partial(np.busday_count, confirmed, busdaycal=days)
        self.worked = cache(self._worked)
        """The working minutes in so many periods."""

    def start(self, period: int) -> datetime:
        """When work starts that has waited so many periods."""
        return self._moment(*divmod(self.worked(period), self.minutes_per_day))

    def finish(self, period: int) -> datetime:
        """When work ends that has taken so many periods: on its last day, not the next morning."""
        minutes = self.worked(period)
        day = max(0, (minutes - 1) // self.minutes_per_day)
        return self._moment(day, minutes - day * self.minutes_per_day)

    def last_day(self, period: int) -> date:
        """The date of `finish`. For work round the clock, midnight is of the day before."""
        return max(self.start(0), self.finish(period) - timedelta(minutes=1)).date()

    def _worked(self, periods: int) -> int:
        if self._unit == "hour":
            return 60 * periods
        if self._unit in ("day", "workday"):
            return periods * self.minutes_per_day
        try:
            if self._unit == "week":
                day = self.confirmed + timedelta(weeks=periods)
            else:
                day = _months_after(self.confirmed, periods)
        except (OverflowError, ValueError):
            raise _out_of_range() from None
        return int(self._count(day)) * self.minutes_per_day

    def _moment(self, workdays: int, minutes: int) -> datetime:
        day = self._offset(workdays).item()
        if not isinstance(day, date) or day == date.max:
            raise _out_of_range()
        return datetime.combine(day, time()) + self.morning + timedelta(minutes=minutes)


def _counted_calendar(instance: Instance) -> Calendar:
    """A `day` is any day, except a holiday of a calendar that has no other day off."""
    calendar = instance.calendar or Calendar()
    if instance.time_unit == "day" and set(calendar.workdays) != set(WEEKDAYS):
        return Calendar(workdays=list(WEEKDAYS), hours_per_day=calendar.hours_per_day)
    return calendar


def _months_after(day: date, months: int) -> date:
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def _out_of_range() -> InvalidInputError:
    detail = f"The project would run past the year {MAXYEAR}, so it cannot be given dates."
    return InvalidInputError([Fault(pointer="", detail=detail)])
