"""A lower bound on one connected network, raised by passing messages."""

import math

import numpy as np

from solver_core.clock import Clock
from solver_core.kernels.messages import Messages, decide, sweep
from solver_core.kernels.minplus import make_scratch
from solver_core.kernels.network import Network
from solver_core.kernels.records import Ints
from solver_core.kernels.windows import narrow_to


class Relaxation:
    def __init__(self, network: Network, messages: Messages, clock: Clock) -> None:
        self.network, self.messages, self._clock = network, messages, clock
        self.bound = -math.inf
        self._scratch = make_scratch(network.points)
        self._windows = np.empty((len(network.points), 2), np.int64)
        work = self.widths() * np.diff(messages.first)
        self._work = {True: np.cumsum(work), False: np.cumsum(work[::-1])}

    def widths(self) -> Ints:
        widths: Ints = self.network.points["hi"] - self.network.points["lo"] + 1
        return widths

    def improve(self, cutoff: float) -> None:
        """Sweep there and back, striking out the times that cannot cost less than `cutoff`."""
        for forward in (True, False):
            slack = cutoff - self.bound + 1e-11 * abs(cutoff)
            state = self.network, self.messages, forward
            self.bound = sum(
                sweep(*state, begin, end, slack, self._windows, self._scratch)
                for begin, end in self._clock.slices(self._work[forward])
            )
            if not narrow_to(self.network, self._windows):
                self.bound = math.inf
            if self.bound >= cutoff:
                return

    def guess(self) -> Ints:
        trial = self.network._replace(points=self.network.points.copy())
        for begin, end in self._clock.slices(self._work[True]):
            decide(trial, self.messages, begin, end, self._scratch)
        times: Ints = trial.points["lo"].copy()
        return times
