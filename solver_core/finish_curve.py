"""The least cost of finishing by each time, from one pass over a tree.

Due dates, deadlines and penalties only price the finish, so every choice of them can be read off
the same curve.
"""

import math

import numpy as np

from solver_core.clock import Clock
from solver_core.kernels.pricing import cheapest_finish
from solver_core.kernels.records import NEVER
from solver_core.kernels.simplifying import Merged, merge
from solver_core.kernels.translation import Translation, translate
from solver_core.kernels.windows import propagate
from solver_core.network_engine import TREE, read_decisions
from solver_core.problem import Problem
from solver_core.reduction import Reduction, reduce
from solver_core.solution import Goal, Outcome, confirm, evaluate


class FinishCurve:
    def __init__(self, translation: Translation, merged: Merged, reduction: Reduction) -> None:
        self._translation, self._merged, self._reduction = translation, merged, reduction
        finish = reduction.core()
        self._earliest = int(finish.points["lo"][0])
        costs = reduction.constant + finish.costs
        self._costs = np.where(costs < translation.ceiling, translation.constant + costs, np.inf)
        self.nbytes = reduction.whole.costs.nbytes + translation.network.spans.nbytes

    def solve(self, problem: Problem, goal: Goal) -> Outcome:
        """`problem` differs from the curve's own in the price of finishing alone."""
        finish, total = cheapest_finish(problem.project, self._costs, self._earliest)
        if total == math.inf:
            return Outcome(TREE, None, total)
        times = self._reduction.lift(np.array([finish]))
        decisions = read_decisions(problem, self._translation, self._merged, times)
        solution = evaluate(problem, decisions, goal.common)
        confirm(solution.total, total, total)
        return Outcome(TREE, solution, total)


def trace_curve(problem: Problem, common: bool, clock: Clock) -> FinishCurve | None:
    """None unless all types share one finish, and the rest is a tree."""
    types = problem.project.types.copy()
    types["deadline"], types["indirect_cost"], types["end_tier"] = NEVER, 0, types["first_tier"]
    translation = translate(problem.supply, problem.project._replace(types=types), common)
    network, closing = translation.network, translation.placed.closing
    if len(closing) != 1 or closing[0] < 0 or not propagate(network.points, network.spans):
        return None
    network.points["kept"][closing] = True
    merged = merge(network)
    reduction = reduce(merged.network, clock)
    if len(reduction.folds.core_points) > 1:
        return None
    return FinishCurve(translation, merged, reduction)
