"""From MPXJ's objects to the plain data of `model.FileProject`. Nothing is decided here."""

from typing import Any

import jpype

from services.importing.schedules.mpxj_resources import ResourceFacts
from services.importing.schedules.mpxj_values import moment_of, name_of, text_of

_LINK_TYPES = {
    "FINISH_START": "FS",
    "START_START": "SS",
    "FINISH_FINISH": "FF",
    "START_FINISH": "SF",
}
_SPANNING_TYPES = ("LEVEL_OF_EFFORT", "WBS_SUMMARY", "HAMMOCK")
_DAY = 24 * 60
_CENTURY = 36_500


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
        # GanttProject keeps a task on its date unless a link pushes it.
        self._all_manual = kind == "gan"
        self._resources = ResourceFacts(project, kind)
        self._calendars: dict[int, dict[str, Any]] = {}

    def collect(self) -> dict[str, Any]:
        """The project as JSON data in the shape of `model.FileProject`."""
        properties = self._properties
        return {
            "id": text_of(properties.getProjectID()),
            "name": text_of(properties.getProjectTitle() or properties.getName()),
            "currency": text_of(properties.getCurrencyCode()),
            "exported": not self._is_primavera or bool(properties.getExportFlag()),
            "start": moment_of(properties.getStartDate()),
            "data_date": moment_of(properties.getStatusDate()) if self._is_primavera else None,
            "must_finish": moment_of(properties.getMustFinishBy()),
            "calendar": self._calendar(self._project.getDefaultCalendar()),
            "tasks": [self._task(task) for task in self._project.getTasks()],
            "calendars": self._calendars,
            "resources": self._resources.resources,
            "damage": [text_of(error.getMessage()) for error in self._project.getIgnoredErrors()],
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
        deadline = moment_of(task.getDeadline())
        return {
            "key": int(task.getUniqueID()),
            "id": text_of(task.getActivityID()) or str(task.getUniqueID() if row is None else row),
            "name": text_of(task.getName()),
            "row": None if self._is_primavera or row is None else int(row),
            "parent": None if parent is None else int(parent.getUniqueID()),
            "role": self._role(task),
            "duration": self._span(task.getDuration()),
            "calendar": self._calendar(task.getEffectiveCalendar()),
            "start": moment_of(task.getStart()),
            "finish": moment_of(task.getFinish()),
            "started": task.getActualStart() is not None,
            "manual": self._all_manual or name_of(task.getTaskMode()) == "MANUALLY_SCHEDULED",
            "follows_resources": len(splits or ()) > 1
            or any(self._keeps_own_hours(a.getResource(), task) for a in assignments),
            "assignments": self._resources.assignments(task),
            "levelled": delay is not None and delay.getDuration() > 0,
            "cost": float(task.getCost() or 0),
            "constraints": [
                {"type": name_of(t), "date": moment_of(at)} for t, at in constraints if t
            ]
            + ([{"type": "DEADLINE", "date": deadline}] if deadline else []),
            "relations": [self._relation(relation) for relation in inside],
            "external_relations": len(relations) - len(inside),
        }

    def _keeps_own_hours(self, resource: Any, task: Any) -> bool:
        calendar = resource.getCalendar()
        if name_of(resource.getType()) in ("MATERIAL", "COST"):
            return False
        if self._is_primavera or calendar is None:
            return name_of(task.getActivityType()) == "RESOURCE_DEPENDENT"
        return (
            calendar.getParent() != task.getEffectiveCalendar()
            or len(calendar.getCalendarExceptions()) + len(calendar.getWorkWeeks()) > 0
            or any(name_of(day) not in ("", "DEFAULT") for day in calendar.getCalendarDayTypes())
        )

    def _role(self, task: Any) -> str:
        if task.getNull():
            return "blank"
        if task.getExternalTask():
            return "external"
        if not task.getActive():
            return "inactive"
        is_heading = task.getActivityID() is None if self._is_primavera else task.getID() == 0
        # A node of Primavera's WBS that has nothing under it is still no activity.
        if task.hasChildTasks() or is_heading or (self._is_primavera and task.getSummary()):
            return "summary"
        return "spanning" if name_of(task.getActivityType()) in _SPANNING_TYPES else "activity"

    def _relation(self, relation: Any) -> dict[str, Any]:
        predecessor, successor = relation.getPredecessorTask(), relation.getSuccessorTask()
        rule = name_of(self._properties.getRelationshipLagCalendar()) if self._is_primavera else ""
        calendar = {
            "PREDECESSOR": predecessor.getEffectiveCalendar(),
            "PROJECT_DEFAULT": self._project.getDefaultCalendar(),
        }.get(rule, successor.getEffectiveCalendar())
        lag = self._span(relation.getLag()) or {}
        return {
            "predecessor": int(predecessor.getUniqueID()),
            "type": _LINK_TYPES[name_of(relation.getType())],
            "lag": lag | ({"elapsed": True} if rule == "TWENTY_FOUR_HOUR" else {}),
            "calendar": self._calendar(calendar),
        }

    def _span(self, duration: Any) -> dict[str, Any] | None:
        """In minutes, by the file's own idea of a day, a week and a month."""
        if duration is None:
            return None
        unit = name_of(duration.getUnits())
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
                "name": text_of(calendar.getName()),
                "week": [_shifts(calendar.getHours(day)) for day in days],
                "exceptions": {
                    str(day): _shifts(calendar.getHours(day))
                    for day in self._unusual_days(calendar)
                },
            }
        return key

    def _unusual_days(self, calendar: Any) -> list[Any]:
        """The days of its own and its parents' exceptions and work weeks."""
        start, finish = self._project.getEarliestStartDate(), self._project.getLatestFinishDate()
        start = start or self._properties.getStartDate()
        if start is None:
            return []
        first = start.toLocalDate().minusYears(1).toEpochDay()
        # Later projects need the later holidays, but a work week may be meant to last for ever.
        near = min((finish or start).toLocalDate().plusYears(2).toEpochDay(), first + _CENTURY)
        days: set[int] = set()
        while calendar is not None:
            periods = [
                (exception.getFromDate(), exception.getToDate(), first + _CENTURY)
                for exception in calendar.getExpandedCalendarExceptions()
            ]
            periods += [
                (week.getDateRange().getStart(), week.getDateRange().getEnd(), near)
                for week in calendar.getWorkWeeks()
            ]
            for since, until, last in periods:
                since = first if since is None else max(first, since.toEpochDay())
                days.update(
                    range(since, near if until is None else min(last, until.toEpochDay() + 1))
                )
            calendar = calendar.getParent()
        return [jpype.JClass("java.time.LocalDate").ofEpochDay(day) for day in sorted(days)]
