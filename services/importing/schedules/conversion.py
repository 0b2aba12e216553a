"""From a project of a schedule file to the activities, resources and materials of an instance."""

import math
from collections import Counter
from dataclasses import replace

from api_schemas.faults import InvalidInputError
from api_schemas.instance import Calendar, TimeUnit
from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote, refusal
from services.importing.records import Record
from services.importing.schedules.assignments import UsedResources
from services.importing.schedules.calendars import OutOfRangeError
from services.importing.schedules.deadlines import write_deadlines
from services.importing.schedules.model import FileProject, ScheduleFile
from services.importing.schedules.network import ActivityNetwork, TaskNode
from services.importing.schedules.rounding import Rounding, needs_hours
from services.importing.schedules.settling import prefer_tables, settle_materials
from services.importing.schedules.tasks import build_network
from services.importing.schedules.working_time import WorkingTime

_IN_HOURS = (
    "whole days would lengthen this schedule, so time is counted in working hours. "
    "A number without a unit in a table is still in workdays, or per workday. "
    "The setting Time unit picks another."
)


class ImportedSchedule:
    """Adds a schedule to a document. Tables come next, and then `settle`."""

    def __init__(
        self,
        document: Record,
        schedule: ScheduleFile,
        time_unit: TimeUnit | None,
        reading: Record,
        findings: ImportFindings,
    ) -> None:
        """`time_unit` is the user's; without one the schedule sets the document's."""
        if document.get("activities"):
            detail = "the JSON instance has activities already; send one or the other"
            raise refusal(schedule.file, detail)
        self._document, self._findings, self._file = document, findings, schedule.file
        self._project = choose_project(schedule, reading, findings)
        self._keep_order = reading.get("keep_task_order") is not False
        try:
            unit = time_unit or self._own_time_unit()
            self._time = WorkingTime(self._project, self._file, hourly=unit == "hour")
            self.timescale = self._time.timescale(unit)
            if unit == "hour" and not time_unit:
                self.timescale = replace(self.timescale, plain_unit="workday")
                findings.warn("counted_in_hours", _IN_HOURS, Origin(self._file))
            self._rounding = Rounding(self._time, self.timescale, findings)
            self._add_network()
            self.due = self._due()
            """The period by which the file says that the project must finish."""
        except (OutOfRangeError, OverflowError):
            raise refusal(self._file, "a date or a duration spans centuries; correct it") from None
        self.sets_workdays = not time_unit and not self._time.is_daily
        """Plain numbers in tables are workdays, which their author may not have had in mind."""
        document.setdefault("time_unit", unit)
        self._add_labels()

    def settle(self) -> None:
        """Complete what depends on the tables: materials, crews and deadlines."""
        settle_materials(self._document, self._materials, self._findings)
        for activity in self._activities.values():
            prefer_tables(activity, self._findings)
        write_deadlines(self._network, self._activities, self._time, self._rounding, self._findings)

    def _own_time_unit(self) -> TimeUnit:
        time = WorkingTime(self._project, self._file)
        trial = build_network(self._project, time, ImportFindings(), keep_order=self._keep_order)
        if needs_hours(trial, UsedResources(self._project, trial, time).capacities, time):
            return "hour"
        return "day" if time.is_daily else "workday"

    def _add_network(self) -> None:
        document, time, findings = self._document, self._time, self._findings
        self._network = build_network(self._project, time, findings, keep_order=self._keep_order)
        ids = _unique_ids(self._network, time, findings)
        resources = UsedResources(self._project, self._network, time)
        self._activities = {}
        for key, node in self._network.items():
            self._activities[key] = _activity(node, ids, self._rounding, time)
            resources.write_uses(node.uses, self._activities[key])
        document["activities"] = list(self._activities.values())
        self._add_new("resources", resources.crews(findings))
        self._materials = self._add_new("materials", resources.materials())
        self._rounding.tell_finish(self._network, has_crews=bool(resources.capacities))

    def _add_new(self, field: str, records: list[Record]) -> list[Record]:
        """Add and return those that the JSON instance does not have already."""
        taken = {str(record.get("id")) for record in self._document.get(field) or ()}
        records = [record for record in records if record["id"] not in taken]
        if records:
            self._document[field] = [*(self._document.get(field) or ()), *records]
        return records

    def _due(self) -> int | None:
        must_finish = self._project.must_finish
        due = self._time.position(must_finish) * self._rounding.per_workday if must_finish else 0
        if due and self._document.get("project_types"):
            detail = "its must-finish date is left out; the project types have their own due dates."
            self._findings.warn("constraint_dropped", detail, Origin(self._file))
        return math.floor(due) if due > 0 else None

    def _add_labels(self) -> None:
        document, project = self._document, self._project
        if project.name:
            document.setdefault("name", project.name)
        if project.currency and any(node.task.cost > 0 for node in self._network.values()):
            document.setdefault("currency", project.currency)
        calendar = self._time.instance_calendar()
        if calendar != Calendar().model_dump(mode="json"):
            own = document.setdefault("calendar", Record(Origin(self._file)))
            if isinstance(own, Record):
                own.update(calendar | own)
        if project.damage:
            detail = f"some values could not be read, and are left out: {quote(project.damage[0])}."
            self._findings.warn("value_dropped", detail, Origin(self._file))


def choose_project(
    schedule: ScheduleFile, reading: Record, findings: ImportFindings
) -> FileProject:
    """The project that Settings names, or else the first exported one with activities."""
    projects = [p for p in schedule.projects if any(task.role == "activity" for task in p.tasks)]
    if not projects:
        raise refusal(schedule.file, "the schedule has no activities")
    projects.sort(key=lambda project: not project.exported)
    labels = [quote(project.id or project.name) for project in projects]
    if wanted := reading.get("schedule_project"):
        for project in projects:
            if wanted.casefold() in (project.id.casefold(), project.name.casefold()):
                return project
        detail = f"{quote(wanted)} is not in the schedule, which has {enumerate_some(labels)}"
        raise InvalidInputError([reading.origin_of("schedule_project").fault(detail)])
    if len(projects) > 1:
        detail = (
            f"only project {labels[0]} is read, not {enumerate_some(labels[1:])}. "
            "The setting Schedule project picks another."
        )
        findings.warn("project_dropped", detail, Origin(schedule.file))
    return projects[0]


def _unique_ids(
    network: ActivityNetwork, time: WorkingTime, findings: ImportFindings
) -> dict[int, str]:
    counts = Counter(node.task.id for node in network.values())
    ids = {}
    for key, node in network.items():
        ids[key] = node.task.id if counts[node.task.id] == 1 else f"{node.task.id}#{key}"
        if ids[key] != node.task.id:
            detail = "several tasks have this ID, so each has # and its unique ID added."
            findings.warn("id_changed", detail, time.origin_of(node.task))
    return ids


def _activity(node: TaskNode, ids: dict[int, str], rounding: Rounding, time: WorkingTime) -> Record:
    task, origin = node.task, time.origin_of(node.task)
    activity = Record(origin, id=ids[task.key])
    if task.name:
        activity["name"] = task.name
    activity["duration"] = rounding.round_up(node.duration, "durations", origin)
    if task.cost > 0:
        activity["cost"] = round(task.cost, 6)
    if node.earliest_start:
        activity["earliest_start"] = rounding.round_up(node.earliest_start, "starts", origin)
    if node.edges:
        activity["predecessors"] = [
            Record(origin, activity=ids[key], type=kind, lag=rounding.round_up(lag, "lags", origin))
            for key, kind, lag in node.edges
        ]
    return activity
