"""Local search under resources. It finds plans, and proves nothing.

Once it is settled who hands a resource to whom, the rest is a compiled without resources, which the
time network solves in milliseconds. So only the order is searched; CP-SAT, left to move stock,
durations and order together, crawls.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver_core.clock import OutOfTimeError
from solver_core.model.arrays import LINK, Floats, Ints
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Goal, Solution
from solver_core.model.timing import latest_starts
from solver_core.resources.sequencing import in_turn, sequence_by_urgency
from solver_core.search.engine import solve_on_network

ROUGH_GAP = 1e-3
SHUFFLES = 3
"""Orders tried for each solve of the time network, which costs about as much as they do."""
DETOUR = 1.02
"""The search goes on from a plan this much dearer than the best, to leave a local optimum."""


def improve(
    compiled: CompiledInstance, goal: Goal, best: Solution, bound: float, patience: int
) -> Solution:
    """Stops after `patience` rounds without gain. `best` may break a deadline."""
    chance, idle, current = np.random.default_rng(0), 0, best
    with suppress(OutOfTimeError):
        while idle < patience and not goal.is_met(best.total, bound):
            # After a gain, the same order may suit other decisions again.
            trial = _neighbour(compiled, goal, current, chance) if idle else current
            trial = min(_retime(compiled, goal, trial), trial, key=_merit)
            if trial.total <= DETOUR * best.total:
                current = trial
            idle = 0 if current.total < best.total * (1 - ROUGH_GAP) else idle + 1
            if current.total < best.total:
                best = current
                goal.report(best.total, bound)
            goal.offer(lambda: best.decisions)  # noqa: B023
    return best


def _merit(solution: Solution) -> tuple[float, int]:
    """The finishes tell apart plans that are all past a deadline."""
    return solution.total, solution.timing.finishes.sum() + solution.timing.overrun


def _by_activity(solution: Solution, times: Ints) -> Floats:
    return np.asarray(times[solution.graph.task_of].mean(axis=0))


def _neighbour(
    compiled: CompiledInstance, goal: Goal, solution: Solution, chance: np.random.Generator
) -> Solution:
    """The best of a few other orders. One that changed nothing would nearly always win."""
    trials = [_shuffle(compiled, goal, solution, chance) for _ in range(SHUFFLES)]
    return min(trials, key=lambda trial: (trial.total == solution.total, _merit(trial)))


def _shuffle(
    compiled: CompiledInstance, goal: Goal, solution: Solution, chance: np.random.Generator
) -> Solution:
    """The same decisions, with a few activities moved in the queue."""
    goal.clock.check()
    urgency = _by_activity(solution, latest_starts(solution.graph, solution.timing.finishes))
    moved = chance.integers(len(urgency), size=chance.integers(1, 2 + len(urgency) // 5))
    reach = solution.timing.finishes.max() * chance.uniform(0.02, 0.3)
    urgency[moved] += chance.normal(0, reach, len(moved))
    return sequence_by_urgency(compiled, solution.decisions, goal.common, urgency)


def _retime(compiled: CompiledInstance, goal: Goal, solution: Solution) -> Solution:
    """The same order, with the stock and durations that suit it best."""
    goal.clock.check()
    rough = Goal(goal.clock, max(goal.gap, ROUGH_GAP), goal.common, goal.threads)
    found = solve_on_network(_with_handovers(compiled, solution), rough).solution
    if found is None:
        return solution
    goal.clock.check()
    urgency = _by_activity(found, found.timing.starts)
    return sequence_by_urgency(compiled, found.decisions, goal.common, urgency)


def _with_handovers(compiled: CompiledInstance, solution: Solution) -> CompiledInstance:
    """Handovers as links. Links hold in all types, so any that could close a cycle are left out."""
    project, handovers = compiled.project, solution.decisions.handovers
    assert handovers is not None
    activities = project.activities.copy()
    count = len(activities)
    order = in_turn(project, _by_activity(solution, solution.timing.starts))
    turn = np.argsort(order)
    pairs = np.unique(np.column_stack([handovers["before"], handovers["after"]]) % count, axis=0)
    before, after = pairs[turn[pairs[:, 0]] < turn[pairs[:, 1]]].T
    added = np.zeros(len(before), LINK)
    added["activity"], added["from_finish"] = before, True
    own = np.repeat(np.arange(count), activities["end_link"] - activities["first_link"])
    owners = np.concatenate([own, after])
    links = np.concatenate([project.links, added], dtype=LINK)[np.argsort(owners, kind="stable")]
    sizes = np.bincount(owners, minlength=count)
    activities["end_link"] = sizes.cumsum()
    activities["first_link"] = activities["end_link"] - sizes
    return replace(
        compiled, project=project._replace(activities=activities, links=links, order=order)
    )
