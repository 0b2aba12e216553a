"""Each material's pooled demand, and the review periods that it allows."""

import math

import numpy as np

from solver_core.compiler import inner, kernel
from solver_core.model.arrays import NEVER, Project, Record, Supply
from solver_core.model.costs import ROUNDING, lot_cost

BLOCK = 64
"""Streams followed at once; a table of all materials by all streams might not fit in memory."""
CERTAIN = 1e30
"""The order rate under external demand: every review places an order."""


@inner
def _set_review_periods(material: Record, source: Record, periods_per_year: int) -> None:
    """A review longer than the one with the cheapest lots only adds safety stock."""
    least = most = max(material.review_period, 1)
    if material.review_period == 0 and material.demand_mean > 0:
        lots = min(source.min_order_quantity / material.demand_mean, NEVER)
        least = most = max(1, math.ceil(lots - ROUNDING))
        if source.order_cost > 0:
            cheapest = math.inf
            for review in range(least, periods_per_year + 1):
                cost = lot_cost(material, source, review)
                if cost < cheapest:
                    most, cheapest = review, cost
    source.least_review, source.most_review = least, most


@kernel
def pool_demand(supply: Supply, project: Project, periods_per_year: int) -> None:
    """Fill in the materials' demand and review periods.

    Streams are independent, so means and variances add over them, but the units that one stream
    consumes are first summed over every path.
    """
    materials = supply.materials
    type_count = len(project.types)
    sold = [index for index in range(len(materials)) if materials[index].external_mean >= 0]
    stream_count = type_count + len(sold)
    width = min(BLOCK, stream_count)
    units = np.zeros((len(materials), width))
    reached = np.zeros(len(materials), np.bool_)
    variance = np.zeros(len(materials))
    streams = np.zeros((3, width))
    means, variances, order_rates = streams[0], streams[1], streams[2]
    for block in range(0, stream_count, BLOCK):
        for column in range(min(width, stream_count - block)):
            stream = block + column
            if stream < type_count:
                means[column] = order_rates[column] = project.types[stream].rate
                variances[column] = project.types[stream].variance
                for index in range(len(project.needs)):
                    if project.needed[stream, index]:
                        need = project.needs[index]
                        units[need.material, column] += need.quantity
                        reached[need.material] = True
            else:
                index = sold[stream - type_count]
                means[column] = materials[index].external_mean
                variances[column] = materials[index].external_std ** 2
                order_rates[column] = CERTAIN
                units[index, column] = 1
                reached[index] = True
        for index in supply.order[::-1]:
            if not reached[index]:
                continue
            material = materials[index]
            for place in range(material.first_input, material.end_input):
                part, quantity = supply.inputs[place].material, supply.inputs[place].quantity
                reached[part] = True
                for column in range(width):
                    units[part, column] += quantity * units[index, column]
            for column in range(width):
                used = units[index, column]
                if used > 0:
                    material.demand_mean += used * means[column]
                    variance[index] += used * used * variances[column]
                    material.order_rate += order_rates[column]
                    units[index, column] = 0
            reached[index] = False
    for index in range(len(materials)):
        if materials[index].demand_std < 0:
            materials[index].demand_std = math.sqrt(variance[index])
        for place in range(materials[index].first_source, materials[index].end_source):
            _set_review_periods(materials[index], supply.sources[place], periods_per_year)
