"""A lower bound on one connected network, raised by passing messages."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Ints
from solver_core.network.minplus import make_scratch
from solver_core.network.time_network import Network
from solver_core.presolve.windows import narrow_to
from solver_core.search.messages import Messages, extrapolate
from solver_core.search.passes import decide, pass_messages, pass_work

PATIENCE = 16
"""Rounds before a stall is believed."""
STALLED = 0.05
"""The share of the gap that the later half of the rounds must close."""
LARGEST_GAP = 0.05
"""A gap above this share of the bound is put down to the want of a good solution."""
UNDECIDED = 0.01
"""Times whose beliefs are within this share of the gap count as tied."""


class Pace(NamedTuple):
    """How the bound has been rising. It carries over when a network is narrowed."""

    streak: int = 0
    gains: tuple[float, ...] = ()


class Relaxation:
    """Plain passes move cost along a long project as slowly as heat along a rod.

    So each round first repeats most of the last one's change, as in Nesterov's method, and eases
    off when the bound falls. That takes about a tenth of the rounds.
    """

    def __init__(self, network: Network, messages: Messages, pace: Pace, clock: Clock) -> None:
        self.network, self.messages, self._clock = network, messages, clock
        self.bound = 0.0
        self._last_bound = -math.inf
        self._streak, self._gains = pace.streak, list(pace.gains)
        self._scratch = make_scratch(network.points)
        self._windows = np.empty((len(network.points), 2), np.int64)
        work = pass_work(network, messages)
        self._work = {True: np.cumsum(work), False: np.cumsum(work[::-1])}

    def widths(self) -> Ints:
        """By point: how many times are left in its window."""
        widths: Ints = self.network.points["hi"] - self.network.points["lo"] + 1
        return widths

    def pace(self) -> Pace:
        """How the bound has been rising so far."""
        return Pace(self._streak, tuple(self._gains))

    def improve(self, cutoff: float, guessing: bool) -> Ints | None:
        """Pass there and back, striking out times that cannot cost less than `cutoff`.

        Returns a solution if asked to guess one. The bound holds for what is not struck out.
        """
        momentum = max(self._streak - 1, 0) / (self._streak + 2)
        extrapolate(self.messages.values, self.messages.previous, momentum)
        halfway = self._pass(True, math.inf)
        guess = self._guess() if guessing else None
        bound = self._pass(False, cutoff - halfway + 1e-11 * cutoff)
        if not narrow_to(self.network, self._windows):
            bound = math.inf
        self._streak = self._streak + 1 if bound >= self._last_bound else self._streak // 2
        self._gains.append(max(bound - self.bound, 0) if self._last_bound > -math.inf else 0)
        self.bound, self._last_bound = max(self.bound, bound), bound
        return guess

    def has_stalled(self, gap: float) -> bool:
        """Whether further rounds are unlikely to close much of the gap."""
        rounds, enough = len(self._gains), STALLED * min(gap, LARGEST_GAP * self.bound)
        return rounds >= PATIENCE and sum(self._gains[rounds // 2 :]) <= enough

    def split(self, gap: float) -> tuple[int, int]:
        """A point and the first time of its later half: where beliefs are most undecided."""
        self._pass(True, UNDECIDED * gap)
        earliest, latest = self._windows.T
        if (earliest == latest).all():
            earliest, latest = self.network.points["lo"], self.network.points["hi"]
        # Third points count double, as fixing one makes its spans ordinary.
        thirds = self.network.spans["third"]
        weight = np.diff(self.messages.first)
        weight += np.bincount(thirds[thirds >= 0], minlength=len(weight))
        point = int(np.argmax((latest - earliest) * weight))
        return point, int(earliest[point] + latest[point] + 1) // 2

    def _pass(self, forward: bool, slack: float) -> float:
        state = self.network, self.messages, forward
        return sum(
            pass_messages(*state, begin, end, slack, self._windows, self._scratch)
            for begin, end in self._clock.slices(self._work[forward])
        )

    def _guess(self) -> Ints | None:
        trial = self.network._replace(points=self.network.points.copy())
        for begin, end in self._clock.slices(self._work[False]):
            if not decide(trial, self.messages, begin, end, self._scratch):
                return None
        times: Ints = trial.points["lo"].copy()
        return times
