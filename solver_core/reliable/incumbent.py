"""The best plan so far."""

from collections.abc import Callable

import numpy as np

from solver_core.model.arrays import Floats
from solver_core.reliable.appraising import Appraisal
from solver_core.reliable.setting import Setting

MARGIN = 2.8
"""Errors by which a plan must pass a target. Its own simulation has about the same error, so it
then falls short by chance about once in forty.
"""


class Incumbent:
    """Of the plans that keep the promises, the cheapest confirmed one; else the nearest to it."""

    def __init__(self, setting: Setting, on_kept: Callable[[Appraisal], None]) -> None:
        self._setting, self._on_kept = setting, on_kept
        self.best: Appraisal | None = None

    def limits(self, appraisal: Appraisal) -> Floats:
        """The most that may miss each promise in this appraisal, given how sure it is."""
        allowed = self._setting.promises.allowed
        return np.asarray(np.maximum(allowed - MARGIN * appraisal.errors, self._setting.floors))

    def keeps(self, appraisal: Appraisal) -> bool:
        """Whether the plan keeps every promise, with room for the appraisal's errors."""
        return self._rank(appraisal)[0] == 0

    def offer(self, appraisal: Appraisal) -> bool:
        """Keep the plan if it is the best. Tell whether it keeps the promises."""
        if self.best is None or self._rank(appraisal) < self._rank(self.best):
            self.best = appraisal
            if self.keeps(appraisal):
                self._on_kept(appraisal)
        return self.keeps(appraisal)

    def _rank(self, appraisal: Appraisal) -> tuple[float, bool, float]:
        excess = (appraisal.score.missed - self.limits(appraisal)).clip(min=0)
        shortfall = float((excess / self._setting.promises.allowed).sum())
        return shortfall, not appraisal.is_confirmation, appraisal.score.cost
