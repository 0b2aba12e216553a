"""Workloads: activities that lie between two events, which must leave room for their work."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import Flags, Floats, Ints
from solver_core.resources.bounds.distances import Distances

OUTER = -1
"""In place of an event: the project's start or finish."""
MOST_MARGINS = 48
MOST_STRETCHES = 4
"""Workloads taken from one set of shares at once. No two of them overlap in time."""
TOLERANCE = 1e-3


class Workload(NamedTuple):
    """time of `closing` − time of `opening` ≥ margin + Σ share × duration."""

    opening: int
    closing: int
    margin: int
    shares: Floats
    """By row of `Resources`."""


class _Anchors(NamedTuple):
    events: Ints
    times: Floats
    """The event's, with the margin that all the activities which it covers keep from it."""
    covers: Flags
    """By anchor and activity."""


def overloads(
    shares: Floats, owners: Ints, work: Floats, distances: Distances, times: Floats
) -> Iterator[tuple[float, Workload]]:
    """The workloads for which `times` leave least room, each with its excess.

    `owners` are the activities of the rows, and `work` is share × duration by activity. The last
    of the `times` of events is the finish.
    """
    busy = np.flatnonzero(work > 0)
    if len(busy) < 2:
        return
    left = _anchors(distances.heads[:, busy], np.append(times[:-1], 0))
    right = _anchors(distances.tails[:, busy], -times[-len(distances.tails) :])
    sums = (left.covers * work[busy]) @ right.covers.T.astype(float)
    excess = np.where(sums > 0, sums + left.times[:, None] + right.times, 0)
    for _ in range(MOST_STRETCHES):
        one, other = np.unravel_index(excess.argmax(), excess.shape)
        if excess[one, other] < TOLERANCE:
            return
        members = np.zeros(distances.heads.shape[1], bool)
        members[busy] = left.covers[one] & right.covers[other]
        opening, closing = int(left.events[one]), int(right.events[other])
        margin = distances.heads[opening, members].min() + distances.tails[closing, members].min()
        yield excess[one, other], Workload(opening, closing, int(margin), shares * members[owners])
        excess[np.ix_(left.times < -right.times[other], -right.times > left.times[one])] = 0


def _anchors(distances: Floats, times: Floats) -> _Anchors:
    """The project's end with several margins, and each event with all that it holds back."""
    margins = np.unique(distances[-1])
    margins = margins[np.unique(np.geomspace(1, len(margins), MOST_MARGINS).astype(int)) - 1]
    events = np.append(np.full(len(margins), OUTER), np.arange(len(distances) - 1))
    covers = np.vstack([distances[-1] >= margins[:, None], distances[:-1] >= 0])
    reached = times[events] + np.where(covers, distances[events], np.inf).min(axis=1)
    by_time = np.flatnonzero(covers.sum(axis=1) > 1)
    by_time = by_time[reached[by_time].argsort()]
    # Of those that cover the same, only the latest matters.
    latest = dict(zip(map(bytes, np.packbits(covers[by_time], axis=1)), by_time, strict=True))
    kept = list(latest.values())
    return _Anchors(events[kept], reached[kept], covers[kept])
