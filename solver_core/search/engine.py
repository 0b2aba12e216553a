"""Solving an instance without its resources, on the time network."""

import math
from contextlib import suppress

from solver_core.clock import OutOfTimeError
from solver_core.model.arrays import Ints
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Decisions, Goal, Outcome, cheapest, confirm, evaluate
from solver_core.network.translation import Translation, read_durations, translate
from solver_core.presolve.simplifying import Merged, merge
from solver_core.presolve.windows import propagate
from solver_core.search.branching import Branch, advance
from solver_core.search.relaxation import Pace

TREE, GENERAL = "tree", "message_passing"


def solve_on_network(compiled: CompiledInstance, goal: Goal) -> Outcome:
    """The best solution found in time, and a true bound."""
    translation = translate(compiled.supply, compiled.project, goal.common)
    if not propagate(translation.network.points, translation.network.spans):
        return Outcome(TREE, None, math.inf)
    merged = merge(translation.network)
    constant, ceiling = translation.constant, translation.ceiling
    earliest = merged.network.points["lo"].copy()
    to_beat = math.inf if goal.start is None else goal.start.total
    root = Branch(merged.network, None, Pace(), 0.0)

    def best_decisions() -> Decisions:
        times = root.times() if root.upper < ceiling else earliest
        return read_decisions(compiled, translation, merged, times)

    with suppress(OutOfTimeError):
        root.open(goal.clock)
        while root.lower < ceiling:
            total = min(to_beat, constant + root.upper if root.upper < ceiling else math.inf)
            if goal.is_met(total, constant + root.lower):
                break
            goal.report(total, constant + root.lower)
            goal.offer(best_decisions)
            goal.clock.check()
            advance(root, min(total - constant, 1.5 * ceiling), goal.clock)
    engine = GENERAL if root.components else TREE
    if root.lower >= ceiling:
        return Outcome(engine, None, math.inf)
    solution = evaluate(compiled, best_decisions(), goal.common)
    if root.upper < ceiling:
        confirm(solution.total, constant + root.upper, constant + root.lower)
    return Outcome(engine, cheapest(solution, goal.start), constant + root.lower)


def read_decisions(
    compiled: CompiledInstance, translation: Translation, merged: Merged, merged_times: Ints
) -> Decisions:
    """The decisions that a merged network's times stand for."""
    times = merged_times[merged.leader] + merged.offset
    durations, modes = read_durations(compiled.project, translation.placed, times)
    return Decisions(times[translation.service_points], durations, modes)
