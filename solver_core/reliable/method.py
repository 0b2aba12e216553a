"""From an instance to the answer of the method `reliable`, and to the figures of its plan."""

import math
from collections.abc import Callable
from time import monotonic

from api_schemas.faults import InvalidInputError, Notice
from api_schemas.plan.costs import SIMULATED_COST_KINDS, Cost
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import Simulation
from api_schemas.validation.plans import read_simulation_request
from solver_core.clock import Clock
from solver_core.explain.comparison import compare, part_costs
from solver_core.explain.plans import Found
from solver_core.explain.rows import Fields, material_rows
from solver_core.methods import Answer, optimise, sequential, status_of
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Goal, Outcome, Solution
from solver_core.reliable.appraising import Appraisal
from solver_core.reliable.openings import OPENING_GAP, hurried
from solver_core.reliable.pricing import simulated_cost, solution_of
from solver_core.reliable.search import Search
from solver_core.simulation.policy import Policy, given_policy, policy_of
from solver_core.simulation.tally import costs_of
from solver_core.simulation.verdicts import Judgement, judge_plan
from solver_core.simulation.world import TooLargeError, World

ENGINE = "simulation_search"
# Shares of the time that is left when each begins:
SEARCHING, HURRYING, BASELINE = 0.85, 0.3, 0.1
GRACE_SECONDS = 1.5
"""A search that is told to stop takes this long at most to simulate its plan."""


def plan_reliably(
    compiled: CompiledInstance,
    goal: Goal,
    on_found: Callable[[Found], None] | None = None,
    on_simulated: Callable[[float], None] = lambda share: None,
    neighbour: Plan | None = None,
) -> Found:
    """The best plan by the time limit. `on_found` gets each better one that keeps the promises.

    A `neighbour`, the plan of an instance that is much like this one, is one more place to start.
    """
    clock = goal.clock.share(SEARCHING)
    first = Goal(clock.share(HURRYING), OPENING_GAP)
    fastest = optimise(hurried(compiled), first)
    if fastest.solution is None:
        return _without_plan(Answer(status_of(fastest, first), fastest), [])
    was_cut_short, baseline = first.clock.expired(), None
    if compiled.instance.options.baseline:
        baseline = sequential(compiled, Goal(clock.share(BASELINE), goal.gap), optimise)

    def improved(appraisal: Appraisal) -> None:
        goal.report(appraisal.score.cost, -math.inf)
        if on_found is not None:
            on_found(_found(world, appraisal, None, Judgement([])))

    try:
        world = World(compiled)
        search = Search(world, goal.threads, improved)
        search.run(fastest.solution, _policy_like(compiled, neighbour), clock)
    except TooLargeError as error:
        detail = f"This is too large to simulate, so use the method `joint`. {error}"
        notice = Notice(code="not_simulated", detail=detail, pointers=["/options/method"])
        return _without_plan(Answer("unknown", Outcome(ENGINE, None, 0)), [notice])
    if search.best is None:
        return _without_plan(Answer("unknown", Outcome(ENGINE, None, 0)), [_CUT_SHORT])
    clock = goal.clock
    if clock.expired():
        clock = Clock(min(clock.ends_at, monotonic() + GRACE_SECONDS))
    usual = None if baseline is None else baseline.outcome.solution
    rival = None if usual is None else policy_of(compiled, usual)
    judgement = judge_plan(compiled, search.best.policy, rival, clock, goal.threads, on_simulated)
    if was_cut_short or search.was_cut_short:
        judgement = judgement._replace(warnings=[*judgement.warnings, _CUT_SHORT])
    return _found(world, search.best, baseline, judgement)


_CUT_SHORT = Notice(
    code="search_cut_short",
    detail="The search was stopped, or time ran out, while it was still gaining. A longer "
    "`time_limit` may give a cheaper plan, and another run may give another.",
    pointers=["/options/time_limit"],
)


def _without_plan(answer: Answer, warnings: list[Notice]) -> Found:
    return Found(answer, Judgement(warnings), {"lower_bound": None})


def _policy_like(compiled: CompiledInstance, plan: Plan | None) -> Policy | None:
    """The plan's decisions, if they can be made in this instance too."""
    if plan is None:
        return None
    try:
        request = read_simulation_request({"instance": compiled.instance, "plan": plan})
        return given_policy(compiled, request.decisions)
    except InvalidInputError:
        return None


def _found(world: World, best: Appraisal, baseline: Answer | None, judgement: Judgement) -> Found:
    """Without a simulation of its own, a plan's cost is the one that the search last saw."""
    compiled, own = world.compiled, judgement.simulation
    solution = solution_of(compiled, best.policy)
    fields: Fields = {"lower_bound": None, "gap": None, "baseline": None}
    if own is None:
        fields["cost"] = simulated_cost(
            compiled, solution, costs_of(world, best.policy, best.tally)
        )
    else:
        fields["cost"] = _cost(compiled, solution, own)
        costs = part_costs(compiled, solution, own)["material"].tolist()
        rows = zip(material_rows(compiled, solution), costs, strict=True)
        fields["materials"] = [row | {"cost": cost} for row, cost in rows]
        if baseline is not None and (usual := baseline.outcome.solution) and judgement.baseline:
            theirs = judgement.baseline["simulation"]
            compared = compare(compiled, baseline.status, usual, solution, (theirs, own))
            fields["baseline"] = (
                compared | judgement.baseline | {"cost": _cost(compiled, usual, theirs)}
            )
    return Found(Answer("feasible", Outcome(ENGINE, solution, 0), baseline), judgement, fields)


def _cost(compiled: CompiledInstance, solution: Solution, simulation: Simulation) -> Cost:
    kinds = {kind: getattr(simulation.cost, kind) for kind in SIMULATED_COST_KINDS}
    return simulated_cost(compiled, solution, kinds)
