"""Measures a project's dates and spans in workdays of the calendar that most of its tasks use."""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import compress

from api_schemas.instance import WEEKDAYS, TimeUnit
from api_schemas.limits import MAX_HOLIDAYS
from services.importing.origins import Origin
from services.importing.schedules.calendars import (
    OFFICE_HOURS,
    ROUND_THE_CLOCK,
    CalendarClock,
    minutes_in,
)
from services.importing.schedules.model import FileCalendar, FileProject, FileTask, Shifts, Span
from services.importing.timescale import Timescale

OTHER_CLOCK = (
    "in elapsed time or on another calendar count for the workdays they cover. A wait that runs "
    "through weekends counts for the most that it can cover, so that it holds wherever it moves."
)

_ANY_MONDAY = datetime.fromisoformat("2001-01-01T00:00")


class WorkingTime:
    """A project's main calendar, with the conversion of its other calendars to it."""

    def __init__(self, project: FileProject, file: str, *, hourly: bool = False) -> None:
        self.file = file
        self._hourly = hourly
        tasks = [task for task in project.tasks if task.role == "activity"]
        starts = [start for start in (project.start, *(task.start for task in tasks)) if start]
        self.start = min(starts, default=_ANY_MONDAY)
        self.has_dates = bool(starts)
        self.finish = max((task.finish for task in tasks if task.finish), default=None)
        first_day = self.start.date()
        days = ((self.finish or self.start) - self.start).days
        self._elapsed = CalendarClock(ROUND_THE_CLOCK, first_day)
        clocks = {
            key: CalendarClock(calendar, first_day) for key, calendar in project.calendars.items()
        }
        clocks = {key: c for key, c in clocks.items() if c.usual_day_and_week(days)}
        uses = Counter(task.calendar for task in tasks)
        key = max(clocks, key=lambda k: (uses[k], k == project.calendar), default=None)
        self._main = CalendarClock(OFFICE_HOURS, first_day) if key is None else clocks[key]
        self.without_hours = [task for task in tasks if task.calendar not in clocks]
        usual = self._main.usual_day_and_week(days)
        assert usual is not None
        self.minutes_per_day, self.days_per_week = usual
        main = self._main.calendar
        self.calendar = main
        self._plain_week = CalendarClock(FileCalendar(week=main.week), _ANY_MONDAY.date())
        self._others = {
            key: clock
            for key, clock in clocks.items()
            if (clock.calendar.week, clock.calendar.exceptions) != (main.week, main.exceptions)
        }

    @property
    def is_daily(self) -> bool:
        """Work goes on every day, so that a year has 365 workdays and not 260."""
        return self.days_per_week == 7

    def timescale(self, time_unit: TimeUnit) -> Timescale:
        """Conversions to `time_unit` by the main calendar's working week and day."""
        return Timescale(time_unit, self.days_per_week, Fraction(self.minutes_per_day, 60))

    def instance_calendar(self) -> dict[str, object]:
        """The main calendar as an instance's. A day with under half the usual hours is off."""

        def is_worked(shifts: Shifts) -> bool:
            return 2 * minutes_in(shifts) >= self.minutes_per_day

        week = [is_worked(shifts) for shifts in self.calendar.week]
        if not any(week):
            week = [day < self.days_per_week for day in range(7)]
        holidays = [
            day.isoformat()
            for day, shifts in sorted(self.calendar.exceptions.items())
            if week[day.weekday()] and not is_worked(shifts)
        ]
        return {
            "workdays": list(compress(WEEKDAYS, week)),
            "holidays": holidays[:MAX_HOLIDAYS],
            "hours_per_day": min(self.minutes_per_day / 60, 24),
        }

    def origin_of(self, task: FileTask) -> Origin:
        """The task's place in the file, for messages."""
        return Origin(self.file, row=task.row, task=task.id)

    def position(self, moment: datetime) -> Fraction:
        """Workdays from the project's start."""
        return self._workdays(self._main.reading(moment) - self._main.reading(self.start))

    def is_main(self, calendar: int | None) -> bool:
        """Whether the calendar with this key works the main one's hours, or is unknown."""
        return calendar not in self._others

    def length(
        self, span: Span, calendar: int | None, since: datetime | None, *, is_wait: bool = False
    ) -> Fraction:
        """Time on another clock counts for the workdays it covers where the file has it.

        A wait that runs on through the weekend, such as curing, counts for the most that it
        covers on any day of the week, since the plan may move it.
        """
        if not span.minutes or (not span.elapsed and self.is_main(calendar)):
            return self._workdays(span.minutes)
        clock = self._elapsed if span.elapsed or calendar is None else self._others[calendar]
        since = since or self.start
        in_file = self.position(clock.after(since, span.minutes)) - self.position(since)
        if span.elapsed or (is_wait and not clock.rests()):
            return max([in_file, *self._covered(clock.calendar, span.minutes, since)])
        return in_file

    def _covered(
        self, calendar: FileCalendar, minutes: float, since: datetime
    ) -> Iterator[Fraction]:
        """The workdays in so many minutes of `calendar`, from each moment that it may move to."""
        clock = CalendarClock(FileCalendar(week=calendar.week), _ANY_MONDAY.date())
        for day, shifts in enumerate(self.calendar.week):
            moments = [60 * since.hour + since.minute] if shifts else []
            for minute in moments + [start for start, _ in shifts if self._hourly]:
                begin = _ANY_MONDAY + timedelta(days=day, minutes=minute)
                end = clock.after(begin, minutes)
                worked = self._plain_week.reading(end) - self._plain_week.reading(begin)
                yield self._workdays(worked)

    def _workdays(self, minutes: float) -> Fraction:
        # To the minute, as the programs show it: 8.0001 hours must not round up to two days.
        return Fraction(round(minutes), self.minutes_per_day)
