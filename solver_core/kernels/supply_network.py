"""Materials as points and spans: one point for when the inputs are in, one for the promise."""

import numpy as np

from solver_core.kernels.compiler import inner, kernel
from solver_core.kernels.costs import best_review, ordered_early_by
from solver_core.kernels.drafting import Draft, add_point, add_span
from solver_core.kernels.network import GAP, ROOT, TABLE
from solver_core.kernels.records import NEVER, Ints, Record, Supply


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
def _add_stock(draft: Draft, material: Record, inbound: int, latest_inbound: int) -> None:
    free = stockless_lead(material, material.most_review)
    least = -NEVER if material.stockable else stockless_lead(material, material.least_review)
    cheapest = best_review(material, material.lead_time - free)[1]
    draft.used[0].constant += cheapest
    weight = material.holding_cost * material.safety_factor
    if material.least_review < material.most_review:
        least = max(least, -latest_inbound)
        span = draft.spans[add_span(draft, TABLE, inbound, inbound + 1, least, free)]
        for short in range(free - least + 1):
            cost = best_review(material, material.lead_time - free + short)[1]
            draft.tables[span.table + short] = cost - cheapest
    elif not material.stockable:
        add_span(draft, GAP, inbound, inbound + 1, least, free)
    elif (weight * material.demand_std) ** 2 > 0:
        span = draft.spans[add_span(draft, ROOT, inbound, inbound + 1, least, free)]
        span.slope = (weight * material.demand_std) ** 2
        span.floor = (weight * material.demand_mean * material.lead_time_std) ** 2


@kernel
def add_supply(draft: Draft, supply: Supply, latest_inbound: Ints, horizon: int) -> Ints:
    """Returns each material's service point."""
    service_points = np.empty(len(supply.materials), np.int64)
    for index in supply.order:
        material = supply.materials[index]
        inbound = add_point(draft, material.inbound_service_time, horizon, False)
        latest = min(material.max_service_time, horizon)
        service_points[index] = add_point(draft, material.min_service_time, latest, False)
        for place in range(material.first_input, material.end_input):
            part = supply.inputs[place]
            transit = part.transit_time
            add_span(draft, GAP, service_points[part.material], inbound, transit, transit)
        _add_stock(draft, material, inbound, latest_inbound[index])
    return service_points
