"""The three methods, and the baseline that a plan is compared with."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event
from typing import NamedTuple

import numpy as np

from api_schemas.plan.plan import PlanStatus
from solver_core.clock import Clock
from solver_core.model.compiling import CompiledInstance
from solver_core.model.costs import usual_source
from solver_core.model.deadlines import costless_deadlines
from solver_core.model.solution import EXACT, Goal, Outcome, Solution, cheapest, evaluate
from solver_core.search.engine import solve_on_network

BASELINE_SHARE = 1 / 3
"""The most of the time limit that the baseline may take when it goes first."""
WORTH_A_THREAD = 50
"""With fewer materials and activities, the baseline is done before a thread pays off."""

Engine = Callable[[CompiledInstance, Goal], Outcome]


class Answer(NamedTuple):
    """What a method found, and the sequential method's answer if it was asked for."""

    status: PlanStatus
    outcome: Outcome
    baseline: "Answer | None" = None


def optimise(compiled: CompiledInstance, goal: Goal) -> Outcome:
    """The least total cost, by whichever engine the instance needs."""
    if not (compiled.instance.resources and compiled.instance.activities):
        return solve_on_network(compiled, goal)
    from solver_core.resources.engine import solve_with_resources  # OR-Tools is slow to load

    return solve_with_resources(compiled, goal)


def answer(compiled: CompiledInstance, goal: Goal, engine: Engine = optimise) -> Answer:
    """The plan by the instance's method, with its baseline if one is asked for."""
    options = compiled.instance.options
    if options.method == "sequential":
        result = sequential(compiled, goal, engine)
        return result._replace(baseline=result if options.baseline else None)
    if not options.baseline or not (compiled.instance.activities or compiled.has_source_choice):
        outcome = engine(compiled, goal)
        result = Answer(status_of(outcome, goal), outcome)
        # With no schedule or source to fix first, the sequential plan is this one.
        return result._replace(baseline=result if options.baseline else None)
    baseline, outcome = _baseline_and_plan(compiled, goal, engine)
    if not goal.common:
        outcome = outcome._replace(solution=cheapest(outcome.solution, baseline.outcome.solution))
    return Answer(status_of(outcome, goal), outcome, baseline)


def _baseline_and_plan(
    compiled: CompiledInstance, goal: Goal, engine: Engine
) -> tuple[Answer, Outcome]:
    """Only CP-SAT starts from the baseline, so other plans do not depend on the threads."""
    instance = compiled.instance
    aside = Goal(goal.clock, goal.gap)
    rows = len(instance.materials) + len(instance.activities)
    if goal.threads > 1 and rows >= WORTH_A_THREAD and not instance.resources:
        abandoned = Event()
        clock = Clock(goal.clock.ends_at, lambda: abandoned.is_set() or goal.clock.expired())
        with ThreadPoolExecutor(1) as pool:
            pending = pool.submit(sequential, compiled, replace(aside, clock=clock), engine)
            try:
                outcome = engine(compiled, goal)
                return pending.result(), outcome
            finally:
                abandoned.set()
    aside = replace(aside, clock=goal.clock.share(BASELINE_SHARE), threads=goal.threads)
    if not goal.common:
        aside = replace(aside, offer=goal.offer)
    baseline = sequential(compiled, aside, engine)
    if baseline.status == "infeasible" and not compiled.has_source_choice:
        return baseline, baseline.outcome
    if not goal.common:
        goal.report(baseline.outcome.total, 0)
        if instance.resources:
            goal = replace(goal, start=baseline.outcome.solution)
    return baseline, engine(compiled, goal)


def status_of(outcome: Outcome, goal: Goal) -> PlanStatus:
    """What an outcome has proved."""
    if outcome.solution is None:
        return "infeasible" if outcome.bound == math.inf else "unknown"
    return "optimal" if goal.is_met(outcome.total, outcome.bound) else "feasible"


def sequential(compiled: CompiledInstance, goal: Goal, engine: Engine) -> Answer:
    """The usual sources, the schedule as if stock were free, then the stock that keeps to it."""
    compiled = with_usual_sources(compiled)
    # The second step is only defined once the first is exact, whatever gap is asked.
    first_goal = Goal(goal.clock.share(0.7), EXACT, threads=goal.threads, offer=goal.offer)
    # Always the same engine, as another might settle a tie for other durations.
    first = optimise(without_material_costs(compiled), first_goal)
    if first.solution is None:
        return Answer(status_of(first, first_goal), first)
    settled = status_of(first, first_goal) == "optimal"
    fixed = _with_schedule_of(compiled, first.solution)
    goal = replace(goal, start=evaluate(fixed, first.solution.decisions, common=False))
    if not settled:
        report = goal.report
        goal = replace(goal, report=lambda total, _: report(total, first.bound))
    second = engine(fixed, goal)
    bound = second.bound if settled else first.bound
    outcome = Outcome(second.engine, second.solution, bound)
    return Answer(status_of(outcome, goal) if settled else "feasible", outcome)


def with_usual_sources(compiled: CompiledInstance) -> CompiledInstance:
    """Each material with just the source that common practice takes."""
    if not compiled.has_source_choice:
        return compiled
    materials = compiled.supply.materials.copy()
    usual = np.array([usual_source(material, compiled.supply.sources) for material in materials])
    materials["first_source"], materials["end_source"] = usual, usual + 1
    return replace(compiled, supply=compiled.supply._replace(materials=materials))


def without_material_costs(compiled: CompiledInstance) -> CompiledInstance:
    """The same limits, with materials that cost nothing to hold, order or buy."""
    materials, sources = compiled.supply.materials.copy(), compiled.supply.sources.copy()
    materials["holding_cost"] = sources["order_cost"] = sources["extra_cost"] = 0
    sources["most_review"] = sources["least_review"]
    return replace(compiled, supply=compiled.supply._replace(materials=materials, sources=sources))


def _with_schedule_of(compiled: CompiledInstance, solution: Solution) -> CompiledInstance:
    project = compiled.project
    durations, modes = solution.decisions.durations, solution.decisions.modes
    activities, types = project.activities.copy(), project.types.copy()
    activities["cost"] += activities["crash_cost"] * (activities["longest"] - durations)
    activities["shortest"] = activities["longest"] = durations
    activities["first_mode"], activities["end_mode"] = np.maximum(modes, 0), modes + 1
    types["deadline"] = costless_deadlines(project, solution.timing.finishes)
    return replace(compiled, project=project._replace(activities=activities, types=types))
