"""From a checked instance to its plan."""

import math
from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from api_schemas.collector import collector_paused
from api_schemas.faults import Notice
from api_schemas.instance import Options, is_simulated
from api_schemas.plan.plan import Conflict, Plan, SolveProgress
from api_schemas.validation.reading import CheckedInstance
from solver_core.checkpoints import Checkpoints
from solver_core.clock import Clock
from solver_core.explain.comparison import compare
from solver_core.explain.conflicts import explain_infeasibility
from solver_core.explain.rows import Fields, activity_rows, cost_of, material_rows, schedule_rows
from solver_core.methods import Answer, answer, with_usual_sources
from solver_core.model.compiling import CompiledInstance, compile_instance
from solver_core.model.solution import Goal, Outcome, Solution
from solver_core.resources.usage import resource_rows
from solver_core.simulation.policy import policy_of
from solver_core.simulation.verdicts import Judgement, clock_before_simulating, judge_plan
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
) -> Plan:
    """The best plan found by the time limit, or by when `should_stop` first returns true.

    A long solve now and then gives `on_plan` its best plan so far, without a baseline.
    """
    warm_up()  # before the clock starts
    began, instance = monotonic(), checked.instance
    progress = _Progress(on_progress)
    goal = goal_of(instance.options, should_stop, threads, progress)
    compiled = compile_instance(instance)

    def hand_over(solution: Solution) -> None:
        assert on_plan is not None
        so_far = Answer("feasible", Outcome(CHECKPOINT, solution, max(progress.bound, 0)))
        on_plan(_plan(checked, compiled, so_far, Judgement([]), [], began))

    if on_plan is not None:
        usual = instance.options.method == "sequential"
        priced = with_usual_sources(compiled) if usual else compiled
        goal = replace(goal, offer=Checkpoints(priced, goal.common, hand_over))
    clock = goal.clock
    if is_simulated(instance):
        goal = replace(goal, clock=clock_before_simulating(compiled, clock))
    result = answer(compiled, goal)
    conflicts: list[Conflict] = []
    if result.status == "infeasible":
        conflicts = explain_infeasibility(compiled, goal)
    else:
        goal.report(result.outcome.total, result.outcome.bound)
    judgement = Judgement([])
    if is_simulated(instance):
        judgement = judge_answer(compiled, result, clock, threads, progress.simulated)
    return _plan(checked, compiled, result, judgement, conflicts, began)


def judge_answer(
    compiled: CompiledInstance,
    result: Answer,
    clock: Clock,
    threads: int = 1,
    report: Callable[[float], None] = lambda share: None,
) -> Judgement:
    """Simulate the answer's plan and its baseline, if it has them."""
    if (solution := result.outcome.solution) is None:
        return Judgement([])
    plan, baseline = policy_of(compiled, solution), None
    if result.baseline is not None and (usual := result.baseline.outcome.solution) is not None:
        baseline = plan if usual is solution else policy_of(compiled, usual)
    return judge_plan(compiled, plan, baseline, clock, threads, report)


@collector_paused()
def _plan(
    checked: CheckedInstance,
    compiled: CompiledInstance,
    result: Answer,
    judgement: Judgement,
    conflicts: list[Conflict],
    began: float,
) -> Plan:
    instance = checked.instance
    return Plan(
        **_findings(compiled, result, judgement),
        simulation=judgement.simulation,
        current=judgement.current,
        name=instance.name,
        currency=instance.currency,
        time_unit=instance.time_unit,
        status=result.status,
        method=instance.options.method,
        engine=result.outcome.engine,
        warnings=checked.warnings + _caveats(result) + judgement.warnings,
        conflicts=conflicts,
        metadata=instance.metadata,
        solve_seconds=monotonic() - began,
    )


def goal_of(
    options: Options,
    should_stop: Callable[[], bool] | None,
    threads: int = 1,
    report: Callable[[float, float], None] = lambda total, bound: None,
) -> Goal:
    clock = Clock(monotonic() + options.time_limit, should_stop)
    return Goal(clock, options.gap, options.method == "common_schedule", threads, report)


def gap_between(total: float, bound: float) -> float:
    return max(0.0, (total - bound) / total) if total else 0.0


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
        bound = min(self.bound, self._total)
        progress = SolveProgress(lower_bound=bound, simulated_share=simulated_share)
        if self._total < math.inf:
            progress.best_total, progress.gap = self._total, gap_between(self._total, self.bound)
        self._listener(progress)


def _findings(compiled: CompiledInstance, result: Answer, judgement: Judgement) -> Fields:
    solution, bound = result.outcome.solution, result.outcome.bound
    if solution is None:
        return {"lower_bound": bound if bound < math.inf else None}
    fields: Fields = {
        "lower_bound": min(bound, solution.total),
        "gap": gap_between(solution.total, bound),
        "cost": cost_of(compiled, solution),
        "materials": material_rows(compiled, solution),
        "activities": activity_rows(compiled, solution),
        "schedules": schedule_rows(compiled, solution),
        "resources": resource_rows(compiled, solution),
    }
    baseline = result.baseline
    if baseline is not None and baseline.outcome.solution is not None:
        fields["baseline"] = compare(compiled, baseline.status, baseline.outcome.solution, solution)
        fields["baseline"] |= judgement.baseline or {}
    return fields


def _caveats(result: Answer) -> list[Notice]:
    if result.baseline is None or result.baseline.status in ("optimal", "infeasible"):
        return []
    detail = (
        "Time ran out before the sequential plan was proved, so the saving over it is missing or "
        "may be overstated. Raise `time_limit` to be sure."
    )
    return [Notice(code="baseline_unproved", detail=detail, pointers=["/options/time_limit"])]
