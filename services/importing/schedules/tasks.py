"""From a project's tasks to a network of activities, in exact workdays."""

from fractions import Fraction

from services.importing.findings import ImportFindings
from services.importing.origins import quote
from services.importing.schedules.assignments import add_assignments
from services.importing.schedules.date_limits import add_constraints, hold_placed_tasks
from services.importing.schedules.links import Linker
from services.importing.schedules.model import FileProject, FileTask
from services.importing.schedules.network import ActivityNetwork, TaskNode
from services.importing.schedules.placed_order import keep_placed_order
from services.importing.schedules.working_time import OTHER_CLOCK, WorkingTime

LEFT_OUT = {
    "blank": "blank rows are left out.",
    "external": "tasks of other projects are left out.",
    "inactive": "inactive tasks are left out.",
    "spanning": "level-of-effort and WBS summary activities only span others, and are left out.",
    "summary": "summary tasks are left out; the activities under them stay.",
}


def build_network(
    project: FileProject, time: WorkingTime, findings: ImportFindings, *, keep_order: bool
) -> ActivityNetwork:
    """The activities with their links, dates and uses. What is left out gets a warning."""
    tasks = {task.key: task for task in project.tasks}
    linked = {key for t in project.tasks for r in t.relations for key in (t.key, r.predecessor)}
    network: ActivityNetwork = {}
    for task in project.tasks:
        origin, role = time.origin_of(task), task.role
        duration = _duration(task, project, time, findings) if role == "activity" else Fraction(0)
        if role == "activity" and not (task.name or duration or task.key in linked):
            role = "blank"
        if role != "activity":
            if task.row != 0:  # the project's own row, which its author seldom sees
                findings.warn("task_dropped", LEFT_OUT[role], origin)
        else:
            network[task.key] = TaskNode(task, duration)
            if task.cost < 0:
                findings.warn("value_dropped", "negative costs are left out.", origin)
    if time.without_hours:
        detail = f"their calendar has no working hours, so {quote(time.calendar.name)} is used."
        findings.warn("calendar_assumed", detail, *map(time.origin_of, time.without_hours))
    Linker(tasks, network, time, findings).add_links()
    add_assignments(project, network, time, findings)
    add_constraints(tasks, network, time, findings)
    hold_placed_tasks(project, network, time, findings)
    if keep_order:
        keep_placed_order(network, time, findings)
    return network


def _duration(
    task: FileTask, project: FileProject, time: WorkingTime, findings: ImportFindings
) -> Fraction:
    origin = time.origin_of(task)
    dated = None
    if task.start and task.finish and task.start <= task.finish:
        dated = time.position(task.finish) - time.position(task.start)
    is_wait = all(project.resources[each.resource].is_material for each in task.assignments)
    stated = None
    if task.duration:
        stated = time.length(task.duration, task.calendar, task.start, is_wait=is_wait)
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
        findings.warn("duration_converted", f"durations {OTHER_CLOCK}", origin)
    return stated
