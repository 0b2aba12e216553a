"""From a project of a schedule file to the activities of an instance."""

import math
from collections import Counter
from fractions import Fraction

from api_schemas.faults import InvalidInputError
from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote, refusal
from services.importing.records import Record
from services.importing.schedules.calendars import OutOfRangeError
from services.importing.schedules.links import Linker
from services.importing.schedules.model import Project, ScheduleFile, Task
from services.importing.schedules.network import ActivityNetwork, Node
from services.importing.schedules.rounding import Rounding
from services.importing.schedules.start_limits import add_constraints, hold_placed_tasks
from services.importing.schedules.working_time import WorkingTime
from services.importing.timescale import Timescale

LEFT_OUT = {
    "blank": "blank rows are left out.",
    "external": "tasks of other projects are left out.",
    "inactive": "inactive tasks are left out.",
    "spanning": "level-of-effort and WBS summary activities only span others, and are left out.",
    "summary": "summary tasks are left out; the activities under them stay.",
}


def choose_project(schedule: ScheduleFile, reading: Record, findings: ImportFindings) -> Project:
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


def add_schedule(
    document: Record,
    project: Project,
    time: WorkingTime,
    timescale: Timescale,
    findings: ImportFindings,
) -> int | None:
    """Add the activities, and return the period by which the file says they must finish."""
    if document.get("activities"):
        raise refusal(time.file, "the JSON instance has activities already; send one or the other")
    try:
        network = _network(project, time, findings)
        rounding = Rounding(time, timescale, findings)
        ids = _unique_ids(network, time, findings)
        document["activities"] = [_activity(n, ids, rounding, time) for n in network.values()]
        rounding.tell_finish(network)
        due = project.must_finish and time.position(project.must_finish) * rounding.per_workday
    except (OutOfRangeError, OverflowError):
        raise refusal(time.file, "a date or a duration spans centuries; correct it") from None
    if project.name:
        document.setdefault("name", project.name)
    if project.currency and any(node.task.cost > 0 for node in network.values()):
        document.setdefault("currency", project.currency)
    if project.damage:
        detail = f"some values could not be read, and are left out: {quote(project.damage[0])}."
        findings.warn("value_dropped", detail, Origin(time.file))
    if due and document.get("project_types"):
        detail = "its must-finish date is left out; the project types have their own due dates."
        findings.warn("constraint_dropped", detail, Origin(time.file))
    return math.floor(due) if due and due > 0 else None


def _network(project: Project, time: WorkingTime, findings: ImportFindings) -> ActivityNetwork:
    tasks = {task.key: task for task in project.tasks}
    linked = {key for t in project.tasks for r in t.relations for key in (t.key, r.predecessor)}
    network: ActivityNetwork = {}
    for task in project.tasks:
        origin, role = time.origin_of(task), task.role
        duration = _duration(task, time, findings) if role == "activity" else Fraction(0)
        if role == "activity" and not (task.name or duration or task.key in linked):
            role = "blank"
        if role != "activity":
            if task.row != 0:  # the project's own row, which its author seldom sees
                findings.warn("task_dropped", LEFT_OUT[role], origin)
        else:
            network[task.key] = Node(task, duration)
            if task.has_resources:
                detail = "resource assignments are left out; tables can add resources that limit."
                findings.warn("resources_dropped", detail, origin)
            if task.cost < 0:
                findings.warn("value_dropped", "negative costs are left out.", origin)
    if time.without_hours:
        detail = f"their calendar has no working hours, so {quote(time.calendar_name)} is used."
        findings.warn("calendar_assumed", detail, *map(time.origin_of, time.without_hours))
    Linker(tasks, network, time, findings).add_links()
    add_constraints(tasks, network, time, findings)
    hold_placed_tasks(project, network, time, findings)
    return network


def _duration(task: Task, time: WorkingTime, findings: ImportFindings) -> Fraction:
    origin = time.origin_of(task)
    dated = None
    if task.start and task.finish and task.start <= task.finish:
        dated = time.position(task.finish) - time.position(task.start)
    stated = time.length(task.duration, task.calendar, task.start) if task.duration else None
    if stated is None or (task.follows_resources and dated is not None and dated != stated):
        if dated is None:
            findings.warn("duration_missing", "with no duration or dates, a milestone.", origin)
        elif task.name or dated:
            detail = (
                "the time from start to finish is taken as the duration, which the file "
                "leaves out, or stretches by splits or by resources' calendars."
            )
            findings.warn("duration_converted", detail, origin)
        return dated or Fraction(0)
    if stated and task.duration and (task.duration.elapsed or not time.is_main(task.calendar)):
        detail = (
            "durations in elapsed time or on another calendar count for the workdays they cover."
        )
        findings.warn("duration_converted", detail, origin)
    return stated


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


def _activity(node: Node, ids: dict[int, str], rounding: Rounding, time: WorkingTime) -> Record:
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
