"""The three methods, and the baseline that a plan is compared with."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from api_schemas.plan import PlanStatus
from solver_core.kernels.deadlines import costless_deadlines
from solver_core.network_engine import solve_on_network
from solver_core.problem import Problem
from solver_core.solution import EXACT, Goal, Outcome, Solution, cheapest, evaluate

BASELINE_SHARE = 1 / 3
"""The most of the time limit that the baseline may take."""

Engine = Callable[[Problem, Goal], Outcome]


class Answer(NamedTuple):
    status: PlanStatus
    outcome: Outcome
    baseline: "Answer | None" = None


def optimise(problem: Problem, goal: Goal) -> Outcome:
    if not problem.instance.resources:
        return solve_on_network(problem, goal)
    from solver_core.resources.engine import solve_with_resources  # OR-Tools is slow to load

    return solve_with_resources(problem, goal)


def answer(problem: Problem, goal: Goal, engine: Engine = optimise) -> Answer:
    options = problem.instance.options
    if options.method == "sequential":
        result = sequential(problem, goal, engine)
        return result._replace(baseline=result if options.baseline else None)
    baseline = None
    if options.baseline:
        # It goes first so that the joint plan can start from it, and so is never dearer.
        early = replace(
            goal,
            clock=goal.clock.share(BASELINE_SHARE),
            common=False,
            report=lambda total, _: goal.report(math.inf if goal.common else total, 0),
        )
        baseline = sequential(problem, early, engine)
        if baseline.status == "infeasible":
            return Answer("infeasible", baseline.outcome)
        if not goal.common:
            goal = replace(goal, start=cheapest(baseline.outcome.solution, goal.start))
    outcome = engine(problem, goal)
    return Answer(status_of(outcome, goal), outcome, baseline)


def status_of(outcome: Outcome, goal: Goal) -> PlanStatus:
    if outcome.solution is None:
        return "infeasible" if outcome.bound == math.inf else "unknown"
    return "optimal" if goal.is_met(outcome.total, outcome.bound) else "feasible"


def sequential(problem: Problem, goal: Goal, engine: Engine) -> Answer:
    """The schedule as if stock were free, then the cheapest stock that keeps to it."""
    # The second step is only defined once the first is exact, whatever gap is asked.
    first_goal = Goal(goal.clock.share(0.7), EXACT, threads=goal.threads)
    first = engine(without_material_costs(problem), first_goal)
    if first.solution is None:
        return Answer(status_of(first, first_goal), first)
    settled = status_of(first, first_goal) == "optimal"
    fixed = _with_schedule_of(problem, first.solution)
    goal = replace(goal, start=evaluate(fixed, first.solution.decisions, common=False))
    if not settled:
        report = goal.report
        goal = replace(goal, report=lambda total, _: report(total, first.bound))
    second = engine(fixed, goal)
    bound = second.bound if settled else first.bound
    outcome = Outcome(second.engine, second.solution, bound)
    return Answer(status_of(outcome, goal) if settled else "feasible", outcome)


def without_material_costs(problem: Problem) -> Problem:
    materials = problem.supply.materials.copy()
    materials["holding_cost"] = materials["order_cost"] = 0
    materials["most_review"] = materials["least_review"]
    return replace(problem, supply=problem.supply._replace(materials=materials))


def _with_schedule_of(problem: Problem, solution: Solution) -> Problem:
    project = problem.project
    durations, modes = solution.decisions.durations, solution.decisions.modes
    activities, types = project.activities.copy(), project.types.copy()
    activities["cost"] += activities["crash_cost"] * (activities["longest"] - durations)
    activities["shortest"] = activities["longest"] = durations
    activities["first_mode"], activities["end_mode"] = np.maximum(modes, 0), modes + 1
    types["deadline"] = costless_deadlines(project, solution.timing.finishes)
    return replace(problem, project=project._replace(activities=activities, types=types))
