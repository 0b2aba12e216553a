"""Which project types can share a schedule.

Project types that skip the same activities form a group, and a group needs only one schedule. If
its types wait for different materials, the group's clock is set so that all of them finish at the
horizon and each is confirmed at a point of its own. That loses nothing: given the durations, the
latest starts, counted back from the finish, are the same in all of them. An activity's deadline
counts from the confirmation instead, so types that have one must also agree in their needs.
"""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import allocating_inner, inner
from solver_core.model.arrays import NEVER, Flags, Ints, Project


class ScheduleGroups(NamedTuple):
    """The groups of types that each share one schedule."""

    of_type: Ints
    leader: Ints
    """A type of each group."""
    counted_back: Flags
    common: bool
    """All groups that do an activity start it together."""


@inner
def _equal(these: Flags, those: Flags) -> bool:
    for index in range(len(these)):  # noqa: SIM110
        if these[index] != those[index]:
            return False
    return True


@inner
def _can_share(project: Project, one: int, other: int, common: bool) -> bool:
    if not _equal(project.does[one], project.does[other]):
        return False
    for index in range(len(project.activities)):
        if project.does[one, index] and project.activities[index].deadline < NEVER:
            return common or _equal(project.needed[one], project.needed[other])
    return True


@allocating_inner
def find_schedule_groups(project: Project, common: bool) -> ScheduleGroups:
    """As few groups as lose no plan."""
    count = len(project.types)
    of_type, leader = np.empty((2, count), np.int64)
    counted_back = np.zeros(count, np.bool_)
    found = 0
    for index in range(count):
        group = 0
        while group < found and not _can_share(project, index, leader[group], common):
            group += 1
        if group == found:
            leader[group] = index
            found += 1
        of_type[index] = group
        same_needs = _equal(project.needed[index], project.needed[leader[group]])
        counted_back[group] |= not (common or same_needs)
    return ScheduleGroups(of_type, leader[:found], counted_back[:found], common)
