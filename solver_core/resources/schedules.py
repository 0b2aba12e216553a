"""Which project types are best off with the same schedule under resources."""

from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import NEVER, Flags, Ints, Project
from solver_core.model.compiling import activity_of_needs


class Schedules(NamedTuple):
    """Schedules that each serve some types. `does` and `needed` are by schedule."""

    of_type: Ints
    leaders: Ints
    """A type of each."""
    does: Flags
    needed: Flags

    def releases(self, project: Project, service_times: Ints) -> Ints:
        """By schedule and activity: the earliest start that its materials allow."""
        releases: Ints = self.does * project.activities["earliest_start"]
        arrivals = self.needed * service_times[project.needs["material"]]
        np.maximum.at(releases.T, activity_of_needs(project), arrivals.T)
        return releases

    def deadlines(self, project: Project) -> Ints:
        """By schedule and activity."""
        return np.where(self.does, project.activities["deadline"], NEVER)


def own_schedules(project: Project) -> Schedules:
    """One for all types that do the same and wait for the same."""
    of_type, leaders = _alike(np.hstack([project.does, project.needed]))
    return Schedules(of_type, leaders, project.does[leaders], project.needed[leaders])


def common_schedule(project: Project) -> Schedules:
    """One that does and needs all that any type does. If types differ, it is only a guide."""
    does, needed = (np.array([flags.any(axis=0)]) for flags in (project.does, project.needed))
    return Schedules(np.zeros(len(project.does), np.int64), np.zeros(1, np.int64), does, needed)


def lenient_schedules(project: Project) -> Schedules:
    """One for all types that do the same, which waits only for what all of them need."""
    of_type, leaders = _alike(project.does)
    needed = np.array([project.needed[of_type == own].all(axis=0) for own in range(len(leaders))])
    return Schedules(of_type, leaders, project.does[leaders], needed)


def _alike(rows: Flags) -> tuple[Ints, Ints]:
    numbers: dict[bytes, int] = {}
    of_row = np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])
    return of_row, np.unique(of_row, return_index=True)[1]
