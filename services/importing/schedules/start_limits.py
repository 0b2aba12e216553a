"""Dates that hold a task back. Only "not before" has a place in an instance."""

from fractions import Fraction

from services.importing.findings import ImportFindings
from services.importing.schedules.links import members_of
from services.importing.schedules.model import Project, Task
from services.importing.schedules.network import ActivityNetwork, forward_pass
from services.importing.schedules.working_time import WorkingTime

_NOT_STARTED_BEFORE = {"START_NO_EARLIER_THAN", "MUST_START_ON", "START_ON"}
_NOT_FINISHED_BEFORE = {"FINISH_NO_EARLIER_THAN", "MUST_FINISH_ON", "FINISH_ON"}
_KEPT_WHOLE = {"AS_SOON_AS_POSSIBLE", "START_NO_EARLIER_THAN", "FINISH_NO_EARLIER_THAN"}


def add_constraints(
    tasks: dict[int, Task], network: ActivityNetwork, time: WorkingTime, findings: ImportFindings
) -> None:
    """Turn "no earlier than" dates into earliest starts, and warn of other constraints."""
    for key, members in members_of(tasks, network).items():
        task, origin = tasks[key], time.origin_of(tasks[key])
        for constraint in task.constraints:
            start: Fraction | None = None
            if constraint.date and constraint.type in _NOT_STARTED_BEFORE:
                start = time.position(constraint.date)
            elif constraint.date and constraint.type in _NOT_FINISHED_BEFORE and key in network:
                start = time.position(constraint.date) - network[key].duration
            if start is not None and start > 0 and not task.started:
                detail = (
                    "date constraints became earliest starts, counted from the project's start."
                )
                findings.warn("constraint_converted", detail, origin)
                for member in members:
                    network[member].earliest_start = max(network[member].earliest_start, start)
            if constraint.type not in _KEPT_WHOLE:
                name = constraint.type.lower().replace("_", " ")
                fate = "is left out" if start is None else "is kept only as 'not earlier than'"
                findings.warn("constraint_dropped", f"the constraint '{name}' {fate}.", origin)
        if task.levelled:
            findings.warn("constraint_dropped", "levelling delays are left out.", origin)


def hold_placed_tasks(
    project: Project, network: ActivityNetwork, time: WorkingTime, findings: ImportFindings
) -> None:
    """Keep tasks that were placed by hand or by events where they are, if links do not."""
    for node, start in forward_pass(network):
        task, origin = node.task, time.origin_of(node.task)
        if task.started:
            held = task.start
            detail = (
                "progress is recorded, so these keep their actual start and their duration at "
                "completion. A copy without progress describes the next project better."
            )
            findings.warn("progress_recorded", detail, origin)
        else:
            held = task.start if task.manual else project.data_date
        if held and time.position(held) > start:
            node.earliest_start = time.position(held)
            if not task.started:
                cause = "the start they were given by hand" if task.manual else "the data date"
                findings.warn(
                    "constraint_converted", f"these start no earlier than {cause}.", origin
                )
