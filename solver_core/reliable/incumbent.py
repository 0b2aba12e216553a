"""The best plan so far."""

from collections.abc import Callable

import numpy as np

from solver_core.model.arrays import Floats
from solver_core.reliable.estimating import Estimate
from solver_core.reliable.setting import Setting

MARGIN = 2.8
"""Errors by which a plan must pass a target. Its own simulation has about the same error, so it
then falls short by chance about once in forty.
"""


class Incumbent:
    """Of the plans that keep the promises, the cheapest confirmed one; else the nearest to it."""

    def __init__(self, setting: Setting, on_kept: Callable[[Estimate], None]) -> None:
        self._setting, self._on_kept = setting, on_kept
        self.best: Estimate | None = None

    def limits(self, estimate: Estimate) -> Floats:
        """The most that may miss each promise in this estimate, given how sure it is."""
        allowed = self._setting.promises.allowed
        return np.asarray(np.maximum(allowed - MARGIN * estimate.errors, self._setting.floors))

    def offer(self, estimate: Estimate) -> bool:
        """Keep the plan if it is the best. Tell whether it keeps the promises."""
        rank = self._rank(estimate)
        if self.best is None or rank < self._rank(self.best):
            self.best = estimate
            if rank[0] == 0:
                self._on_kept(estimate)
        return rank[0] == 0

    def _rank(self, estimate: Estimate) -> tuple[float, bool, float]:
        excess = (estimate.score.missed - self.limits(estimate)).clip(min=0)
        shortfall = float((excess / self._setting.promises.allowed).sum())
        return shortfall, not estimate.is_confirmation, estimate.score.cost
