"""From MPXJ's objects to the plain data of `model.Project`. Nothing is decided here."""

from typing import Any

import jpype

_LINK_TYPES = {
    "FINISH_START": "FS",
    "START_START": "SS",
    "FINISH_FINISH": "FF",
    "START_FINISH": "SF",
}
_SPANNING_TYPES = ("LEVEL_OF_EFFORT", "WBS_SUMMARY", "HAMMOCK")
_DAY = 24 * 60


def _name(constant: Any) -> str:
    return "" if constant is None else str(constant.name())


def _moment(value: Any) -> str | None:
    return None if value is None else str(value)


def _text(value: Any) -> str:
    return str(value or "").encode(errors="replace").decode().strip()


def _shifts(ranges: Any) -> list[tuple[int, int]]:
    minutes = (
        (shift.getStart().toSecondOfDay() // 60, shift.getEnd().toSecondOfDay() // 60)
        for shift in ranges or ()
        if shift.getStart() is not None and shift.getEnd() is not None
    )
    return sorted((start, end if end > start else end + _DAY) for start, end in minutes)


class ProjectFacts:
    """Copies what an import needs out of one of MPXJ's Java projects."""

    def __init__(self, project: Any, kind: str) -> None:
        self._project = project
        self._properties = project.getProjectProperties()
        self._is_primavera = kind in ("xer", "pmxml")
        self._calendars: dict[int, dict[str, Any]] = {}

    def collect(self) -> dict[str, Any]:
        """The project as JSON data in the shape of `model.Project`."""
        properties = self._properties
        return {
            "id": _text(properties.getProjectID()),
            "name": _text(properties.getProjectTitle() or properties.getName()),
            "currency": _text(properties.getCurrencyCode()),
            "exported": not self._is_primavera or bool(properties.getExportFlag()),
            "start": _moment(properties.getStartDate()),
            "data_date": _moment(properties.getStatusDate()) if self._is_primavera else None,
            "must_finish": _moment(properties.getMustFinishBy()),
            "calendar": self._calendar(self._project.getDefaultCalendar()),
            "tasks": [self._task(task) for task in self._project.getTasks()],
            "calendars": self._calendars,
            "damage": [_text(error.getMessage()) for error in self._project.getIgnoredErrors()],
        }

    def _task(self, task: Any) -> dict[str, Any]:
        parent, delay, row = task.getParentTask(), task.getLevelingDelay(), task.getID()
        relations = list(task.getPredecessors())
        inside = [r for r in relations if r.getPredecessorTask().getParentFile() == self._project]
        assignments = [a for a in task.getResourceAssignments() if a.getResource() is not None]
        splits = task.getWorkSplits() if not self._is_primavera and task.getStart() else None
        constraints = (
            (task.getConstraintType(), task.getConstraintDate()),
            (task.getSecondaryConstraintType(), task.getSecondaryConstraintDate()),
        )
        deadline = _moment(task.getDeadline())
        return {
            "key": int(task.getUniqueID()),
            "id": _text(task.getActivityID()) or str(task.getUniqueID() if row is None else row),
            "name": _text(task.getName()),
            "row": None if self._is_primavera or row is None else int(row),
            "parent": None if parent is None else int(parent.getUniqueID()),
            "role": self._role(task),
            "duration": self._span(task.getDuration()),
            "calendar": self._calendar(task.getEffectiveCalendar()),
            "start": _moment(task.getStart()),
            "finish": _moment(task.getFinish()),
            "started": task.getActualStart() is not None,
            "manual": _name(task.getTaskMode()) == "MANUALLY_SCHEDULED",
            "follows_resources": len(splits or ()) > 1
            or any(self._keeps_own_hours(a.getResource(), task) for a in assignments),
            "has_resources": bool(assignments),
            "levelled": delay is not None and delay.getDuration() > 0,
            "cost": float(task.getCost() or 0),
            "constraints": [{"type": _name(t), "date": _moment(at)} for t, at in constraints if t]
            + ([{"type": "DEADLINE", "date": deadline}] if deadline else []),
            "relations": [self._relation(relation) for relation in inside],
            "external_relations": len(relations) - len(inside),
        }

    def _keeps_own_hours(self, resource: Any, task: Any) -> bool:
        calendar = resource.getCalendar()
        if self._is_primavera or calendar is None:
            return _name(task.getActivityType()) == "RESOURCE_DEPENDENT"
        return (
            calendar.getParent() != task.getEffectiveCalendar()
            or len(calendar.getCalendarExceptions()) + len(calendar.getWorkWeeks()) > 0
            or any(_name(day) not in ("", "DEFAULT") for day in calendar.getCalendarDayTypes())
        )

    def _role(self, task: Any) -> str:
        if task.getNull():
            return "blank"
        if task.getExternalTask():
            return "external"
        if not task.getActive():
            return "inactive"
        is_heading = task.getActivityID() is None if self._is_primavera else task.getID() == 0
        if task.hasChildTasks() or is_heading:
            return "summary"
        return "spanning" if _name(task.getActivityType()) in _SPANNING_TYPES else "activity"

    def _relation(self, relation: Any) -> dict[str, Any]:
        predecessor, successor = relation.getPredecessorTask(), relation.getSuccessorTask()
        rule = _name(self._properties.getRelationshipLagCalendar()) if self._is_primavera else ""
        calendar = {
            "PREDECESSOR": predecessor.getEffectiveCalendar(),
            "PROJECT_DEFAULT": self._project.getDefaultCalendar(),
        }.get(rule, successor.getEffectiveCalendar())
        lag = self._span(relation.getLag()) or {}
        return {
            "predecessor": int(predecessor.getUniqueID()),
            "type": _LINK_TYPES[_name(relation.getType())],
            "lag": lag | ({"elapsed": True} if rule == "TWENTY_FOUR_HOUR" else {}),
            "calendar": self._calendar(calendar),
        }

    def _span(self, duration: Any) -> dict[str, Any] | None:
        """In minutes, by the file's own idea of a day, a week and a month."""
        if duration is None:
            return None
        unit = _name(duration.getUnits())
        elapsed = unit.startswith("ELAPSED")
        if unit.endswith("PERCENT"):
            return {"percent": float(duration.getDuration()), "elapsed": elapsed}
        units = jpype.JClass("org.mpxj.TimeUnit")
        target = units.ELAPSED_MINUTES if elapsed else units.MINUTES
        minutes = duration.convertUnits(target, self._properties).getDuration()
        return {"minutes": float(minutes), "elapsed": elapsed}

    def _calendar(self, calendar: Any) -> int | None:
        if calendar is None:
            return None
        key = int(calendar.getUniqueID() or 0)
        if key not in self._calendars:
            days = jpype.JClass("java.time.DayOfWeek").values()
            self._calendars[key] = {
                "name": _text(calendar.getName()),
                "week": [_shifts(calendar.getHours(day)) for day in days],
                "exceptions": {
                    str(day): _shifts(calendar.getHours(day))
                    for day in self._unusual_days(calendar)
                },
            }
        return key

    def _unusual_days(self, calendar: Any) -> list[Any]:
        """Those of its own and its parents' exceptions and work weeks that lie near the project."""
        start, finish = self._project.getEarliestStartDate(), self._project.getLatestFinishDate()
        start = start or self._properties.getStartDate()
        if start is None:
            return []
        first = start.toLocalDate().minusYears(1).toEpochDay()
        last = min((finish or start).toLocalDate().plusYears(2).toEpochDay(), first + 36_500)
        days: set[int] = set()
        while calendar is not None:
            periods = [(e.getFromDate(), e.getToDate()) for e in calendar.getCalendarExceptions()]
            periods += [
                (week.getDateRange().getStart(), week.getDateRange().getEnd())
                for week in calendar.getWorkWeeks()
            ]
            for since, until in periods:
                since = first if since is None else max(first, since.toEpochDay())
                days.update(
                    range(since, last if until is None else min(last, until.toEpochDay() + 1))
                )
            calendar = calendar.getParent()
        return [jpype.JClass("java.time.LocalDate").ofEpochDay(day) for day in sorted(days)]
