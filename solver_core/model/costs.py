"""The cost formulas of docs/model.md."""

import math

from solver_core.compiler import inner, lean_kernel
from solver_core.model.arrays import Record, Records

ROUNDING = 1e-9
"""Keeps a product such as 0.1 × 30 from being rounded up to the next whole number."""


@inner
def safety_stock(material: Record, net_lead_time: int) -> float:
    """z · sqrt(max(τ, 0)·σ² + μ²·σL²)"""
    from_demand = math.sqrt(max(net_lead_time, 0)) * material.demand_std
    from_lead_time = material.demand_mean * material.lead_time_std
    both = math.hypot(from_demand, from_lead_time) if from_lead_time > 0 else from_demand
    return float(material.safety_factor * both)


@inner
def cycle_stock_cost(material: Record, review: int) -> float:
    return float(material.holding_cost * material.demand_mean * (review - 1) / 2)


@inner
def ordering_cost(material: Record, review: int) -> float:
    return float(-material.order_cost * math.expm1(-material.order_rate * review) / review)


@inner
def lot_cost(material: Record, review: int) -> float:
    """What ordering every `review` periods costs, in cycle stock and in orders."""
    return cycle_stock_cost(material, review) + ordering_cost(material, review)


@lean_kernel
def ordered_early_by(material: Record) -> int:
    """Periods by which an item that cannot be stocked must come early; 0 for others."""
    if material.stockable:
        return 0
    return math.ceil(float(material.safety_factor * material.lead_time_std) - ROUNDING)


@inner
def best_review(material: Record, uncovered: int) -> tuple[int, float]:
    """The cheapest review period and the material's cost with it; infinite if none is allowed.

    `uncovered` is the replenishment time less the service time.
    """
    best, least = material.least_review, math.inf
    for review in range(material.least_review, material.most_review + 1):
        net_lead_time = uncovered + review - 1
        if not material.stockable and net_lead_time > -ordered_early_by(material):
            break
        safety = material.holding_cost * safety_stock(material, net_lead_time)
        cost = safety + lot_cost(material, review)
        if cost < least:
            best, least = review, cost
    return best, least


@inner
def cheapest_mode(
    activity: Record, modes: Records, most: int, exact: bool
) -> tuple[int, int, float]:
    """Duration, mode and cost per project of the cheapest way within `most` periods.

    With `exact` it must take just that long. Ties go to the longer. The mode is −1 if the
    activity has none, and the cost is infinite if there is no way.
    """
    if activity.first_mode == activity.end_mode:
        duration = min(most, activity.longest)
        return duration, -1, activity.cost + activity.crash_cost * (activity.longest - duration)
    duration, chosen, least = most, -1, math.inf
    for index in range(activity.first_mode, activity.end_mode):
        mode = modes[index]
        fits = mode.duration == most if exact else mode.duration <= most
        if fits and (mode.cost < least or (mode.cost == least and mode.duration > duration)):
            duration, chosen, least = mode.duration, index, mode.cost
    return duration, chosen, least


@inner
def penalty_cost(project_type: Record, tiers: Records, finish: int) -> float:
    penalty = 0.0
    for index in range(project_type.first_tier, project_type.end_tier):
        tier = tiers[index]
        penalty += tier.penalty * max(0, min(finish, tier.end) - tier.begin)
    return float(project_type.rate * penalty)


@lean_kernel
def finish_cost(project_type: Record, tiers: Records, finish: int) -> float:
    indirect = float(project_type.rate * project_type.indirect_cost * finish)
    return indirect + penalty_cost(project_type, tiers, finish)
