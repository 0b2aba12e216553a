"""Dates that hold a task back, and dates by which it must be done."""

from fractions import Fraction

from services.importing.findings import ImportFindings
from services.importing.schedules.links import members_of
from services.importing.schedules.model import Constraint, FileProject, FileTask
from services.importing.schedules.network import ActivityNetwork, TaskNode, forward_pass
from services.importing.schedules.working_time import WorkingTime

_STARTS_ON = {"MUST_START_ON", "START_ON"}
_FINISHES_ON = {"MUST_FINISH_ON", "FINISH_ON"}
_OF_THE_START = {"START_NO_EARLIER_THAN", "START_NO_LATER_THAN", *_STARTS_ON}
_NOT_BEFORE = {"START_NO_EARLIER_THAN", "FINISH_NO_EARLIER_THAN", *_STARTS_ON, *_FINISHES_ON}
_NOT_AFTER = {"START_NO_LATER_THAN", "FINISH_NO_LATER_THAN", "DEADLINE", *_STARTS_ON, *_FINISHES_ON}


def add_constraints(
    tasks: dict[int, FileTask],
    network: ActivityNetwork,
    time: WorkingTime,
    findings: ImportFindings,
) -> None:
    """Turn date constraints into earliest starts and deadlines, and warn of any other."""
    for key, members in members_of(tasks, network).items():
        task, nodes = tasks[key], [network[member] for member in members]
        for constraint in task.constraints:
            if constraint.type == "AS_SOON_AS_POSSIBLE":
                continue
            if constraint.date is None or constraint.type not in _NOT_BEFORE | _NOT_AFTER:
                detail = (
                    f"the constraint '{constraint.type.lower().replace('_', ' ')}' is left out."
                )
                findings.warn("constraint_dropped", detail, time.origin_of(task))
                continue
            moment = time.position(constraint.date)
            if constraint.type in _NOT_BEFORE and not task.started:
                _hold_back(task, nodes, constraint, moment, time, findings)
            if constraint.type in _NOT_AFTER:
                _set_deadline(task, nodes, constraint, moment, time, findings)
        if task.levelled and not any(node.uses for node in nodes):
            detail = "levelling delays are left out."
            findings.warn("constraint_dropped", detail, time.origin_of(task))


def _hold_back(
    task: FileTask,
    nodes: list[TaskNode],
    constraint: Constraint,
    moment: Fraction,
    time: WorkingTime,
    findings: ImportFindings,
) -> None:
    if constraint.type not in _OF_THE_START:
        nodes = [max(reversed(nodes), key=lambda node: node.task.finish or time.start)]
        moment -= nodes[0].duration
    if moment > 0:
        detail = "date constraints became earliest starts, counted from the project's start."
        findings.warn("constraint_converted", detail, time.origin_of(task))
        for node in nodes:
            node.earliest_start = max(node.earliest_start, moment)


def _set_deadline(
    task: FileTask,
    nodes: list[TaskNode],
    constraint: Constraint,
    moment: Fraction,
    time: WorkingTime,
    findings: ImportFindings,
) -> None:
    detail = (
        "deadlines and latest finishes became hard deadlines, counted from the project's start."
    )
    if constraint.type in _OF_THE_START:
        nodes = [min(nodes, key=lambda node: node.task.start or time.start)]
        moment += nodes[0].duration
        detail = "a latest start became a hard deadline: that date plus the task's duration."
    findings.warn("deadline_converted", detail, time.origin_of(task))
    for node in nodes:
        node.deadline = moment if node.deadline is None else min(node.deadline, moment)


def hold_placed_tasks(
    project: FileProject, network: ActivityNetwork, time: WorkingTime, findings: ImportFindings
) -> None:
    """Keep tasks that were placed by hand or by events where they are, if links do not."""
    for node, start in forward_pass(network):
        task, origin = node.task, time.origin_of(node.task)
        by_hand = task.manual or _is_adrift(node, project, time)
        if task.started:
            detail = (
                "progress is recorded, so these keep their actual start and their duration at "
                "completion. A copy without progress describes the next project better."
            )
            findings.warn("progress_recorded", detail, origin)
        held = task.start if task.started or by_hand else project.data_date
        node.is_placed = 0 < node.earliest_start == start and not _is_tied(node, network, time)
        if held and time.position(held) > start:
            node.earliest_start = time.position(held)
            node.is_placed = not node.edges if task.started else by_hand
            if not task.started:
                cause = "the start they were given by hand" if by_hand else "the data date"
                detail = f"these start no earlier than {cause}."
                findings.warn("constraint_converted", detail, origin)


def _is_tied(node: TaskNode, network: ActivityNetwork, time: WorkingTime) -> bool:
    """A link explains its start as well as its date does."""
    for edge in node.edges:
        before = network[edge.predecessor].task
        end = before.finish if edge.type[0] == "F" else before.start
        own_end = node.earliest_start + (node.duration if edge.type[1] == "F" else 0)
        if end and time.position(end) + edge.lag >= own_end:
            return True
    return False


def _is_adrift(node: TaskNode, project: FileProject, time: WorkingTime) -> bool:
    """Nothing explains its late start: programs that only draw bars save no constraint."""
    task, floor = node.task, max(time.start, project.data_date or time.start)
    is_free = all(constraint.type == "AS_SOON_AS_POSSIBLE" for constraint in task.constraints)
    if not task.start or not is_free or node.edges or node.earliest_start or task.levelled:
        return False
    has_crew = any(not project.resources[key].is_material for key in node.uses)
    return not has_crew and time.position(task.start) - time.position(floor) >= 1
