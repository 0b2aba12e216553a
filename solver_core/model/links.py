"""What the links between activities imply."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel
from solver_core.model.arrays import Ints, Project, Record


class Latest(NamedTuple):
    """No type's earliest schedule is later than this, whatever the durations."""

    starts: Ints
    finishes: Ints
    horizon: int


@inner
def must_be_exact(project: Project, activity: Record) -> bool:
    """Whether a link holds its finish back. If none does, a finish point may come late."""
    for place in range(activity.first_link, activity.end_link):
        if project.links[place].to_finish:
            return True
    return False


@inner
def link_lag(project: Project, project_type: int, index: int, link: Record) -> int:
    """The lag of a link into activity `index`: none if the type skips either end."""
    does = project.does[project_type]
    return int(link.lag) if does[index] and does[link.activity] else 0


@kernel
def latest_useful_times(project: Project, service_times: Ints) -> Latest:
    """A forward pass over the worst of all types and durations, which `timing` takes as given."""
    start, finish = np.empty((2, len(project.activities)), np.int64)
    always = np.ones(len(project.activities), np.bool_)
    horizon = 0
    for index in project.order:
        activity = project.activities[index]
        for does in project.does[:, index]:
            always[index] &= does
        to_start, to_finish = activity.earliest_start, 0
        for place in range(activity.first_need, activity.end_need):
            to_start = max(to_start, service_times[project.needs[place].material])
        for place in range(activity.first_link, activity.end_link):
            link = project.links[place]
            lag = link.lag if always[index] and always[link.activity] else max(link.lag, 0)
            time = (finish if link.from_finish else start)[link.activity] + lag
            if link.to_finish:
                to_finish = max(to_finish, time)
            else:
                to_start = max(to_start, time)
        start[index] = max(to_start, to_finish - activity.shortest * always[index])
        finish[index] = max(to_start + activity.longest, to_finish)
        horizon = max(horizon, finish[index])
    return Latest(start, finish, horizon)
