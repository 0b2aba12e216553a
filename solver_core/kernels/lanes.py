"""Which project types can share a schedule.

Project types that skip the same activities form a lane, and a lane needs only one schedule. If
its types wait for different materials, the lane's clock is set so that all of them finish at the
horizon and each is confirmed at a point of its own. That loses nothing: given the durations, the
latest starts, counted back from the finish, are the same in all of them.
"""

from typing import NamedTuple

import numpy as np

from solver_core.kernels.compiler import inner, kernel
from solver_core.kernels.records import Flags, Ints, Project


class Lanes(NamedTuple):
    of_type: Ints
    leader: Ints
    """A type of each lane."""
    counted_back: Flags
    common: bool
    """All lanes that do an activity start it together."""


@inner
def _equal(these: Flags, those: Flags) -> bool:
    for index in range(len(these)):  # noqa: SIM110
        if these[index] != those[index]:
            return False
    return True


@kernel
def find_lanes(project: Project, common: bool) -> Lanes:
    count = len(project.types)
    of_type, leader = np.empty((2, count), np.int64)
    counted_back = np.zeros(count, np.bool_)
    found = 0
    for index in range(count):
        lane = 0
        while lane < found and not _equal(project.does[index], project.does[leader[lane]]):
            lane += 1
        if lane == found:
            leader[lane] = index
            found += 1
        of_type[index] = lane
        same_needs = _equal(project.needed[index], project.needed[leader[lane]])
        counted_back[lane] |= not (common or same_needs)
    return Lanes(of_type, leader[:found], counted_back[:found], common)
