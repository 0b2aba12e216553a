"""What changes to a plan would cost, in the form that annealing reads.

A needed material is priced as if its inputs kept their service times. That is exact at the plan
and never too low elsewhere, and retiming later finds what more the supply network can save.
"""

import numpy as np

from solver_core.compiler import lean_kernel
from solver_core.model.arrays import Floats, Ints, Record, Records, records_of
from solver_core.model.compiling import CompiledInstance, activity_of_needs
from solver_core.model.costs import cheapest_supply
from solver_core.model.solution import Solution
from solver_core.network.supply import longest_useful_service
from solver_core.resources.alternatives import Alternatives
from solver_core.resources.heuristics.annealing import STOCK, USE, PriceTables
from solver_core.resources.schedules import Schedules


@lean_kernel
def price_service_times(material: Record, sources: Records, inbound: int, costs: Floats) -> None:
    """Fill in what a material costs at each service time from 0."""
    for time in range(len(costs)):
        costs[time] = cheapest_supply(material, sources, time - inbound)[2]


def prices_around(
    compiled: CompiledInstance, alternatives: Alternatives, schedules: Schedules, solution: Solution
) -> PriceTables:
    """The prices of plans near `solution`."""
    project = compiled.project
    materials, stock_of = np.unique(project.needs["material"], return_inverse=True)
    stocks, stock_costs = _stock_tables(compiled, solution, materials)
    earliest = np.zeros(len(compiled.supply.materials), np.int64)
    earliest[materials] = stocks["earliest"]
    rates = project.types["rate"]
    slopes = rates @ project.types["indirect_cost"] + rates.sum() * project.tiers["penalty"].sum()
    return PriceTables(
        alternatives.first,
        alternatives.records,
        stocks,
        stock_costs,
        records_of(USE, stock_of.tolist(), activity=activity_of_needs(project), stock=stock_of),
        project.types,
        project.tiers,
        schedules.of_type,
        schedules.does,
        schedules.needed,
        schedules.releases(project, earliest),
        schedules.deadlines(project),
        float(slopes + alternatives.records["cost"].max() + stock_costs.max(initial=0)) * 10 or 1.0,
    )


def _stock_tables(
    compiled: CompiledInstance, solution: Solution, materials: Ints
) -> tuple[Records, Floats]:
    supply, rows = compiled.supply, solution.stock.materials
    inbound = rows["replenishment_time"] - supply.sources["lead_time"][rows["source"]]
    latest = longest_useful_service(supply)[1]
    made_from = np.repeat(inbound, supply.materials["end_input"] - supply.materials["first_input"])
    np.minimum.at(latest, supply.inputs["material"], made_from - supply.inputs["transit_time"])
    latest = np.maximum(latest, rows["service_time"])[materials]
    origins = np.append(0, (latest + 1).cumsum())
    costs, earliest = np.empty(origins[-1]), []
    for place, index in enumerate(materials):
        material, table = supply.materials[index], costs[origins[place] : origins[place + 1]]
        price_service_times(material, supply.sources, inbound[index], table)
        earliest.append(max(np.isinf(table).sum(), material["min_service_time"]))
        table[: earliest[-1]] = table[earliest[-1]]
        table -= table[-1]
    return records_of(STOCK, earliest, earliest=earliest, latest=latest, origin=origins[:-1]), costs
