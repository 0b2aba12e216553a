"""The dates of a task table: starts and finishes, constraints and deadlines."""

from datetime import datetime, time, timedelta
from typing import NamedTuple

from api_schemas.estimates import DateOrder
from services.importing.schedules.model import Constraint
from services.importing.tables.date_cells import day_orders, parse_date
from services.importing.tables.rows import FoundTable, Row

_FIELDS = ("start", "finish", "constraint_date", "deadline")
# Primavera's names, where they differ from Project's.
_CONSTRAINTS = {
    "START_ON_OR_AFTER": "START_NO_EARLIER_THAN",
    "START_ON_OR_BEFORE": "START_NO_LATER_THAN",
    "FINISH_ON_OR_AFTER": "FINISH_NO_EARLIER_THAN",
    "FINISH_ON_OR_BEFORE": "FINISH_NO_LATER_THAN",
    "MANDATORY_START": "MUST_START_ON",
    "MANDATORY_FINISH": "MUST_FINISH_ON",
}


class TaskDates(NamedTuple):
    """Each is None where the row has none that can be read."""

    start: datetime | None = None
    finish: datetime | None = None
    deadline: datetime | None = None
    constraint: Constraint | None = None

    @property
    def constraints(self) -> list[Constraint]:
        """The deadline too, as a schedule's file has it."""
        deadline = self.deadline and Constraint(type="DEADLINE", date=self.deadline)
        return [each for each in (self.constraint, deadline) if each]


def read_dates(found: FoundTable, workdays: list[float | None]) -> list[TaskDates]:
    """If day and month could be swapped, the order in which the dates fit the durations."""
    orders = day_orders(row.text(field) for row in found.rows for field in _FIELDS)
    readings = [[_dates_of(row, order) for row in found.rows] for order in orders]
    misfits = [sum(map(_misfit, dates, workdays)) for dates in readings]
    if "start" not in found.fields or not readings or misfits.count(min(misfits)) > 1:
        return [TaskDates()] * len(found.rows)
    return readings[misfits.index(min(misfits))]


def _misfit(dates: TaskDates, workdays: float | None) -> float:
    if not (dates.start and dates.finish):
        return 0
    return abs((dates.finish - dates.start).days - 1.2 * (workdays or 0))


def _dates_of(row: Row, order: DateOrder) -> TaskDates:
    start, finish, limit, deadline = (parse_date(row.text(f), order) for f in _FIELDS)
    name = "_".join(row.text("constraint_type").upper().split())
    name = _CONSTRAINTS.get(name, name)
    is_given = name not in ("", "AS_SOON_AS_POSSIBLE", "NONE", "<NONE>")
    constraint = Constraint(type=name, date=_end_of(limit) if "FINISH" in name else limit)
    return TaskDates(start, _end_of(finish), _end_of(deadline), constraint if is_given else None)


def _end_of(day: datetime | None) -> datetime | None:
    """A finish without a time of day includes that day."""
    return day + timedelta(hours=23) if day and day.time() == time() else day
