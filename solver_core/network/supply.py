"""Materials as points and spans: one point for when the inputs are in, one for the promise."""

import numpy as np

from solver_core.compiler import allocating_inner, inner, kernel
from solver_core.model.arrays import NEVER, Floats, Ints, Record, Supply
from solver_core.model.costs import cheapest_supply, lot_cost, safety_stock, stockless_lead
from solver_core.model.pricing import inbound_time
from solver_core.network.builder import Builder, add_gap, add_point, add_span
from solver_core.network.minplus import fill
from solver_core.network.time_network import ROOT, TABLE


@inner
def _stockless_leads(supply: Supply, material: Record) -> tuple[int, int]:
    """The shortest and the longest of a material's stockless leads."""
    shortest, longest = NEVER, 0
    for index in range(material.first_source, material.end_source):
        source = supply.sources[index]
        shortest = min(shortest, stockless_lead(material, source, source.least_review))
        longest = max(longest, stockless_lead(material, source, source.most_review))
    return shortest, longest


@inner
def _has_choice(supply: Supply, material: Record) -> bool:
    """Whether the plan chooses its source or its review period, so that its cost is a table."""
    first = supply.sources[material.first_source]
    several = material.end_source - material.first_source > 1
    return bool(several or first.least_review < first.most_review)


@kernel
def longest_useful_service(supply: Supply) -> tuple[Ints, Ints]:
    """Inbound and service times when no material covers demand from stock unless it must."""
    inbound, service = np.empty((2, len(supply.materials)), np.int64)
    for index in supply.order:
        material = supply.materials[index]
        inbound[index] = inbound_time(supply, material, service)
        useful = inbound[index] + _stockless_leads(supply, material)[1]
        service[index] = max(material.min_service_time, min(useful, material.max_service_time))
    return inbound, service


@inner
def choice_table_size(supply: Supply, latest_inbound: Ints) -> int:
    """Room for the cost tables of all materials that have one."""
    size = 0
    for index in range(len(supply.materials)):
        material = supply.materials[index]
        if _has_choice(supply, material):
            size += latest_inbound[index] + _stockless_leads(supply, material)[1] + 1
    return size


@inner
def _price_choices(
    supply: Supply, material: Record, table: Floats, free: int, cheapest: float
) -> None:
    """What `cheapest_supply` costs above `cheapest`, for `free` and each shorter time allowed."""
    fill(table, np.inf)
    for index in range(material.first_source, material.end_source):
        source = supply.sources[index]
        for review in range(source.least_review, source.most_review + 1):
            lots, net_lead_time = lot_cost(material, source, review), source.lead_time + review - 1
            spare = free - stockless_lead(material, source, review)
            for short in range(len(table) if material.stockable else spare + 1):
                stock = safety_stock(material, source, net_lead_time - free + short)
                cost = material.holding_cost * stock + lots
                table[short] = min(table[short], max(cost - cheapest, 0.0))


@inner
def _add_stock(
    builder: Builder, supply: Supply, material: Record, inbound: int, latest_inbound: int
) -> None:
    shortest, free = _stockless_leads(supply, material)
    least = -NEVER if material.stockable else shortest
    cheapest = cheapest_supply(material, supply.sources, free)[2]
    builder.used[0].constant += cheapest
    slope = material.holding_cost * material.safety_factor * material.demand_std
    if _has_choice(supply, material):
        least = max(least, -latest_inbound)
        span = builder.spans[add_span(builder, TABLE, inbound, inbound + 1, least, free)]
        table = builder.tables[span.table : span.table + free - least + 1]
        _price_choices(supply, material, table, free, cheapest)
    elif not material.stockable:
        add_gap(builder, inbound, inbound + 1, free)
    elif slope > 0:
        span = builder.spans[add_span(builder, ROOT, inbound, inbound + 1, least, free)]
        deviation = supply.sources[material.first_source].lead_time_std
        ratio = material.demand_mean * deviation / material.demand_std
        span.slope, span.floor = slope, min(ratio, 1e50) ** 2


@allocating_inner
def add_supply(builder: Builder, supply: Supply, latest_inbound: Ints, horizon: int) -> Ints:
    """Returns each material's service point."""
    service_points = np.empty(len(supply.materials), np.int64)
    for index in supply.order:
        material = supply.materials[index]
        inbound = add_point(builder, material.inbound_service_time, horizon, False)
        latest = min(material.max_service_time, horizon)
        service_points[index] = add_point(builder, material.min_service_time, latest, False)
        for place in range(material.first_input, material.end_input):
            part = supply.inputs[place]
            add_gap(builder, service_points[part.material], inbound, part.transit_time)
        _add_stock(builder, supply, material, inbound, latest_inbound[index])
    return service_points
