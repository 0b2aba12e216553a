"""Changing an activity list, so that it still keeps to the links."""

import numpy as np

from solver_core.compiler import inner
from solver_core.model.arrays import Ints
from solver_core.resources.heuristics.generation import RADIX_BITS, ProjectLayout, Workspace

TRIES = 8
"""Draws spent on finding an activity that holds a resource, since others have no turn to lose."""


@inner
def draw(space: Workspace, count: int) -> int:
    """A number below `count`, by Park and Miller's generator: Numba's own is slow to compile."""
    space.seed[0] = space.seed[0] * 48271 % (2**31 - 1)
    return int(space.seed[0] * count >> 31)


@inner
def copy_ints(target: Ints, source: Ints) -> None:
    """`target[:] = source`, which would allocate."""
    for index in range(len(target)):
        target[index] = source[index]


@inner
def sort_by_keys(layout: ProjectLayout, space: Workspace, direction: int, order: Ints) -> None:
    """Sort a list by `space.keys`, which are not negative, but never against a link."""
    keys, counts, largest = space.keys, space.counts, 0
    first, links = layout.first[direction], layout.links[direction]
    for activity in order:
        key = keys[activity]
        for index in range(np.uint64(first[activity]), np.uint64(first[activity + 1])):
            key = max(key, keys[links[index].event >> np.uint64(1)])
        keys[activity], largest = key, max(largest, key)
    shift, mask = 0, 2**RADIX_BITS - 1
    while largest >> shift:
        for digit in range(len(counts)):
            counts[digit] = 0
        for activity in order:
            counts[(keys[activity] >> shift & mask) + 1] += 1
        for digit in range(min(largest >> shift, mask)):
            counts[digit + 1] += counts[digit]
        for activity in order:
            digit = keys[activity] >> shift & mask
            space.spare[counts[digit]] = activity
            counts[digit] += 1
        copy_ints(order, space.spare)
        shift += RADIX_BITS


@inner
def turn_around(
    layout: ProjectLayout, space: Workspace, direction: int, order: Ints, makespan: int
) -> None:
    """Make of the list just generated the one that justifies its schedule in `direction`."""
    for place in range(len(order) // 2):
        order[place], order[-1 - place] = order[-1 - place], order[place]
    for activity in range(len(order)):
        space.keys[activity] = makespan - space.times[2 * activity + 1]
    sort_by_keys(layout, space, direction, order)


@inner
def shift(layout: ProjectLayout, space: Workspace, direction: int, order: Ints, reach: int) -> None:
    """Move a random activity up to `reach` places either way, with those that links tie to it."""
    place = draw(space, len(order))
    for _ in range(TRIES):
        if layout.holds[space.rows[order[place]]]:
            break
        place = draw(space, len(order))
    later = draw(space, 2)
    stride, side = 2 * later - 1, direction ^ later
    first, links, tied = layout.first[side], layout.links[side], space.keys
    distance = min(1 + draw(space, reach), len(order) - 1 - place if later else place)
    for offset in range(distance + 1):
        tied[order[place + stride * offset]] = offset == 0
    moved = 0
    for offset in range(distance + 1):
        activity = order[place + stride * offset]
        if tied[activity]:
            space.spare[moved] = activity
            moved += 1
            for index in range(first[activity], first[activity + 1]):
                tied[links[index].event >> np.uint64(1)] = 1
        else:
            order[place + stride * (offset - moved)] = activity
    for index in range(moved):
        order[place + stride * (distance + 1 - moved + index)] = space.spare[index]
