"""From a checked instance to its plan."""

import math
from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from api_schemas.collector import collector_paused
from api_schemas.faults import Notice
from api_schemas.instance import Options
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
        on_plan(_plan(checked, compiled, so_far, [], began))

    if on_plan is not None:
        usual = instance.options.method == "sequential"
        priced = with_usual_sources(compiled) if usual else compiled
        goal = replace(goal, offer=Checkpoints(priced, goal.common, hand_over))
    result = answer(compiled, goal)
    conflicts: list[Conflict] = []
    if result.status == "infeasible":
        conflicts = explain_infeasibility(compiled, goal)
    else:
        goal.report(result.outcome.total, result.outcome.bound)
    return _plan(checked, compiled, result, conflicts, began)


@collector_paused()
def _plan(
    checked: CheckedInstance,
    compiled: CompiledInstance,
    result: Answer,
    conflicts: list[Conflict],
    began: float,
) -> Plan:
    instance = checked.instance
    return Plan(
        **_findings(compiled, result),
        name=instance.name,
        currency=instance.currency,
        time_unit=instance.time_unit,
        status=result.status,
        method=instance.options.method,
        engine=result.outcome.engine,
        warnings=checked.warnings + _caveats(result),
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
        if self._listener is None:
            return
        progress = SolveProgress(lower_bound=min(self.bound, self._total))
        if self._total < math.inf:
            progress.best_total, progress.gap = self._total, gap_between(self._total, self.bound)
        self._listener(progress)


def _findings(compiled: CompiledInstance, result: Answer) -> Fields:
    solution, bound = result.outcome.solution, result.outcome.bound
    if solution is None:
        return {"lower_bound": bound if bound < math.inf else None}
    fields = {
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
    return fields


def _caveats(result: Answer) -> list[Notice]:
    if result.baseline is None or result.baseline.status in ("optimal", "infeasible"):
        return []
    detail = (
        "Time ran out before the sequential plan was proved, so the saving over it is missing or "
        "may be overstated. Raise `time_limit` to be sure."
    )
    return [Notice(code="baseline_unproved", detail=detail, pointers=["/options/time_limit"])]
