"""Handing over the best plan so far, so that a solve that is killed leaves something behind."""

import math
from collections.abc import Callable
from time import monotonic

from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Decisions, Solution, evaluate

PAUSE_SECONDS = 1.0
"""The least time before the first checkpoint, and between two."""
TIME_SHARE = 0.1
"""The most of a solve's time that its checkpoints take."""


class Checkpoints:
    """A `Goal.offer` that now and then prices what it is offered, and passes on a cheaper plan."""

    def __init__(
        self, compiled: CompiledInstance, common: bool, listener: Callable[[Solution], None]
    ) -> None:
        self._compiled, self._common, self._listener = compiled, common, listener
        self._total, self._due_at = math.inf, monotonic() + PAUSE_SECONDS

    def __call__(self, decisions: Callable[[], Decisions]) -> None:
        if (began := monotonic()) < self._due_at:
            return
        solution = evaluate(self._compiled, decisions(), self._common)
        pause = 0.0
        if solution.total < self._total:
            self._total, pause = solution.total, PAUSE_SECONDS
            self._listener(solution)
        self._due_at = began + max(pause, (monotonic() - began) / TIME_SHARE, PAUSE_SECONDS / 10)
