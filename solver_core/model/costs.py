"""The cost formulas of docs/model.md."""

import math

from solver_core.compiler import inner, lean_kernel
from solver_core.model.arrays import Record, Records

ROUNDING = 1e-9
"""Keeps a product such as 0.1 × 30 from being rounded up to the next whole number."""


@inner
def safety_stock(material: Record, source: Record, net_lead_time: int) -> float:
    """z · sqrt(max(τ, 0)·σ² + μ²·σL²)"""
    from_demand = math.sqrt(max(net_lead_time, 0)) * material.demand_std
    from_lead_time = material.demand_mean * source.lead_time_std
    both = math.hypot(from_demand, from_lead_time) if from_lead_time > 0 else from_demand
    return float(material.safety_factor * both)


@inner
def cycle_stock_cost(material: Record, review: int) -> float:
    """h·μ·(R − 1)/2"""
    return float(material.holding_cost * material.demand_mean * (review - 1) / 2)


@inner
def ordering_cost(material: Record, source: Record, review: int) -> float:
    """order_cost·(1 − exp(−ν·R))/R: a review that finds no demand places no order."""
    return float(-source.order_cost * math.expm1(-material.order_rate * review) / review)


@inner
def purchasing_cost(material: Record, source: Record) -> float:
    """μ·extra_cost"""
    return float(material.demand_mean * source.extra_cost)


@inner
def lot_cost(material: Record, source: Record, review: int) -> float:
    """What buying from `source` every `review` periods costs, but for safety stock."""
    lots = cycle_stock_cost(material, review) + ordering_cost(material, source, review)
    return lots + purchasing_cost(material, source)


@inner
def ordered_early_by(material: Record, source: Record) -> int:
    """Periods by which an item that cannot be stocked must come early; 0 for others."""
    if material.stockable:
        return 0
    return math.ceil(float(material.safety_factor * source.lead_time_std) - ROUNDING)


@lean_kernel
def stockless_lead(material: Record, source: Record, review: int) -> int:
    """How long after its inputs a material can be promised without stock to cover demand."""
    return int(source.lead_time + review - 1 + ordered_early_by(material, source))


@inner
def cheapest_supply(material: Record, sources: Records, allowed: int) -> tuple[int, int, float]:
    """The cheapest source and review period, and the material's cost; infinite if none will do.

    `allowed` is the service time less the inbound time. Ties go to the shorter lead time.
    """
    chosen, least = material.first_source, math.inf
    best = sources[chosen].least_review
    for index in range(material.first_source, material.end_source):
        source = sources[index]
        for review in range(source.least_review, source.most_review + 1):
            if not material.stockable and stockless_lead(material, source, review) > allowed:
                break
            stock = safety_stock(material, source, source.lead_time + review - 1 - allowed)
            cost = material.holding_cost * stock + lot_cost(material, source, review)
            if cost < least or (cost == least and source.lead_time < sources[chosen].lead_time):
                chosen, best, least = index, review, cost
    return chosen, best, least


@lean_kernel
def usual_source(material: Record, sources: Records) -> int:
    """The source that common practice takes: the first of those with the least `extra_cost`."""
    usual = int(material.first_source)
    for index in range(material.first_source, material.end_source):
        if sources[index].extra_cost < sources[usual].extra_cost:
            usual = index
    return usual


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
    """Per period: what a type's projects pay for finishing then, tier by tier."""
    penalty = 0.0
    for index in range(project_type.first_tier, project_type.end_tier):
        tier = tiers[index]
        penalty += tier.penalty * max(0, min(finish, tier.end) - tier.begin)
    return float(project_type.rate * penalty)


@lean_kernel
def finish_cost(project_type: Record, tiers: Records, finish: int) -> float:
    """Per period: the indirect cost and the penalty. It does not look at the deadline."""
    indirect = float(project_type.rate * project_type.indirect_cost * finish)
    return indirect + penalty_cost(project_type, tiers, finish)
