"""What given decisions cost, worked out from the formulas alone."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel, lean_kernel
from solver_core.model.arrays import Floats, Ints, Project, Record, Records, Supply, record
from solver_core.model.costs import (
    cheapest_supply,
    cycle_stock_cost,
    finish_cost,
    ordering_cost,
    penalty_cost,
    purchasing_cost,
    safety_stock,
    stockless_lead,
)

STOCKING = record(
    service_time=int,
    replenishment_time=int,
    source=int,  # into all the sources
    review_period=int,
    safety_stock=float,
    base_stock=float,
    cost=float,
)


class Stocking(NamedTuple):
    """How each material is stocked, and the costs of all of them by kind."""

    materials: Records
    service_times: Ints
    safety_cost: float
    cycle_cost: float
    ordering_cost: float
    purchasing_cost: float
    is_allowed: bool


@inner
def inbound_time(supply: Supply, material: Record, service_times: Ints) -> int:
    """When a material's inputs are all there, counted from an order."""
    inbound = int(material.inbound_service_time)
    for place in range(material.first_input, material.end_input):
        line = supply.inputs[place]
        inbound = max(inbound, service_times[line.material] + line.transit_time)
    return inbound


@kernel
def price_stock(supply: Supply, allowed: Ints) -> Stocking:
    """Stock for the shortest service times that cost no more than the `allowed` ones."""
    rows = np.empty(len(supply.materials), STOCKING)
    service = np.empty(len(rows), np.int64)
    safety = cycle = ordering = purchasing = 0.0
    valid = True
    for index in supply.order:
        material, row = supply.materials[index], rows[index]
        inbound = inbound_time(supply, material, service)
        time = max(min(allowed[index], material.max_service_time), material.min_service_time)
        row.source, review, row.cost = cheapest_supply(material, supply.sources, time - inbound)
        source = supply.sources[row.source]
        time = min(time, inbound + stockless_lead(material, source, review))
        weight = material.holding_cost * material.safety_factor * material.demand_std
        if weight == 0 and material.stockable:
            time = 0
        row.service_time = service[index] = max(time, material.min_service_time)
        row.replenishment_time, row.review_period = inbound + source.lead_time, review
        net_lead_time = row.replenishment_time + review - 1 - row.service_time
        row.safety_stock = safety_stock(material, source, net_lead_time)
        row.base_stock = max(0.0, material.demand_mean * net_lead_time + row.safety_stock)
        safety += material.holding_cost * row.safety_stock
        cycle += cycle_stock_cost(material, review)
        ordering += ordering_cost(material, source, review)
        purchasing += purchasing_cost(material, source)
        valid &= row.cost < np.inf and row.service_time <= material.max_service_time
    return Stocking(rows, service, safety, cycle, ordering, purchasing, valid)


@kernel
def price_activities(project: Project, durations: Ints, modes: Ints) -> tuple[Floats, float]:
    """Each activity's cost per period, infinite if it cannot be done so, and their sum."""
    costs = np.full(len(durations), np.inf)
    total = 0.0
    for index in range(len(costs)):
        activity, duration, mode = project.activities[index], durations[index], modes[index]
        if activity.first_mode <= mode < activity.end_mode:
            if project.modes[mode].duration == duration:
                costs[index] = activity.rate * project.modes[mode].cost
        elif activity.first_mode == activity.end_mode:
            saved = activity.longest - duration
            if 0 <= saved <= activity.longest - activity.shortest:
                costs[index] = activity.rate * (activity.cost + activity.crash_cost * saved)
        total += costs[index]
    return costs, total


@lean_kernel
def cheapest_finish(project: Project, costs: Floats, earliest: int) -> tuple[int, float]:
    """The best finish for all types and its cost, given the other costs from `earliest` on."""
    best, least = earliest, np.inf
    for finish in range(earliest, earliest + len(costs)):
        cost = costs[finish - earliest]
        for index in range(len(project.types)):
            project_type = project.types[index]
            late = finish > project_type.deadline
            cost += np.inf if late else finish_cost(project_type, project.tiers, finish)
        if cost < least:
            best, least = finish, cost
    return best, least


@kernel
def price_finishes(project: Project, finishes: Ints) -> tuple[float, float]:
    """The indirect cost and the penalty, which is infinite past a deadline."""
    indirect = penalty = 0.0
    for index in range(len(finishes)):
        project_type, finish = project.types[index], finishes[index]
        indirect += project_type.rate * project_type.indirect_cost * finish
        penalty += penalty_cost(project_type, project.tiers, finish)
        if finish > project_type.deadline:
            penalty = np.inf
    return indirect, penalty
