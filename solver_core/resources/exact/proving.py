"""One run of CP-SAT, which beats the best plan so far or raises the bound."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from time import monotonic

from ortools.sat.python import cp_model

from solver_core.model.arrays import Ints
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import EXACT, Decisions, Goal, SolverError, confirm
from solver_core.resources.exact.objective import Objective
from solver_core.resources.exact.project_model import ProjectModel
from solver_core.resources.exact.supply_model import SupplyModel
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.schedules import own_schedules
from solver_core.resources.sequencing import sequence

POLL_SECONDS = 0.02
MOST_QUICK_TASKS = 70
"""Up to this many activities, stronger reasoning about resources costs more than it saves."""
MOST_TASKS = 2_500
"""Beyond this many activities in all types, CP-SAT takes gigabytes and gains nothing."""


def suits_cp_sat(compiled: CompiledInstance, best: Incumbent) -> bool:
    """Whether the model is small enough, or CP-SAT is the last hope of a plan."""
    return best.solution is None or own_schedules(compiled.project).does.size <= MOST_TASKS


class _Watcher(cp_model.CpSolverSolutionCallback):
    """Only takes notes: it runs on CP-SAT's threads, where an exception would end the process."""

    def __init__(
        self, supply: SupplyModel, project: ProjectModel, listener: Callable[[float, float], None]
    ) -> None:
        super().__init__()
        self._supply, self._project, self._listener = supply, project, listener
        self.found: list[tuple[float, Ints, tuple[Ints, Ints, Ints]]] = []
        self._units, self.bound_units = math.inf, 0.0

    def on_solution_callback(self) -> None:
        self._units = self.objective_value
        self.found = [(self._units, self._supply.read(self), self._project.read(self))]
        self._listener(self._units, self.bound_units)

    def on_bound(self, bound: float) -> None:
        self.bound_units = max(self.bound_units, bound)
        self._listener(self._units, self.bound_units)


def _new_solver(goal: Goal, counts_periods: bool, size: int) -> cp_model.CpSolver:
    """Set up to prove, since the heuristics are better at finding plans."""
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.catch_sigint_signal, parameters.num_workers = False, goal.threads
    parameters.max_time_in_seconds = max(goal.clock.remaining(), 0)
    if goal.threads == 2:
        parameters.subsolvers.extend(
            ["no_lp", "default_lp"] if counts_periods else ["max_lp", "no_lp"]
        )
        parameters.num_full_subsolvers = 2
    elif goal.threads == 1:
        # A finish is best refuted from below, period by period. A sum of costs needs the LP.
        parameters.use_objective_lb_search = counts_periods
        parameters.linearization_level = 0 if counts_periods else 2
    if size > MOST_QUICK_TASKS:
        parameters.use_overload_checker_in_cumulative = True
        parameters.use_timetable_edge_finding_in_cumulative = True
    return solver


def prove(compiled: CompiledInstance, goal: Goal, best: Incumbent, work: float = math.inf) -> None:
    """Run until time is up or the search ends, or until it pays to start from another's plan.

    `work` is in CP-SAT's own count, of which a unit takes a few seconds, so that the outcome on one
    thread does not depend on the machine's speed. Costs are rounded to a share of the best total.
    If that falls far, another run rounds finer.
    """
    goal.clock.check()
    began, start = monotonic(), best.solution
    to_beat = math.inf if start is None else start.total
    model, objective = cp_model.CpModel(), Objective()
    supply = SupplyModel(compiled, model, objective, goal.clock)
    project = ProjectModel(compiled, model, objective, supply, goal, to_beat)
    gap = max(goal.gap, EXACT)
    objective.install(model, to_beat, gap / 10)
    # From the third thread on CP-SAT searches locally, for which it needs a plan of its own.
    cutoff = to_beat * (1 - gap / 2) if goal.threads <= 2 else math.inf
    ceiling = objective.confine(model, best.bound, cutoff)
    if start is not None:
        project.hint(start)
    solver = _new_solver(goal, objective.rounding == 0, len(compiled.project.activities))
    solver.parameters.max_deterministic_time = work

    def stop_if_met(units: float, bound_units: float) -> None:
        total = min(best.total, objective.cost(units) + objective.rounding)
        if goal.is_met(total, max(best.bound, objective.cost(bound_units))):
            solver.stop_search()

    watcher = _Watcher(supply, project, stop_if_met)
    solver.best_bound_callback = watcher.on_bound

    def take_notes() -> None:
        nonlocal to_beat
        while watcher.found:
            units, core_times, (durations, modes, starts) = watcher.found.pop()
            decisions = Decisions(supply.service_times(core_times), durations, modes)
            found = sequence(compiled, decisions, goal.common, starts)
            confirm(found.total, objective.cost(units) + objective.rounding, best.bound)
            to_beat = min(to_beat, found.total)
            best.consider(found)
        best.raise_bound(min(objective.cost(watcher.bound_units), ceiling))

    def is_overtaken() -> bool:
        return best.total < to_beat and monotonic() - began > began - best.since

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model, watcher)
        try:
            while wait([running], POLL_SECONDS).not_done:
                take_notes()
                if goal.clock.expired() or is_overtaken():
                    break
        finally:
            while not running.done():  # a stop is lost if it comes before the search begins
                solver.stop_search()
                wait([running], POLL_SECONDS)
    status = running.result()
    if status == cp_model.MODEL_INVALID:
        raise SolverError(f"CP-SAT refused a model. {model.validate()}")
    watcher.on_bound(math.inf if status == cp_model.INFEASIBLE else solver.best_objective_bound)
    take_notes()
