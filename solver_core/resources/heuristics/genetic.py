"""A genetic search for the shortest schedule, with durations and deliveries given.

It breeds activity lists by two-point crossover (Hartmann, 1998), in either direction of time
(Debels and Vanhoucke, 2007), and justifies each child right and left (Valls and others, 2005).
A child that resembles a member competes with that member alone. The distance that counts as
resembling shrinks to nothing, so the population converges just as its children run out.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, lean_kernel
from solver_core.model.arrays import NEVER, Floats, Ints
from solver_core.resources.heuristics.generation import (
    BACKWARD,
    FORWARD,
    ProjectLayout,
    Workspace,
    batches,
    generate,
)
from solver_core.resources.heuristics.lists import copy_ints, draw, shift, sort_by_keys, turn_around

MOST_SHIFTS = 5
REACH = 40
RIVALS = 12
NICHE = 0.4
"""The distance that counts as resembling at first, as a share of that between random members."""
MOST_ENTRIES = 2**22
"""Members times activities: about 100 MiB."""


class TimeLimits(NamedTuple):
    """By activity."""

    releases: Ints
    deadlines: Ints


class Population(NamedTuple):
    """The last row of each array is the child in hand."""

    orders: Ints
    """By member and direction."""
    starts: Ints
    fitness: Floats
    """The makespan, plus a large price for missed deadlines; infinite until a member is born."""


@inner
def _cross(space: Workspace, child: Ints, father: Ints, mother: Ints) -> None:
    """The father's list, with 20 to 60% of it in the mother's order. Ends get their share."""
    count = len(child)
    width = count // 5 + draw(space, 2 * count // 5 + 1)
    begin = min(max(draw(space, count + width // 2) - width * 3 // 4, 0), count - width)
    for place in range(count):
        child[place] = father[place]
        space.keys[father[place]] = begin <= place < begin + width
    filled = 0  # the stretch is shorter than the list, so this stays within it
    for activity in mother:
        space.spare[filled] = activity
        filled += space.keys[activity]
    for place in range(width):
        child[begin + place] = space.spare[place]


@inner
def _justify(
    layout: ProjectLayout,
    space: Workspace,
    limits: TimeLimits,
    orders: Ints,
    first: int,
    makespan: int,
) -> int:
    """Schedule `orders[first]`, and turn it around until it has gone right and then left."""
    for step in range(first, 3):
        direction, releases = step % 2, limits.releases
        if direction == BACKWARD:
            releases = space.keys
            for activity in range(len(releases)):
                releases[activity] = max(makespan - limits.deadlines[activity], 0)
        makespan = generate(layout, space, direction, orders[direction], releases)
        copy_ints(orders[1 - direction], orders[direction])
        turn_around(layout, space, 1 - direction, orders[1 - direction], makespan)
    return makespan


@inner
def _rival(space: Workspace, population: Population, father: int, mother: int, niche: int) -> int:
    """Among the parents and a few others: the nearest to the child if close, or else the worst."""
    starts, fitness, size = population.starts, population.fitness, len(population.fitness) - 1
    nearest, worst = -1, father
    for trial in range(RIVALS):
        other = father if trial == 0 else mother if trial == 1 else draw(space, size)
        distance = 0
        for activity in range(starts.shape[1]):
            distance += abs(starts[size, activity] - starts[other, activity])
        if distance <= niche:
            nearest, niche = other, distance
        if fitness[other] > fitness[worst]:
            worst = other
    return worst if nearest < 0 else nearest


@lean_kernel
def breed(
    layout: ProjectLayout,
    space: Workspace,
    limits: TimeLimits,
    population: Population,
    begin: int,
    end: int,
    niche: int,
) -> None:
    """Make the children numbered from `begin` to `end`. The first fill the population."""
    orders, starts, fitness = population
    size, count = len(fitness) - 1, starts.shape[1]
    child = orders[size]
    for number in range(begin, end):
        direction, makespan, father, mother = FORWARD, 0, number, number
        if number < size:
            copy_ints(child[FORWARD], orders[number, FORWARD])
            for place in range(count):
                space.keys[child[FORWARD, place]] = place + draw(space, min(count, 8 * number))
            sort_by_keys(layout, space, FORWARD, child[FORWARD])
        else:
            father, mother, other = draw(space, size), draw(space, size), draw(space, size)
            mother = other if fitness[other] < fitness[mother] else mother
            direction = draw(space, 2)
            for activity in range(count):
                makespan = max(makespan, starts[father, activity] + space.lengths[activity])
            _cross(space, child[direction], orders[father, direction], orders[mother, direction])
            for _ in range(draw(space, MOST_SHIFTS + 1)):
                shift(layout, space, direction, child[direction], REACH)
        makespan, overrun = _justify(layout, space, limits, child, direction, makespan), 0
        for activity in range(count):
            starts[size, activity] = space.times[2 * activity]
            overrun += max(space.times[2 * activity + 1] - limits.deadlines[activity], 0)
        fitness[size] = makespan + float(overrun) * NEVER
        rival = number if number < size else _rival(space, population, father, mother, niche)
        if fitness[size] <= fitness[rival]:
            fitness[rival] = fitness[size]
            copy_ints(starts[rival], starts[size])
            copy_ints(orders[rival, FORWARD], child[FORWARD])
            copy_ints(orders[rival, BACKWARD], child[BACKWARD])


def evolve(
    layout: ProjectLayout, space: Workspace, limits: TimeLimits, order: Ints, children: int
) -> Iterator[tuple[float, Ints]]:
    """The best fitness and starts after each batch of children, from variations of `order`."""
    count = len(order)
    size = max(2, min(round(children**0.5 / 4), MOST_ENTRIES // count))
    population = Population(
        np.tile(order, (size + 1, 2, 1)),
        np.zeros((size + 1, count), int),
        np.full(size + 1, np.inf),
    )
    spread = 0.0
    for begin, end in batches(children, 3 * count, first=size):
        niche = int(NICHE * spread * (1 - end / children))
        breed(layout, space, limits, population, begin, end, niche)
        if end == size:
            spread = np.abs(np.diff(population.starts[:size], axis=0)).sum() / (size - 1)
        best = population.fitness[:size].argmin()
        yield population.fitness[best], population.starts[best]
