"""The critical path method, for given service times and durations."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import NEVER, Ints, Project, Records, record
from solver_core.model.links import link_lag

# What holds a start back:
NOTHING, EARLIEST_START, MATERIAL, ACTIVITY, RESOURCE = 0, 1, 2, 3, 4

TASK = record(length=int, release=int, cause=int, culprit=int, deadline=int)
ARC = record(before=int, after=int, lag=int, cause=int, culprit=int)


class Precedences(NamedTuple):
    """A task is an activity in one type, or in all that do it under a common schedule."""

    task_of: Ints
    """By type and activity."""
    tasks: Records
    arcs: Records
    """From start to start."""


class Timing(NamedTuple):
    """The earliest schedule."""

    starts: Ints
    holdups: Ints
    """By task: the arc that holds it back, or −1 if only its release does."""
    finishes: Ints
    """By type."""
    overrun: int
    """The periods by which tasks miss their own deadlines, summed."""


@kernel
def precedences(
    project: Project, service_times: Ints, durations: Ints, common: bool
) -> Precedences:
    """The tasks and arcs of all types, for these service times and durations."""
    types, count = len(project.types), len(project.activities)
    task_of = np.empty((types, count), np.int64)
    tasks = np.zeros(types * count, TASK)
    arcs = np.empty(types * len(project.links), ARC)
    filled = 0
    for index in project.order:
        activity, shared = project.activities[index], -1
        for project_type in range(types):
            after = project_type * count + index
            tasks[after].deadline = NEVER
            if project.does[project_type, index]:
                shared = after = shared if common and shared >= 0 else after
                task = tasks[after]
                task.length, task.deadline = durations[index], activity.deadline
                if activity.earliest_start > task.release:
                    task.release, task.cause = activity.earliest_start, EARLIEST_START
                for place in range(activity.first_need, activity.end_need):
                    material = project.needs[place].material
                    time = service_times[material] * project.needed[project_type, place]
                    if time > task.release or (
                        time == task.release and task.cause == EARLIEST_START
                    ):
                        task.release, task.cause, task.culprit = time, MATERIAL, material
            task_of[project_type, index] = after
            for place in range(activity.first_link, activity.end_link):
                link, arc = project.links[place], arcs[filled]
                arc.before, arc.after = task_of[project_type, link.activity], after
                arc.lag = link_lag(project, project_type, index, link)
                arc.lag += tasks[arc.before].length * link.from_finish
                arc.lag -= tasks[after].length * link.to_finish
                arc.cause, arc.culprit = ACTIVITY, link.activity
                filled += 1
    return Precedences(task_of, tasks, arcs)


@kernel
def earliest_starts(graph: Precedences) -> Timing:
    """Links come in topological order, but arcs for resources do not, so passes are repeated."""
    tasks, arcs = graph.tasks, graph.arcs
    starts, holdups = np.empty(len(tasks), np.int64), np.full(len(tasks), -1)
    for task in range(len(tasks)):
        starts[task] = tasks[task].release
    changed = True
    while changed:
        changed = False
        for index in range(len(arcs)):
            arc = arcs[index]
            time = starts[arc.before] + arc.lag
            holdup = holdups[arc.after]
            plainer = arc.cause == ACTIVITY and (holdup < 0 or arcs[holdup].cause != ACTIVITY)
            if time > starts[arc.after] or (time == starts[arc.after] and plainer):
                starts[arc.after], holdups[arc.after], changed = time, index, True
    finishes = np.zeros(len(graph.task_of), np.int64)
    for project_type in range(len(finishes)):
        for task in graph.task_of[project_type]:
            finishes[project_type] = max(finishes[project_type], starts[task] + tasks[task].length)
    overrun = 0
    for task in range(len(tasks)):
        overrun += max(starts[task] + tasks[task].length - tasks[task].deadline, 0)
    return Timing(starts, holdups, finishes, overrun)


@kernel
def latest_starts(graph: Precedences, finishes: Ints) -> Ints:
    """How late each task can start and still keep to its type's finish and to every deadline."""
    latest = np.full(len(graph.tasks), NEVER)
    for project_type in range(len(finishes)):
        for task in graph.task_of[project_type]:
            end = min(finishes[project_type], graph.tasks[task].deadline)
            latest[task] = min(latest[task], end - graph.tasks[task].length)
    changed = True
    while changed:
        changed = False
        for index in range(len(graph.arcs) - 1, -1, -1):
            arc = graph.arcs[index]
            if latest[arc.after] - arc.lag < latest[arc.before]:
                latest[arc.before], changed = latest[arc.after] - arc.lag, True
    return latest
