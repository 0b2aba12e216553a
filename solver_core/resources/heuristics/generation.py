"""The serial schedule generation scheme, which is the inner loop of both searches.

Each activity of a list in turn goes as early as its links and the resources allow. Run backward,
over mirrored links, it goes as late as they allow, and times count back from the finish.

What is free of the resources is a linked list of steps, so the work does not grow with the length
of a period. A step holds several resources in each 64-bit word, each below a guard bit that a
subtraction clears if there is too little.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver_core.compiler import inner
from solver_core.model.arrays import NEVER, Flags, Ints, Records, record

FORWARD, BACKWARD = 0, 1
RADIX_BITS = 8
BATCH = 100_000
"""Activities that a search places between two looks at the clock: some 10 ms."""

# An event is 2 × activity for its start, and one more for its finish.
EVENT_LINK = record(event=np.uint64, to_finish=int, lag=int)
STEP = record(time=int, next=np.uint32, previous=np.uint32)


class ProjectLayout(NamedTuple):
    """The links and resources of a project, as the generator reads them."""

    first: Ints
    links: Records
    """By direction. `links[first[activity] : first[activity + 1]]` lead to an activity."""
    demands: Ints
    """Packed words, by row of `Resources`."""
    holds: Flags
    """Whether a row of `demands` asks for anything."""
    capacities: Ints
    guards: Ints


class Workspace(NamedTuple):
    """One schedule, and the room to make it."""

    does: Flags
    lengths: Ints
    rows: Ints
    """By activity: its row of `ProjectLayout.demands`."""
    times: Ints
    """By event, in the direction last generated."""
    step_of: NDArray[np.uint32]
    """By event: a step at or near its time."""
    steps: Records
    free: Ints
    """Packed words, by step."""
    keys: Ints
    spare: Ints
    counts: Ints
    """Three arrays for sorting and moving lists."""
    seed: Ints


def batches(count: int, size: int, first: int = 0) -> Iterator[tuple[int, int]]:
    """Ranges of `count` steps that each place `size` activities. One range ends at `first`."""
    stride = max(BATCH // size, 1)
    return pairwise([*range(0, min(first, count), stride), *range(first, count, stride), count])


def new_workspace(layout: ProjectLayout, seed: int) -> Workspace:
    """Room for a schedule of all activities. The caller fills in `does`, `lengths` and `rows`."""
    count = layout.first.shape[1] - 1
    return Workspace(
        does=np.ones(count, bool),
        lengths=np.zeros(count, np.int64),
        rows=np.arange(count),
        times=np.zeros(2 * count, np.int64),
        step_of=np.zeros(2 * count, np.uint32),
        steps=np.zeros(2 * count + 2, STEP),
        free=np.zeros((2 * count + 2, len(layout.guards)), np.int64),
        keys=np.zeros(count, np.int64),
        spare=np.zeros(count, np.int64),
        counts=np.zeros(2**RADIX_BITS + 1, np.int64),
        seed=np.random.default_rng(seed).integers(1, 2**31 - 1, 1),
    )


@inner
def generate(
    layout: ProjectLayout, space: Workspace, direction: int, order: Ints, releases: Ints
) -> int:
    """Schedule the activities in `order`, which keeps to the links. Returns the makespan.

    Indexes are unsigned, since Numba tests each signed one for counting from the end.
    """
    first, links, guards = layout.first[direction], layout.links[direction], layout.guards
    steps, free, times, step_of = space.steps, space.free, space.times, space.step_of
    steps[0].time, steps[0].next, steps[1].time, steps[1].previous = 0, 1, NEVER, 0
    for word in range(len(guards)):
        free[0, word] = layout.capacities[word]
    step, used, makespan = np.uint32(0), 2, 0
    for place in range(len(order)):
        activity = np.uint64(order[place])
        length, start, row = space.lengths[activity], releases[activity], space.rows[activity]
        for index in range(np.uint64(first[activity]), np.uint64(first[order[place] + 1])):
            link = links[index]
            lag = link.lag * (space.does[activity] & space.does[link.event >> np.uint64(1)])
            time, near = times[link.event] + lag - length * link.to_finish, step_of[link.event]
            step = near if time >= start else step
            start = max(start, time)
        end = step
        if length > 0 and layout.holds[row]:
            demand = layout.demands[row]
            while steps[step].time > start:
                step = steps[step].previous
            while steps[steps[step].next].time <= start:
                step = steps[step].next
            end, time = step, start
            while time < start + length:
                lacking = guards[0] & ~(free[end, 0] - demand[0])
                if len(guards) > 1:
                    for word in range(1, len(guards)):
                        lacking |= guards[word] & ~(free[end, word] - demand[word])
                end = steps[end].next
                time = steps[end].time
                step = end if lacking else step
                start = time if lacking else start
            for side in range(2):
                cut = start + side * length
                if steps[end if side else step].time != cut:
                    before = steps[end].previous if side else step
                    added, after = np.uint32(used), steps[before].next
                    steps[added].time, steps[added].previous, steps[added].next = cut, before, after
                    steps[before].next = steps[after].previous = added
                    free[added, 0] = free[before, 0]
                    if len(guards) > 1:
                        for word in range(1, len(guards)):
                            free[added, word] = free[before, word]
                    step, end = (step, added) if side else (added, end)
                    used += 1
            held = step
            while held != end:
                free[held, 0] -= demand[0]
                if len(guards) > 1:
                    for word in range(1, len(guards)):
                        free[held, word] -= demand[word]
                held = steps[held].next
        event = activity + activity
        times[event], times[event + np.uint64(1)] = start, start + length
        step_of[event], step_of[event + np.uint64(1)] = step, end
        makespan = max(makespan, start + length)
    return makespan
