"""Deadlines in whole periods. One that no plan could meet is moved, so that a schedule solves."""

import math
from dataclasses import replace
from fractions import Fraction

from services.importing.findings import ImportFindings
from services.importing.records import Record
from services.importing.schedules.network import ActivityNetwork, forward_pass
from services.importing.schedules.rounding import Rounding
from services.importing.schedules.working_time import WorkingTime


def write_deadlines(
    network: ActivityNetwork,
    activities: dict[int, Record],
    time: WorkingTime,
    rounding: Rounding,
    findings: ImportFindings,
) -> None:
    """Give the activities their deadlines, once tables have said what can be crashed."""
    if all(node.deadline is None for node in network.values()):
        return
    normal = _finishes(network, activities, rounding, crashed=False)
    fastest = _finishes(network, activities, rounding, crashed=True)
    for key, finish in normal.items():
        node, activity = network[key], activities[key]
        if node.deadline is None or activity.get("deadline") is not None:
            continue
        deadline = math.floor(node.deadline * rounding.per_workday)
        in_file = time.position(node.task.finish) if node.task.finish else node.deadline
        if fastest[key] < finish:
            is_missed = fastest[key] > deadline
        else:
            # The file's finish may be the later one, since it also waits for crews.
            finish = max(finish, rounding.periods(in_file) if node.task.finish else 0)
            is_missed = finish > deadline
        if is_missed:
            cause = "the file itself misses" if in_file > node.deadline else "converted times miss"
            detail = (
                f"{cause} these deadlines, so each is moved to the task's own finish. "
                "A Deadline in an Activities table can set another."
            )
            findings.warn("deadline_moved", detail, activity.origin)
        activity["deadline"] = finish if is_missed else deadline


def _finishes(
    network: ActivityNetwork, activities: dict[int, Record], rounding: Rounding, *, crashed: bool
) -> dict[int, int]:
    """Each activity's earliest finish by its links, in whole periods."""
    timed = {
        key: replace(node, duration=_length(activities[key], crashed) / rounding.per_workday)
        for key, node in network.items()
    }
    return {
        node.task.key: int(start) + rounding.periods(node.duration)
        for node, start in forward_pass(timed, rounding.periods)
    }


def _length(activity: Record, crashed: bool) -> Fraction:
    given = [mode.get("duration") for mode in activity.get("modes") or ()]
    given += [activity.get("duration"), activity.get("min_duration")]
    lengths = [length for length in given if length is not None]
    return Fraction((min if crashed else max)(lengths, default=0))
