"""From a checked instance to its plan."""

import math
from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from api_schemas.instance import Options, is_simulated
from api_schemas.plan.plan import Plan, SolveProgress
from api_schemas.validation.reading import CheckedInstance
from solver_core.checkpoints import Checkpoints
from solver_core.clock import Clock
from solver_core.explain.conflicts import explain_infeasibility
from solver_core.explain.plans import Found, gap_between, plan_of
from solver_core.explain.rows import SECONDS_PER_TASK
from solver_core.methods import Answer, answer, with_usual_sources
from solver_core.model.compiling import CompiledInstance, compile_instance
from solver_core.model.solution import Goal, Outcome, Solution
from solver_core.reliable.method import plan_reliably
from solver_core.simulation.policy import policy_of
from solver_core.simulation.verdicts import clock_before_simulating, judge_plan
from solver_core.warming import warm_up

CHECKPOINT = "checkpoint"
"""The `engine` of a plan that was handed over before its search ended."""


def solve(
    checked: CheckedInstance,
    *,
    should_stop: Callable[[], bool] | None = None,
    on_progress: Callable[[SolveProgress], None] | None = None,
    on_plan: Callable[[Plan], None] | None = None,
    threads: int = 1,
    neighbour: Plan | None = None,
) -> Plan:
    """The best plan found by the time limit, or by when `should_stop` first returns true.

    A long solve now and then gives `on_plan` its best plan so far, without a baseline. The method
    `reliable` also starts from a `neighbour`: the plan of an instance that is much like this one.
    """
    warm_up(checked.instance, threads=threads)  # before the clock starts
    began, instance = monotonic(), checked.instance
    progress = _Progress(on_progress)
    goal = goal_of(instance.options, should_stop, threads, progress)
    compiled = compile_instance(instance)
    goal = replace(goal, clock=goal.clock.leaving(compiled.project.does.size * SECONDS_PER_TASK))

    def hand_over(found: Found) -> None:
        assert on_plan is not None
        plan = plan_of(checked, compiled, found, began)
        on_plan(plan.model_copy(update={"engine": CHECKPOINT}))

    on_found = None if on_plan is None else hand_over
    if instance.options.method == "reliable":
        found = plan_reliably(compiled, goal, on_found, progress.simulated, neighbour)
    else:
        found = _plan_by_formulas(compiled, goal, on_found, progress)
    is_infeasible = found.answer.status == "infeasible"
    conflicts = explain_infeasibility(compiled, goal) if is_infeasible else []
    return plan_of(checked, compiled, found, began, conflicts)


def _plan_by_formulas(
    compiled: CompiledInstance,
    goal: Goal,
    on_found: Callable[[Found], None] | None,
    progress: "_Progress",
) -> Found:
    instance, clock = compiled.instance, goal.clock
    if on_found is not None:

        def hand_over(solution: Solution) -> None:
            on_found(Found(Answer("feasible", Outcome("", solution, max(progress.bound, 0)))))

        is_sequential = instance.options.method == "sequential"
        priced = with_usual_sources(compiled) if is_sequential else compiled
        goal = replace(goal, offer=Checkpoints(priced, goal.common, hand_over))
    if is_simulated(instance):
        goal = replace(goal, clock=clock_before_simulating(compiled, clock))
    result = answer(compiled, goal)
    if result.status != "infeasible":
        goal.report(result.outcome.total, result.outcome.bound)
    if (solution := result.outcome.solution) is None or not is_simulated(instance):
        return Found(result)
    plan, baseline = policy_of(compiled, solution), None
    if result.baseline is not None and (usual := result.baseline.outcome.solution) is not None:
        baseline = plan if usual is solution else policy_of(compiled, usual)
    return Found(
        result, judge_plan(compiled, plan, baseline, clock, goal.threads, progress.simulated)
    )


def goal_of(
    options: Options,
    should_stop: Callable[[], bool] | None,
    threads: int = 1,
    report: Callable[[float, float], None] = lambda total, bound: None,
) -> Goal:
    clock = Clock(monotonic() + options.time_limit, should_stop)
    return Goal(clock, options.gap, options.method == "common_schedule", threads, report)


class _Progress:
    """Passes on each improvement of the best total or the bound."""

    def __init__(self, listener: Callable[[SolveProgress], None] | None) -> None:
        self._listener = listener
        self._total, self.bound = math.inf, -math.inf

    def __call__(self, total: float, bound: float) -> None:
        if total >= self._total and bound <= self.bound:
            return
        self._total, self.bound = min(self._total, total), max(self.bound, bound)
        self._tell(None)

    def simulated(self, share: float) -> None:
        self._tell(share)

    def _tell(self, simulated_share: float | None) -> None:
        if self._listener is None:
            return
        progress = SolveProgress(simulated_share=simulated_share)
        if self._total < math.inf:
            progress.best_total = self._total
        if self.bound > -math.inf:  # `reliable` has none
            progress.lower_bound = min(self.bound, self._total)
            progress.gap = gap_between(self._total, self.bound) if self._total < math.inf else None
        self._listener(progress)
