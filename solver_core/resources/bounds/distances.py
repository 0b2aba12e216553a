"""How far apart the links keep a project's events, whatever durations are chosen."""

from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import Flags, Floats, Ints, Project
from solver_core.resources.heuristics.generation import BACKWARD, FORWARD, ProjectLayout


class Distances(NamedTuple):
    """Least distances from anchors to activities, or −inf where no links lead.

    An event is 2 × activity for its start, and one more for its finish. There is a row for each
    event if they were asked for. The last row is for the project's start or finish.
    """

    heads: Floats
    """From the anchor to each activity's start."""
    tails: Floats
    """From each activity's finish to the anchor."""


def measure_distances(
    project: Project, layout: ProjectLayout, does: Flags, releases: Ints, from_events: bool
) -> Distances:
    """The distances in a type that `does` these activities, none before its release."""
    heads = _longest_paths(project, layout, FORWARD, does, releases, from_events)
    tails = _longest_paths(project, layout, BACKWARD, does, 0 * releases, from_events)
    mirrored = np.append(np.arange(len(tails) - 1) ^ 1, -1)
    return Distances(heads, tails[mirrored])


def _longest_paths(
    project: Project,
    layout: ProjectLayout,
    direction: int,
    does: Flags,
    releases: Ints,
    from_events: bool,
) -> Floats:
    """A forward pass from all anchors at once, which unlike `timing`'s leaves durations open."""
    count, done = len(does), does.tolist()
    times = np.full((2 * count, 2 * count * from_events + 1), -np.inf)
    np.fill_diagonal(times[:, :-1], 0)
    times[::2, -1] = releases
    first, links = layout.first[direction].tolist(), layout.links[direction].tolist()
    shortest, longest = (project.activities[name] * does for name in ("shortest", "longest"))
    for activity in project.order[:: 1 if direction == FORWARD else -1].tolist():
        start, finish = own = times[2 * activity : 2 * activity + 2]
        for event, to_finish, lag in links[first[activity] : first[activity + 1]]:
            time = times[event] + lag * (done[activity] and done[event // 2])
            np.maximum(own[to_finish], time, out=own[to_finish])
        np.maximum(finish, start + shortest[activity], out=finish)
        np.maximum(start, finish - longest[activity], out=start)
    return times[::2].T
