"""A plan of the method `reliable`, in the form in which plans are explained."""

import numpy as np

from api_schemas.instance import PERIODS_PER_YEAR
from api_schemas.plan.costs import Cost
from solver_core.compiler import kernel
from solver_core.model.arrays import Ints, Records, Supply
from solver_core.model.compiling import CompiledInstance, activity_of_needs
from solver_core.model.costs import cycle_stock_cost, lot_cost
from solver_core.model.pricing import STOCKING, Stocking, price_activities, price_finishes
from solver_core.model.solution import Solution
from solver_core.model.timing import MATERIAL, Precedences, earliest_starts, precedences
from solver_core.simulation.policy import Policy, inbound_times


def solution_of(compiled: CompiledInstance, policy: Policy) -> Solution:
    """The policy with its planned schedule, and with what the formulas make of its stock."""
    supply, project = compiled.supply, compiled.project
    rows, inbound = (
        np.zeros(len(supply.materials), STOCKING),
        inbound_times(supply, policy.service_times),
    )
    rows["service_time"], rows["base_stock"] = policy.service_times, policy.base_stocks
    rows["source"], rows["review_period"] = policy.sources, policy.review_periods
    rows["replenishment_time"] = inbound + supply.sources["lead_time"][policy.sources]
    covers = rows["replenishment_time"] + policy.review_periods - 1 - policy.service_times
    rows["safety_stock"] = (
        policy.base_stocks - supply.materials["demand_mean"] * covers.clip(min=0)
    ).clip(min=0)
    cycle_cost = _price(supply, rows)
    materials = float(rows["cost"].sum())
    stock = Stocking(rows, policy.service_times, materials - cycle_cost, cycle_cost, 0, 0, True)
    activity_costs, direct = price_activities(project, policy.durations, policy.modes)
    graph = _planned_graph(compiled, policy)
    timing = earliest_starts(graph)
    indirect, penalty = price_finishes(project, timing.finishes)
    total = materials + direct + indirect + penalty
    return Solution(
        total, policy.decisions, stock, activity_costs, direct, indirect, penalty, graph, timing
    )


def simulated_cost(compiled: CompiledInstance, solution: Solution, kinds: dict[str, float]) -> Cost:
    """Simulated costs as a plan's `cost`. Holding, less the formula's cycle stock, is safety."""
    others = {kind: cost for kind, cost in kinds.items() if kind != "holding"}
    total, cycle_stock = sum(kinds.values()), min(solution.stock.cycle_cost, kinds["holding"])
    return Cost(
        total=total,
        annual_total=total * PERIODS_PER_YEAR[compiled.instance.time_unit],
        cycle_stock=cycle_stock,
        safety_stock=kinds["holding"] - cycle_stock,
        **others,
    )


@kernel
def _price(supply: Supply, rows: Records) -> float:
    """Fill in each row's cost, and give the cost of all cycle stock."""
    cycle = 0.0
    for index in range(len(rows)):
        material, row = supply.materials[index], rows[index]
        lots = lot_cost(material, supply.sources[row.source], row.review_period)
        row.cost = material.holding_cost * row.safety_stock + lots
        cycle += cycle_stock_cost(material, row.review_period)
    return cycle


def _planned_graph(compiled: CompiledInstance, policy: Policy) -> Precedences:
    """A start that is planned later than it could be waits for its materials, which come then."""
    project = compiled.project
    graph = precedences(project, policy.service_times, policy.durations, False)
    graph = graph._replace(arcs=np.concatenate([graph.arcs, policy.handovers]))
    kinds, needs = project.needed.nonzero()
    materials = project.needs["material"][needs]
    turn = np.argsort(policy.service_times[materials], kind="stable")  # the slowest is named
    tasks: Ints = graph.task_of[kinds, activity_of_needs(project)[needs]][turn]
    starts = policy.starts.ravel()[tasks]
    later = starts > graph.tasks["release"][tasks]
    for name, values in (("release", starts), ("culprit", materials[turn])):
        graph.tasks[name][tasks[later]] = values[later]
    graph.tasks["cause"][tasks[later]] = MATERIAL
    return graph
