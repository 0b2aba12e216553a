"""Materials as points and spans: one point for when the inputs are in, one for the promise."""

import numpy as np

from solver_core.compiler import inner, kernel
from solver_core.model.arrays import NEVER, Floats, Ints, Record, Supply
from solver_core.model.costs import (
    best_review,
    lot_cost,
    ordered_early_by,
    safety_stock,
)
from solver_core.network.builder import Builder, add_gap, add_point, add_span
from solver_core.network.minplus import fill
from solver_core.network.time_network import ROOT, TABLE


@inner
def inbound_time(supply: Supply, material: Record, service_times: Ints) -> int:
    inbound = int(material.inbound_service_time)
    for place in range(material.first_input, material.end_input):
        part = supply.inputs[place]
        inbound = max(inbound, service_times[part.material] + part.transit_time)
    return inbound


@inner
def stockless_lead(material: Record, review: int) -> int:
    """How long after its inputs a material can be promised without stock to cover demand."""
    return int(material.lead_time + review - 1 + ordered_early_by(material))


@kernel
def longest_useful_service(supply: Supply) -> tuple[Ints, Ints]:
    """Inbound and service times when no material covers demand from stock unless it must."""
    inbound, service = np.empty((2, len(supply.materials)), np.int64)
    for index in supply.order:
        material = supply.materials[index]
        inbound[index] = inbound_time(supply, material, service)
        useful = inbound[index] + stockless_lead(material, material.most_review)
        service[index] = max(material.min_service_time, min(useful, material.max_service_time))
    return inbound, service


@inner
def lot_table_size(supply: Supply, latest_inbound: Ints) -> int:
    size = 0
    for index in range(len(supply.materials)):
        material = supply.materials[index]
        if material.least_review < material.most_review:
            size += latest_inbound[index] + stockless_lead(material, material.most_review) + 1
    return size


@inner
def _price_lots(material: Record, table: Floats, uncovered: int, cheapest: float) -> None:
    """What `best_review` costs above `cheapest`, for `uncovered` and each longer time."""
    fill(table, np.inf)
    for review in range(material.least_review, material.most_review + 1):
        lots = lot_cost(material, review)
        allowed = len(table) if material.stockable else material.most_review - review + 1
        for short in range(allowed):
            safety = material.holding_cost * safety_stock(material, uncovered + short + review - 1)
            table[short] = min(table[short], max(safety + lots - cheapest, 0.0))


@inner
def _add_stock(builder: Builder, material: Record, inbound: int, latest_inbound: int) -> None:
    free = stockless_lead(material, material.most_review)
    least = -NEVER if material.stockable else stockless_lead(material, material.least_review)
    cheapest = best_review(material, material.lead_time - free)[1]
    builder.used[0].constant += cheapest
    slope = material.holding_cost * material.safety_factor * material.demand_std
    if material.least_review < material.most_review:
        least = max(least, -latest_inbound)
        span = builder.spans[add_span(builder, TABLE, inbound, inbound + 1, least, free)]
        table = builder.tables[span.table : span.table + free - least + 1]
        _price_lots(material, table, material.lead_time - free, cheapest)
    elif not material.stockable:
        add_gap(builder, inbound, inbound + 1, free)
    elif slope > 0:
        span = builder.spans[add_span(builder, ROOT, inbound, inbound + 1, least, free)]
        ratio = material.demand_mean * material.lead_time_std / material.demand_std
        span.slope, span.floor = slope, min(ratio, 1e50) ** 2


@kernel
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
        _add_stock(builder, material, inbound, latest_inbound[index])
    return service_points
