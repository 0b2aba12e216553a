"""Serial scheduling: each task in turn goes as early as its links and the resources allow."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel
from solver_core.model.arrays import Ints, Records, record
from solver_core.model.ordering import group_by
from solver_core.model.timing import Precedences

HOLD = record(pool=int, amount=int)
UNPLACED = -1


class Holdings(NamedTuple):
    """A pool is one resource in one project type."""

    first: Ints
    holds: Records
    """`holds[first[task] : first[task + 1]]` are what a task holds."""
    capacities: Ints
    """By pool."""


@inner
def _occupy(in_use: Ints, holds: Records, start: int, length: int, sign: int) -> None:
    for place in range(len(holds)):
        for time in range(start, start + length):
            in_use[holds[place].pool, time] += sign * holds[place].amount


@inner
def _first_room(in_use: Ints, capacities: Ints, holds: Records, start: int, length: int) -> int:
    time = start
    while time < start + length:
        for place in range(len(holds)):
            pool = holds[place].pool
            if in_use[pool, time] + holds[place].amount > capacities[pool]:
                start = time + 1
        time += 1
    return start


@kernel
def shift_left(graph: Precedences, holdings: Holdings, order: Ints, starts: Ints, end: int) -> Ints:
    """Move tasks, in `order`, until none can start earlier. No task may finish after `end`.

    `starts` is a feasible schedule, or all UNPLACED with each task ordered after its predecessors.
    Returns for each task a pool that has no room for it a period sooner, or −1.
    """
    afters = np.empty(len(graph.arcs), np.int64)
    for index in range(len(afters)):
        afters[index] = graph.arcs[index].after
    first_arc, arcs = group_by(afters, len(starts))
    in_use = np.zeros((len(holdings.capacities), end + 1), np.int64)
    for task in order:
        if starts[task] != UNPLACED:
            holds = holdings.holds[holdings.first[task] : holdings.first[task + 1]]
            _occupy(in_use, holds, starts[task], graph.tasks[task].length, 1)
    moved = True
    while moved:
        moved = False
        for task in order:
            holds = holdings.holds[holdings.first[task] : holdings.first[task + 1]]
            length, start = graph.tasks[task].length, graph.tasks[task].release
            for index in arcs[first_arc[task] : first_arc[task + 1]]:
                start = max(start, starts[graph.arcs[index].before] + graph.arcs[index].lag)
            if starts[task] != UNPLACED:
                _occupy(in_use, holds, starts[task], length, -1)
            start = _first_room(in_use, holdings.capacities, holds, start, length)
            _occupy(in_use, holds, start, length, 1)
            moved |= start != starts[task]
            starts[task] = start
    short = np.full(len(starts), -1)
    for task in order:
        for place in range(holdings.first[task], holdings.first[task + 1]):
            pool, amount = holdings.holds[place].pool, holdings.holds[place].amount
            if starts[task] and in_use[pool, starts[task] - 1] + amount > holdings.capacities[pool]:
                short[task] = pool
    return short


@kernel
def pass_on(holds: Records, finishes: Ints, capacities: Ints) -> tuple[Ints, Ints]:
    """Pairs of holds of which the first gives units to the second.

    Holds are sorted by pool and start. Each takes the units that have been free longest, which
    leaves the most slack.
    """
    givers, takers = np.empty(2 * len(holds), np.int64), np.empty(2 * len(holds), np.int64)
    queue, left = np.empty(len(holds), np.int64), np.empty(len(holds), np.int64)
    pairs = head = unused = 0
    for taker in range(len(holds)):
        if taker == 0 or holds[taker].pool != holds[taker - 1].pool:
            head, unused = taker, capacities[holds[taker].pool]
        missing = holds[taker].amount - min(unused, holds[taker].amount)
        unused -= holds[taker].amount - missing
        while missing > 0 and head < taker:
            giver = queue[head]
            givers[pairs], takers[pairs], taken = giver, taker, min(missing, left[giver])
            pairs, missing, left[giver] = pairs + 1, missing - taken, left[giver] - taken
            head += left[giver] == 0
        place = taker
        while place > head and finishes[queue[place - 1]] > finishes[taker]:
            queue[place] = queue[place - 1]
            place -= 1
        queue[place], left[taker] = taker, holds[taker].amount
    return givers[:pairs], takers[:pairs]
