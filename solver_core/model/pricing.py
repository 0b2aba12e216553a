"""What given decisions cost, worked out from the formulas alone."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import kernel, lean_kernel
from solver_core.model.arrays import Floats, Ints, Project, Supply
from solver_core.model.costs import (
    best_review,
    cycle_stock_cost,
    finish_cost,
    ordering_cost,
    penalty_cost,
    safety_stock,
)
from solver_core.network.supply import inbound_time, stockless_lead


class Stocking(NamedTuple):
    service_times: Ints
    replenishment_times: Ints
    reviews: Ints
    safety_stocks: Floats
    costs: Floats
    safety_cost: float
    cycle_cost: float
    ordering_cost: float
    is_allowed: bool


@kernel
def price_stock(supply: Supply, allowed: Ints) -> Stocking:
    """Stock for the shortest service times that cost no more than the `allowed` ones."""
    count = len(supply.materials)
    service, replenishment, reviews = np.empty((3, count), np.int64)
    stocks, costs = np.empty((2, count))
    safety = cycle = ordering = 0.0
    valid = True
    for index in supply.order:
        material = supply.materials[index]
        inbound = inbound_time(supply, material, service)
        replenishment[index] = inbound + material.lead_time
        time = max(min(allowed[index], material.max_service_time), material.min_service_time)
        review, costs[index] = best_review(material, replenishment[index] - time)
        time = min(time, inbound + stockless_lead(material, review))
        weight = material.holding_cost * material.safety_factor * material.demand_std
        if weight == 0 and material.stockable:
            time = 0
        service[index], reviews[index] = max(time, material.min_service_time), review
        stocks[index] = safety_stock(material, replenishment[index] + review - 1 - service[index])
        safety += material.holding_cost * stocks[index]
        cycle += cycle_stock_cost(material, review)
        ordering += ordering_cost(material, review)
        valid &= costs[index] < np.inf and service[index] <= material.max_service_time
    return Stocking(service, replenishment, reviews, stocks, costs, safety, cycle, ordering, valid)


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
