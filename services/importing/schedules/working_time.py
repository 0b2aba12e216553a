"""Measures a project's dates and spans in workdays of the calendar that most of its tasks use."""

from collections import Counter
from datetime import datetime
from fractions import Fraction

from api_schemas.instance import TimeUnit
from services.importing.origins import Origin
from services.importing.schedules.calendars import OFFICE_HOURS, ROUND_THE_CLOCK, CalendarClock
from services.importing.schedules.model import Project, Span, Task
from services.importing.timescale import Timescale

_ANY_MONDAY = datetime.fromisoformat("2001-01-01T00:00")


class WorkingTime:
    """A project's main calendar, with the conversion of its other calendars to it."""

    def __init__(self, project: Project, file: str) -> None:
        self.file = file
        tasks = [task for task in project.tasks if task.role == "activity"]
        starts = [start for start in (project.start, *(task.start for task in tasks)) if start]
        self.start = min(starts, default=_ANY_MONDAY)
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
        self.calendar_name = main.name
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

    def origin_of(self, task: Task) -> Origin:
        """The task's place in the file, for messages."""
        return Origin(self.file, row=task.row, task=task.id)

    def position(self, moment: datetime) -> Fraction:
        """Workdays from the project's start."""
        return self._workdays(self._main.reading(moment) - self._main.reading(self.start))

    def is_main(self, calendar: int | None) -> bool:
        """Whether the calendar with this key works the main one's hours, or is unknown."""
        return calendar not in self._others

    def length(self, span: Span, calendar: int | None, since: datetime | None) -> Fraction:
        """Time on another clock counts for the workdays it covers where the file has it."""
        if not span.minutes or (not span.elapsed and self.is_main(calendar)):
            return self._workdays(span.minutes)
        clock = self._elapsed if span.elapsed or calendar is None else self._others[calendar]
        since = since or self.start
        return self.position(clock.after(since, span.minutes)) - self.position(since)

    def _workdays(self, minutes: float) -> Fraction:
        # To the minute, as the programs show it: 8.0001 hours must not round up to two days.
        return Fraction(round(minutes), self.minutes_per_day)
