"""Solving under resources.

The optimum without them is a bound, and the answer if it can be sequenced at no cost. Otherwise
heuristics look for plans, while workloads, prices by period and CP-SAT raise the bound.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from threading import Event

from solver_core.clock import Clock, OutOfTimeError
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Goal, Outcome, Solution, SolverError, cheapest, confirm
from solver_core.resources.bounds.periods import price_periods
from solver_core.resources.bounds.raising import raise_bound
from solver_core.resources.exact.proving import MOST_QUICK_TASKS, prove, suits_cp_sat
from solver_core.resources.heuristics.search import Heuristics, is_tiny
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.sequencing import sequence_by_urgency
from solver_core.resources.usage import fits, shortages
from solver_core.search.engine import solve_on_network

ENGINE = "cp_sat"
UNLIMITED_SECONDS = 2
HARDLY_DEARER = 1.1
"""The solve without resources gets longer only if they make its plan no dearer than this."""
BOUND_SHARE = 0.4
PERIODS_IN_TURN, PERIODS_ALONGSIDE = 0.15, 0.7
"""The shares of the time left for prices by period: less where the heuristics wait for them."""
FIRST_TRY = 0.02
"""CP-SAT's work that proves most small instances, and spares them the rest."""
WORK_PER_PLACEMENT = 2e-8
"""CP-SAT's work that takes about as long as the heuristics need to place one activity."""


def solve_with_resources(compiled: CompiledInstance, goal: Goal) -> Outcome:
    """The best plan found in time, with a true bound."""
    if any(shortages(compiled)):
        return Outcome(ENGINE, None, math.inf)
    unlimited, greedy = _without_resources(compiled, goal)
    if unlimited.bound == math.inf:
        return unlimited
    best, engine = Incumbent(goal, unlimited.bound), unlimited.engine
    best.consider(greedy)
    if not best.is_settled():
        engine = ENGINE
        clock = goal.clock.unless(best.is_settled)
        with suppress(OutOfTimeError):
            _search(compiled, replace(goal, clock=clock), best, greedy or best.solution)
    if (plan := best.solution) is not None:
        if not fits(compiled, plan.decisions, plan.timing.starts[plan.graph.task_of]):
            raise SolverError("A plan uses more of a resource than there is.")
        confirm(plan.total, plan.total, best.bound)
    return Outcome(engine, plan, best.bound)


def _without_resources(compiled: CompiledInstance, goal: Goal) -> tuple[Outcome, Solution | None]:
    """The outcome without resources, and its decisions in a greedy order that keeps to them."""

    def report(_: float, bound: float) -> None:
        goal.report(math.inf, bound)

    def solve(clock: Clock) -> tuple[Outcome, Solution | None]:
        outcome = solve_on_network(compiled, Goal(clock, goal.gap / 2, goal.common, report=report))
        if outcome.solution is None:
            return outcome, None
        return outcome, sequence_by_urgency(compiled, outcome.solution.decisions, goal.common)

    outcome, greedy = solve(goal.clock.share(0.1).within(UNLIMITED_SECONDS))
    if goal.is_met(outcome.total, outcome.bound) or goal.clock.expired():
        return outcome, greedy
    if greedy is not None and greedy.total > HARDLY_DEARER * outcome.total:
        return outcome, greedy
    longer, other = solve(goal.clock.share(0.4))
    return longer._replace(bound=max(longer.bound, outcome.bound)), cheapest(greedy, other) or other


def _search(
    compiled: CompiledInstance, goal: Goal, best: Incumbent, start: Solution | None
) -> None:
    goal.clock.check()
    if start is not None:
        if is_tiny(compiled.instance):
            _try_cp_sat(compiled, goal, best, 5 * FIRST_TRY)
            goal.clock.check()
        heuristics = Heuristics(compiled, goal, best, start)
        heuristics.run_round(goal.clock)
        (_side_by_side if goal.threads > 1 else _in_turns)(compiled, goal, best, heuristics)
    while suits_cp_sat(compiled, best):
        prove(compiled, goal, best)


def _try_cp_sat(compiled: CompiledInstance, goal: Goal, best: Incumbent, work: float) -> None:
    if work and suits_cp_sat(compiled, best):
        with suppress(OutOfTimeError):
            prove(compiled, replace(goal, clock=goal.clock.share(0.5)), best, work)


def _first_bounds(
    compiled: CompiledInstance, goal: Goal, best: Incumbent, near: Solution, periods_share: float
) -> None:
    if compiled.project.does.size <= MOST_QUICK_TASKS:
        _try_cp_sat(compiled, goal, best, FIRST_TRY)
    with suppress(OutOfTimeError):
        clock = goal.clock.share(BOUND_SHARE)
        workloads = raise_bound(compiled, replace(goal, clock=clock), best, near)
        clock = goal.clock.share(periods_share)
        price_periods(compiled, replace(goal, clock=clock), best, workloads)


def _in_turns(
    compiled: CompiledInstance, goal: Goal, best: Incumbent, heuristics: Heuristics
) -> None:
    """After each round of the heuristics, CP-SAT gets about as long as it took."""
    _first_bounds(compiled, goal, best, heuristics.current, PERIODS_IN_TURN)
    while not heuristics.is_exhausted:
        goal.clock.check()
        heuristics.run_round(goal.clock.share(0.7) if suits_cp_sat(compiled, best) else goal.clock)
        if (work := heuristics.placements * WORK_PER_PLACEMENT) > FIRST_TRY:
            _try_cp_sat(compiled, goal, best, work)


def _side_by_side(
    compiled: CompiledInstance, goal: Goal, best: Incumbent, heuristics: Heuristics
) -> None:
    """The heuristics have this thread until they are exhausted, and the bounds all others."""
    ended = Event()
    clock = goal.clock.unless(ended.is_set)

    def bound(goal: Goal) -> None:
        try:
            _first_bounds(compiled, goal, best, heuristics.current, PERIODS_ALONGSIDE)
            while suits_cp_sat(compiled, best):
                prove(compiled, replace(goal, clock=clock), best)
        except OutOfTimeError:
            pass
        except BaseException:
            ended.set()
            raise

    with ThreadPoolExecutor(1) as pool:
        bounding = pool.submit(bound, replace(goal, clock=clock, threads=goal.threads - 1))
        try:
            while not heuristics.is_exhausted and not clock.expired():
                heuristics.run_round(clock)
        finally:
            ended.set()
    bounding.result()
