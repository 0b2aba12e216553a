"""The time network, in which an activity pays for each period that it holds a share.

A price summed over an activity's periods is a running total at its finish less that at its start.
So prices only change the costs of points, and the messages carry over from one set to the next.
"""

from typing import NamedTuple

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Floats, Ints, Project, Records, Supply
from solver_core.model.solution import SolverError
from solver_core.network.time_network import Network
from solver_core.network.translation import Translation, translate
from solver_core.presolve.reduction import reduce
from solver_core.presolve.simplifying import merge
from solver_core.presolve.windows import propagate
from solver_core.resources.schedules import lenient_schedules


class Sharing(NamedTuple):
    """Sets of shares that each add up to at most 1, in every period of one schedule."""

    schedules: Ints
    shares: Floats
    """By set and activity."""


class _Events:
    """Events at a fixed distance from points, with a row of costs by time for each."""

    def __init__(self, points: Records, chosen: Ints, offsets: Ints | int) -> None:
        self._chosen, self._offsets = chosen, offsets
        lo, hi, origin = (points[name][chosen] for name in ("lo", "hi", "origin"))
        self._rows = np.repeat(np.arange(len(chosen)), hi - lo + 1)
        times = np.arange(len(self._rows)) + (hi + 1 - np.cumsum(hi - lo + 1))[self._rows]
        self._places = origin[self._rows] + times
        self._times = times + np.broadcast_to(offsets, len(chosen))[self._rows]

    def charge(self, network: Network, costs: Floats) -> None:
        """No two of the events may share a point."""
        network.costs[self._places] += costs[self._rows, self._times]

    def times(self, point_times: Ints) -> Ints:
        return point_times[self._chosen] + self._offsets


def translate_within(supply: Supply, project: Project, horizon: int) -> Translation:
    """The network with room for every schedule that ends by the horizon, as a known plan does.

    Types that do the same must need the same, so that they share a lenient schedule.
    """
    # Windows usually end where the links alone could push an activity. A queue pushes further.
    activities, releases = project.activities.copy(), project.activities["earliest_start"]
    activities["earliest_start"] = np.maximum(releases, horizon)
    translation = translate(supply, project._replace(activities=activities), False)
    points, placed = translation.network.points, translation.placed
    points["lo"][placed.start] = releases * project.does[lenient_schedules(project).leaders]
    points["hi"][placed.closing] = np.minimum(points["hi"][placed.closing], horizon)
    if not propagate(points, translation.network.spans):
        raise SolverError("A plan was found where the time network allows none.")
    return translation


class PeriodNetwork:
    """Its least cost plus the constant is a bound at any prices, which are by set and period."""

    def __init__(self, translation: Translation, sharing: Sharing, clock: Clock) -> None:
        placed = translation.placed
        owns = sharing.schedules[:, None] == np.arange(len(placed.closing))
        shares = owns[:, :, None] * sharing.shares[:, None, :]
        holds = shares.any(axis=0)
        self._owns, self._shares = owns.astype(float), shares[:, holds]
        events = placed.start[holds], placed.finish[holds], placed.closing
        translation.network.points["kept"][np.concatenate(events)] = True
        merged = merge(translation.network)
        reduction = reduce(merged.network, clock)
        self.network, self.constant = reduction.core(), translation.constant + reduction.constant
        self._unpriced, points = self.network.costs.copy(), self.network.points
        starts, finishes, closings = (
            reduction.folds.core_points.searchsorted(merged.leader[own]) for own in events
        )
        self._starts, self._closings = _Events(points, starts, 0), _Events(points, closings, 0)
        self._finishes = _Events(points, finishes, placed.finish_offset[holds])
        self.shape = len(owns), int(points["hi"][closings].max())
        """That of the prices."""

    def set_prices(self, prices: Floats) -> None:
        """Each schedule earns the whole price of every period before it ends."""
        running = np.zeros((len(prices), self.shape[1] + 1))
        prices.cumsum(axis=1, out=running[:, 1:])
        paid = self._shares.T @ running
        self.network.costs[:] = self._unpriced
        self._finishes.charge(self.network, paid)
        self._starts.charge(self.network, -paid)
        self._closings.charge(self.network, -self._owns.T @ running)

    def overuse(self, times: Ints) -> Floats:
        """By set and period: what a solution holds, less what there is."""
        periods = np.arange(self.shape[1])
        starts, finishes, closings = (
            events.times(times)[:, None]
            for events in (self._starts, self._finishes, self._closings)
        )
        held = self._shares @ ((starts <= periods) & (periods < finishes))
        return np.asarray(held - self._owns @ (periods < closings))
