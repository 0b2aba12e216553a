"""Solving under resources.

The optimum without them is a bound, and the answer if it can be sequenced at no cost. Otherwise
local search finds plans, and CP-SAT the proof.
"""

import math
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace

from ortools.sat.python import cp_model

from solver_core.clock import OutOfTimeError
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import (
    EXACT,
    Decisions,
    Goal,
    Outcome,
    Solution,
    SolverError,
    cheapest,
    confirm,
)
from solver_core.resources.improving import improve
from solver_core.resources.objective import Objective
from solver_core.resources.project_model import ProjectModel
from solver_core.resources.sequencing import sequence, sequence_by_urgency
from solver_core.resources.supply_model import SupplyModel
from solver_core.resources.usage import Resources, peak_uses, shortages
from solver_core.search.engine import solve_on_network

ENGINE = "cp_sat"
UNLIMITED_SHARE = 0.3
"""The most of the time that the solve without resources may take."""
FIRST_TRY_SHARE = 0.02
"""Most instances are proved within this, and spared the longer local search."""
LOCAL_SEARCH_SHARE = 0.5
PATIENCE = 100
POLL_SECONDS = 0.05


def solve_with_resources(compiled: CompiledInstance, goal: Goal) -> Outcome:
    if any(shortages(compiled)):
        return Outcome(ENGINE, None, math.inf)
    unlimited = solve_on_network(
        compiled,
        replace(
            goal,
            clock=goal.clock.share(UNLIMITED_SHARE),
            gap=goal.gap / 2,
            start=None,
            offer=lambda _: None,
            report=lambda _, bound: goal.report(math.inf, bound),
        ),
    )
    if unlimited.bound == math.inf:
        return unlimited
    best = Outcome(ENGINE, goal.start, unlimited.bound)
    greedy = None
    if unlimited.solution is not None:
        greedy = sequence_by_urgency(compiled, unlimited.solution.decisions, goal.common)
        best = best._replace(solution=cheapest(greedy, goal.start))
        goal.offer(lambda: greedy.decisions)
        if goal.is_met(best.total, best.bound):
            best = best._replace(engine=unlimited.engine)
    best = _improve(compiled, goal, best, greedy, patience=1)
    best = _prove(compiled, replace(goal, clock=goal.clock.share(FIRST_TRY_SHARE)), best)
    best = _improve(compiled, goal, best, greedy, PATIENCE)
    best = _prove(compiled, goal, best)
    if best.solution is not None and not _fits(compiled, best.solution):
        raise SolverError("A plan uses more of a resource than there is.")
    return best


def _improve(
    compiled: CompiledInstance, goal: Goal, best: Outcome, fallback: Solution | None, patience: int
) -> Outcome:
    start = best.solution or fallback
    if start is None or best.bound == math.inf:
        return best
    goal = replace(goal, clock=goal.clock.share(LOCAL_SEARCH_SHARE))
    found = improve(compiled, goal, start, best.bound, patience)
    return best._replace(solution=cheapest(best.solution, found))


def _prove(compiled: CompiledInstance, goal: Goal, best: Outcome) -> Outcome:
    with suppress(OutOfTimeError):
        # Costs are rounded to a share of the best total. If that falls far, round again, finer.
        before = None
        while best.total != before and not goal.is_met(best.total, best.bound):
            goal.report(best.total, best.bound)
            before, best = best.total, _search(compiled, replace(goal, start=best.solution), best)
    return best


def _fits(compiled: CompiledInstance, solution: Solution) -> bool:
    resources = Resources(compiled)
    peaks = peak_uses(compiled, solution, resources.uses(solution.decisions))
    return not resources.lacking(dict(enumerate(peaks)))


class _Watcher(cp_model.CpSolverSolutionCallback):
    """Only takes notes: it runs on CP-SAT's threads, where an exception would end the process."""

    units = math.inf
    bound_units = 0.0

    def on_solution_callback(self) -> None:
        self.units = self.objective_value

    def on_bound(self, bound: float) -> None:
        self.bound_units = bound


def _search(compiled: CompiledInstance, goal: Goal, best: Outcome) -> Outcome:
    goal.clock.check()
    model, objective = cp_model.CpModel(), Objective()
    supply = SupplyModel(compiled, model, objective, goal.clock)
    project = ProjectModel(compiled, model, objective, supply, goal)
    gap = max(goal.gap, EXACT)
    objective.install(model, best.total, gap / 10)
    if best.solution is not None:
        project.hint(best.solution)
    solver, watcher = cp_model.CpSolver(), _Watcher()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.num_workers = goal.threads
    if goal.threads == 2:
        # Left alone, the second thread does local search. Without an LP, it proves much sooner.
        solver.parameters.subsolvers.extend(["no_lp", "default_lp"])
        solver.parameters.num_full_subsolvers = 2
    solver.parameters.max_time_in_seconds = max(goal.clock.remaining(), 0)
    solver.best_bound_callback = watcher.on_bound
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model, watcher)
        try:
            while wait([running], POLL_SECONDS).not_done and not goal.clock.expired():
                total = min(best.total, objective.cost(watcher.units) + objective.rounding)
                bound = max(best.bound, objective.cost(watcher.bound_units))
                goal.report(total, bound)
                if (known := best.solution) is not None:
                    goal.offer(lambda: known.decisions)
                if goal.is_met(total, bound):
                    break
        finally:
            while not running.done():  # a stop is lost if it comes before the search begins
                solver.stop_search()
                wait([running], POLL_SECONDS)
    status = running.result()
    if status == cp_model.INFEASIBLE and best.solution is None:
        return Outcome(ENGINE, None, math.inf)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        raise SolverError(f"CP-SAT refused a model that has a plan. {model.validate()}")
    bound = max(best.bound, objective.cost(max(solver.best_objective_bound, 0)))
    if status == cp_model.UNKNOWN:
        return best._replace(bound=bound)
    durations, modes, starts = project.read(solver)
    found = sequence(
        compiled, Decisions(supply.read(solver), durations, modes), goal.common, starts
    )
    claimed = objective.cost(solver.objective_value) + objective.rounding
    if claimed < best.total:
        confirm(found.total, claimed, bound)
    return Outcome(ENGINE, cheapest(found, best.solution), bound)
