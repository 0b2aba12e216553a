"""The pass upstream: the orders on each material, and the replenishments that replace them."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import Floats, Ints
from solver_core.simulation.chance import gamma
from solver_core.simulation.tickets import (
    OUTSIDE,
    TURN_BITS,
    Cohort,
    SmallInts,
    counts,
    sort_tickets,
)

LONGEST_LEAD_TIME = 1 << 24
"""Keeps a freak draw within the whole numbers that times are held in."""


class Queue(NamedTuple):
    """Orders or replenishments, in turn."""

    tickets: Ints
    quantities: Floats


class Orders(NamedTuple):
    """All that one material is asked for, and all that it orders."""

    queue: Queue
    slots: SmallInts
    """Where each order's user looks for its delay."""
    first_slots: list[int]
    """The needs' slots come first. These begin each parent's, and outside demand's, and end all."""
    replenishments: Queue
    deviations: SmallInts
    """Each replenishment's lead time less the planned one; empty if lead times are certain."""
    # Of the cohort:
    placed: int
    volume: float
    releases: int
    """Periods with a release."""
    held_up: float
    """Units times the periods that they lost waiting for a review, and to their lead times."""


class Replenishing(NamedTuple):
    """How a material replaces what is ordered."""

    review_period: int
    lead_time: int
    lead_time_std: float
    key: int
    first_release: int
    """Draws are counted from here, so that ordering everything earlier keeps them."""


def queue_orders(
    tickets: Ints, quantities: Floats, first_slots: list[int], terms: Replenishing, cohort: Cohort
) -> Orders:
    """Put the orders, which are given by slot, in turn, and release their replenishments."""
    tickets, slots = sort_tickets(tickets)
    review = terms.review_period
    quantities, count, waited, repeats = _in_turn(tickets, quantities, slots, review, cohort)
    released = queue = Queue(tickets, quantities)
    if review > 1:
        tickets, places = sort_tickets(release_tickets(tickets, review))
        released = Queue(tickets, quantities[places])
    if review > 1 or repeats:
        released = Queue(*_merged(released))
    deviations, volume, releases, lost = _release(released, terms, cohort)
    return Orders(
        queue, slots, first_slots, released, deviations, count, volume, releases, waited + lost
    )


def release_tickets(tickets: Ints, review_period: int) -> Ints:
    """The ticket of each order's replenishment."""
    return tickets + (-(tickets >> TURN_BITS) % review_period << TURN_BITS)


@kernel
def _in_turn(
    tickets: Ints, by_slot: Floats, slots: SmallInts, review_period: int, cohort: Cohort
) -> tuple[Floats, int, float, bool]:
    quantities = np.empty(len(tickets))
    count, waited, repeats, last = 0, 0.0, False, -1
    for index in range(len(tickets)):
        ticket = tickets[index]
        quantities[index] = quantity = by_slot[np.uint32(slots[index])]
        repeats |= ticket == last
        last = ticket
        if counts(ticket, cohort):
            count += 1
            if review_period > 1:
                waited += quantity * (-(ticket >> TURN_BITS) % review_period)
    return quantities, count, waited, repeats


@kernel
def _merged(queue: Queue) -> tuple[Ints, Floats]:
    """What one project releases in one period is one replenishment."""
    tickets, quantities = np.empty(len(queue.tickets), np.int64), np.empty(len(queue.tickets))
    size, last, total = 0, -1, 0.0
    for index in range(len(tickets)):
        ticket = queue.tickets[index]
        size += ticket != last
        total = total * (ticket == last) + queue.quantities[index]
        tickets[size - 1], quantities[size - 1], last = ticket, total, ticket
    return tickets[:size], quantities[:size]


@kernel
def _release(
    queue: Queue, terms: Replenishing, cohort: Cohort
) -> tuple[SmallInts, float, int, float]:
    is_random = terms.lead_time_std > 0
    deviations = np.empty(len(queue.tickets) * is_random, np.int32)
    volume, lost, releases, last, deviation = 0.0, 0.0, 0, -1, 0
    for index in range(len(queue.tickets)):
        ticket = queue.tickets[index]
        period = ticket >> TURN_BITS
        if is_random:
            if period != last:
                counter = period - terms.first_release
                time = gamma(terms.key, counter, float(terms.lead_time), terms.lead_time_std)
                deviation = int(min(time + 0.5, LONGEST_LEAD_TIME)) - terms.lead_time
            deviations[index] = deviation
        if counts(ticket, cohort):
            volume += queue.quantities[index]
            lost += queue.quantities[index] * deviation
            releases += period != last
        last = period
    return deviations, volume, releases, lost


def outside_tickets(first_period: int, periods: int) -> Ints:
    """One order in each period."""
    return np.arange(first_period, first_period + periods) << TURN_BITS | OUTSIDE
