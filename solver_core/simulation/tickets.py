"""An order's place in the queue: its period and then its project's turn, in one number."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.compiler import inner, kernel
from solver_core.model.arrays import Ints

SmallInts = NDArray[np.int32]

TURN_BITS = 32
OUTSIDE = (1 << TURN_BITS) - 1
"""The turn of outside demand, which is the last. It also masks a ticket's turn."""
NO_ORDER = -1
"""The ticket of a need that a project's type does not have."""


class Cohort(NamedTuple):
    """The orders that count: those of some projects, and outside demand's in some periods."""

    first_turn: int
    end_turn: int
    first_period: int
    end_period: int


@inner
def counts(ticket: int, cohort: Cohort) -> bool:
    """Whether an order or a replenishment belongs to the cohort."""
    turn = ticket & OUTSIDE
    if turn == OUTSIDE:
        return cohort.first_period <= ticket >> TURN_BITS < cohort.end_period
    return cohort.first_turn <= turn < cohort.end_turn


@kernel
def sort_tickets(tickets: Ints) -> tuple[Ints, SmallInts]:
    """The tickets in order, and where each was. Equal ones keep their order.

    They come as a few sorted runs, one from each user of a material, which are merged in pairs.
    """
    keys, places = np.empty(len(tickets), np.int64), np.empty(len(tickets), np.int32)
    ends = np.empty(len(tickets) + 2, np.int32)
    size = runs = last = 0
    for place in range(len(tickets)):
        ticket = tickets[place]
        if ticket != NO_ORDER:
            if ticket < last:
                ends[runs] = size
                runs += 1
            keys[size], places[size], last = ticket, place, ticket
            size += 1
    ends[runs] = size
    runs += 1
    spare = size if runs > 1 else 0
    new_keys, new_places = np.empty(spare, np.int64), np.empty(spare, np.int32)
    while runs > 1:
        ends[runs] = size
        # Unsigned indexes spare each step Numba's test for negative ones.
        left, one = np.uint64(0), np.uint64(1)
        for pair in range((runs + 1) // 2):
            middle, end = np.uint64(ends[2 * pair]), np.uint64(ends[2 * pair + 1])
            out, right = left, middle
            while left < middle and right < end:
                takes_right = np.uint64(keys[right] < keys[left])
                chosen = left + takes_right * (right - left)
                new_keys[out], new_places[out] = keys[chosen], places[chosen]
                left, right, out = left + one - takes_right, right + takes_right, out + one
            chosen = left if left < middle else right
            while out < end:
                new_keys[out], new_places[out] = keys[chosen], places[chosen]
                chosen, out = chosen + one, out + one
            ends[pair], left = end, end
        keys, new_keys, places, new_places = new_keys, keys, new_places, places
        runs = (runs + 1) // 2
    return keys[:size], places[:size]
