"""Carrying a change of time through the bill of materials.

A material either passes a change on, and keeps its net lead time, or takes it up in its stock.
"""

from solver_core.compiler import kernel
from solver_core.model.arrays import Ints, Records, Supply, record
from solver_core.model.pricing import inbound_time

STANCE = record(
    lead=int,  # lead time and review period less 1
    cover=int,  # the net lead time that it keeps if it passes changes on
    inbound=int,  # the inbound time that it keeps if it does not
    early=int,  # how much sooner than needed it wants to have what it does not stock
    passes=bool,
    is_pinned=bool,  # it keeps its inbound time even if it could wait longer
)


@kernel
def pushed_downstream(supply: Supply, stances: Records, service_times: Ints) -> Ints:
    """The service times after some were raised. Each stance gets its new inbound time."""
    times = service_times.copy()
    for index in supply.order:
        stance = stances[index]
        stance.inbound = inbound_time(supply, supply.materials[index], times)
        if stance.passes:
            times[index] = max(times[index], stance.inbound + stance.lead - stance.cover)
    return times


@kernel
def fitted_upstream(supply: Supply, stances: Records, limits: Ints) -> Ints:
    """The longest service times that are of use, within the `limits` and what each parent allows.

    An item that cannot be stocked takes the time that it needs, past its limit if it must.
    """
    times = limits.copy()
    for position in range(len(times) - 1, -1, -1):
        index = supply.order[position]
        material, stance = supply.materials[index], stances[index]
        time = max(min(times[index], material.max_service_time), material.min_service_time)
        times[index], inbound = time, stance.inbound
        if not stance.is_pinned:
            passed = time - stance.lead + stance.cover
            inbound = passed if stance.passes else max(inbound, time - stance.lead - stance.early)
        for place in range(material.first_input, material.end_input):
            line = supply.inputs[place]
            times[line.material] = min(times[line.material], inbound - line.transit_time)
    for index in supply.order:
        material, stance = supply.materials[index], stances[index]
        stockless = inbound_time(supply, material, times) + stance.lead + stance.early
        time = min(times[index], stockless) if material.stockable else stockless
        times[index] = max(time, material.min_service_time)
    return times
