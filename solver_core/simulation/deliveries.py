"""The pass downstream: how late each order on a material is handed over.

All times here are counted from the promise, so only the net lead time and the base stock matter.
"""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel
from solver_core.model.arrays import Floats, Ints
from solver_core.simulation.orders import Orders, Queue, release_tickets
from solver_core.simulation.tickets import TURN_BITS, Cohort, SmallInts, counts

NONE = np.empty(0, np.int32)
"""In place of delays that are all 0."""
TOLERANCE = 1e-9
"""A stock of just three projects' worth must serve three, however its sums were rounded."""


class Deliveries(NamedTuple):
    """How one material served its orders."""

    delays: SmallInts
    """By slot, the periods past the service time; or NONE."""
    slips: SmallInts
    """By replenishment, the periods that it waited for late inputs; or NONE."""
    # Of the cohort:
    late: int
    slipped: float
    """Units times their slip."""


def deliver(
    orders: Orders,
    slips: SmallInts,
    net: int,
    base_stock: float,
    review_period: int,
    cohort: Cohort,
) -> Deliveries:
    """Fill the orders. `net` is the planned replenishment time less the service time.

    A negative `base_stock` stands for an item that cannot be stocked.
    """
    if net + review_period <= 1 and not len(slips) and not len(orders.deviations):
        return Deliveries(NONE, NONE, 0, 0.0)
    arrivals, slipped = arrival_times(orders.replenishments, slips, orders.deviations, net, cohort)
    delays = np.zeros(orders.first_slots[-1], np.int32)
    if base_stock >= 0:
        lots = orders.replenishments.quantities
        late, any_late = _fill(
            orders.queue, orders.slots, arrivals, lots, base_stock, cohort, delays
        )
    else:
        releases = release_tickets(orders.queue.tickets, review_period)
        own = arrivals[orders.replenishments.tickets.searchsorted(releases)]
        late, any_late = _wait_for(own, orders.queue.tickets, orders.slots, cohort, delays)
    return Deliveries(delays if any_late else NONE, slips, late, slipped)


@kernel
def arrival_times(
    replenishments: Queue, slips: SmallInts, deviations: SmallInts, net: int, cohort: Cohort
) -> tuple[Ints, float]:
    """When each arrives, less the service time; and the cohort's units times their slip."""
    tickets = replenishments.tickets
    times, slipped = np.empty(len(tickets), np.int64), 0.0
    for index in range(len(times)):
        times[index] = (tickets[index] >> TURN_BITS) + net
    for index in range(len(deviations)):
        times[index] += deviations[index]
    for index in range(len(slips)):
        times[index] += slips[index]
        if counts(tickets[index], cohort):
            slipped += replenishments.quantities[index] * slips[index]
    return times, slipped


@inner
def _gather_by_period(arrivals: Ints, lots: Floats, times: Ints, amounts: Floats) -> int:
    """Sort by insertion: with one entry for a period, none has far to go."""
    size = 0
    for index in range(len(arrivals)):
        time, place = arrivals[index], size
        while place > 0 and times[place - 1] > time:
            place -= 1
        if place > 0 and times[place - 1] == time:
            amounts[place - 1] += lots[index]
            continue
        for later in range(size, place, -1):
            times[later], amounts[later] = times[later - 1], amounts[later - 1]
        times[place], amounts[place] = time, lots[index]
        size += 1
    return size


@kernel
def _fill(
    queue: Queue,
    slots: SmallInts,
    arrivals: Ints,
    lots: Floats,
    base_stock: float,
    cohort: Cohort,
    delays: SmallInts,
) -> tuple[int, bool]:
    """First come, first served: a merge of the orders with the arrivals."""
    overtaken, size = False, len(arrivals)
    for index in range(size - 1):
        overtaken |= arrivals[index + 1] < arrivals[index]
    if overtaken:
        times, amounts = np.empty(size, np.int64), np.empty(size)
        size = _gather_by_period(arrivals, lots, times, amounts)
        arrivals, lots = times, amounts
    stock, largest, ready, late, worst = base_stock, base_stock, 0, 0, 0
    arrived, end = np.uint64(0), np.uint64(size)
    for index in range(len(slots)):
        ticket, quantity = queue.tickets[index], queue.quantities[index]
        largest = max(largest, quantity)
        while stock < quantity - TOLERANCE * largest and arrived < end:
            stock += lots[arrived]
            ready = arrivals[arrived]
            arrived += np.uint64(1)
        stock -= quantity
        delays[np.uint32(slots[index])] = delay = max(ready - (ticket >> TURN_BITS), 0)
        late += (delay > 0) & counts(ticket, cohort)
        worst = max(worst, delay)
    return late, worst > 0


@kernel
def _wait_for(
    arrivals: Ints, tickets: Ints, slots: SmallInts, cohort: Cohort, delays: SmallInts
) -> tuple[int, bool]:
    late = worst = 0
    for index in range(len(slots)):
        delays[slots[index]] = delay = max(arrivals[index] - (tickets[index] >> TURN_BITS), 0)
        late += (delay > 0) & counts(tickets[index], cohort)
        worst = max(worst, delay)
    return late, worst > 0
