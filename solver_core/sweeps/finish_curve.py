"""The least cost of finishing by each time, from one pass over a tree.

Due dates, deadlines and penalties only price the finish, so every choice of them can be read off
the same curve.
"""

import math

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import NEVER
from solver_core.model.compiling import CompiledInstance
from solver_core.model.pricing import cheapest_finish
from solver_core.model.solution import Goal, Outcome, confirm, evaluate
from solver_core.network.translation import Translation, translate
from solver_core.presolve.reduction import Reduction, reduce
from solver_core.presolve.simplifying import Merged, merge
from solver_core.presolve.windows import propagate
from solver_core.search.engine import TREE, read_decisions


class FinishCurve:
    """The least cost of all but the finish itself, for each finish."""

    def __init__(self, translation: Translation, merged: Merged, reduction: Reduction) -> None:
        self._translation, self._merged, self._reduction = translation, merged, reduction
        finish = reduction.core()
        self._earliest = int(finish.points["lo"][0])
        costs = reduction.constant + finish.costs
        self._costs = np.where(costs < translation.ceiling, translation.constant + costs, np.inf)
        self.nbytes = reduction.whole.costs.nbytes + translation.network.spans.nbytes

    def solve(self, compiled: CompiledInstance, goal: Goal) -> Outcome:
        """`compiled` differs from the curve's own in the price of finishing alone."""
        finish, total = cheapest_finish(compiled.project, self._costs, self._earliest)
        if total == math.inf:
            return Outcome(TREE, None, total)
        times = self._reduction.lift(np.array([finish]))
        decisions = read_decisions(compiled, self._translation, self._merged, times)
        solution = evaluate(compiled, decisions, goal.common)
        confirm(solution.total, total, total)
        return Outcome(TREE, solution, total)


def trace_curve(compiled: CompiledInstance, common: bool, clock: Clock) -> FinishCurve | None:
    """None unless all types share one finish, and the rest is a tree."""
    types = compiled.project.types.copy()
    types["deadline"], types["indirect_cost"], types["end_tier"] = NEVER, 0, types["first_tier"]
    translation = translate(compiled.supply, compiled.project._replace(types=types), common)
    network, closing = translation.network, translation.placed.closing
    if len(closing) != 1 or closing[0] < 0 or not propagate(network.points, network.spans):
        return None
    network.points["kept"][closing] = True
    merged = merge(network)
    reduction = reduce(merged.network, clock)
    if len(reduction.folds.core_points) > 1:
        return None
    return FinishCurve(translation, merged, reduction)
