"""Which activities set the finishes, and at which materials the lateness began."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import Flags, Ints, Project
from solver_core.simulation.block import Block, Supplied
from solver_core.simulation.deliveries import arrival_times
from solver_core.simulation.policy import Policy
from solver_core.simulation.schedules import Site, Ties, follow
from solver_core.simulation.tally import Tally
from solver_core.simulation.tickets import TURN_BITS

NO_NEED = -1


class Causes(NamedTuple):
    """Counts of projects, which can be added to another block's."""

    projects: int
    late: int
    critical: Ints
    """By activity."""
    began: Ints
    """By material: the late projects whose critical chain began there."""


def causes(block: Block, policy: Policy, ties: Ties, supplied: Supplied, tally: Tally) -> Causes:
    """Of the run that was built last."""
    world, site = block.world, block.site
    critical, tied = _critical(ties, site)
    counts, blamed = _blame(
        world.project, world.dues, policy.starts, policy.service_times, site, critical, tied
    )
    columns = np.flatnonzero(blamed != NO_NEED)
    needs, suspects = blamed[columns], dict[int, list[Ints]]()
    materials = world.project.needs["material"][needs]
    for index in np.unique(materials).tolist():
        own = materials == index
        suspects[index] = [world.needs[index].searchsorted(needs[own]) * len(blamed) + columns[own]]
    began = np.zeros(len(world.order), np.int64)
    for index in reversed(world.order):
        if index in suspects:
            began[index] = _pass_on(
                block, supplied, index, np.concatenate(suspects[index]), suspects
            )
    return Causes(int(tally.projects.sum()), int(tally.late.sum()), counts, began)


def _pass_on(
    block: Block, supplied: Supplied, index: int, slots: Ints, suspects: dict[int, list[Ints]]
) -> int:
    """Pass on to an input each delay that it wholly explains, and count those that stay."""
    orders, done = block.orders[index], supplied.deliveries[index]
    if not len(done.slips) or not len(done.delays):
        return len(slots)
    placed = np.empty(len(done.delays), np.int64)
    placed[orders.slots] = orders.queue.tickets >> TURN_BITS
    net, delays = supplied.net_lead_times.item(index), done.delays[slots]
    arrivals, _ = arrival_times(
        orders.replenishments, done.slips, orders.deviations, net, block.cohort
    )
    # The order waited for what arrived in the period of its handover: take the most held up.
    slipped, handed = np.flatnonzero(done.slips), placed[slots] + delays
    if not len(slipped):
        return len(slots)
    slipped = slipped[np.lexsort((done.slips[slipped], arrivals[slipped]))]
    awaited = slipped[arrivals[slipped].searchsorted(handed, "right") - 1]
    awaited = awaited[
        (arrivals[awaited] == handed) & (done.slips[awaited] >= delays) & (delays > 0)
    ]
    stay = len(slots) - len(awaited)
    for line, late in zip(
        block.world.inputs[index], block.input_delays(index, supplied), strict=True
    ):
        if len(late) and (is_last := late[awaited] == done.slips[awaited]).any():
            first = block.orders[line.part].first_slots[line.place]
            suspects.setdefault(line.part, []).append(first + awaited[is_last])
            awaited = awaited[~is_last]
    return stay


@kernel
def _critical(ties: Ties, site: Site) -> tuple[Flags, Flags]:
    """By activity and project: whether it is on a chain to the finish, and held by a tie."""
    critical, tied = np.zeros(site.starts.shape, np.bool_), np.zeros(site.starts.shape, np.bool_)
    allowed = np.empty(len(site.finishes), np.int32)
    for kind in range(len(site.counted)):
        begin, end = site.counted[kind, 0], site.counted[kind, 1]
        finishes, times = site.finishes[begin:end], allowed[begin:end]
        for index in range(len(critical)):
            starts, lengths = site.starts[index, begin:end], site.lengths[index, begin:end]
            row = critical[index, begin:end]
            for column in range(len(row)):
                row[column] = starts[column] + lengths[column] == finishes[column]
        for _ in range(ties.passes):
            for place in range(ties.first[kind + 1] - 1, ties.first[kind] - 1, -1):
                tie = ties.ties[place]
                for column in range(len(times)):
                    times[column] = -1
                follow(tie, site, begin, end, times)
                starts, held = site.starts[tie.after, begin:end], tied[tie.after, begin:end]
                earlier, later = critical[tie.before, begin:end], critical[tie.after, begin:end]
                for column in range(len(times)):
                    holds = times[column] == starts[column]
                    held[column] |= holds
                    earlier[column] |= holds & later[column]
    return critical, tied


@kernel
def _blame(
    project: Project,
    dues: Ints,
    planned: Ints,
    service_times: Ints,
    site: Site,
    critical: Flags,
    tied: Flags,
) -> tuple[Ints, Ints]:
    """Count the critical activities, and name the need that each late project waited for.

    That is the latest delivery that held a critical activity back. If none was late, it is the
    one with the longest service time of those that alone held one back until its planned start.
    """
    counts = np.zeros(len(critical), np.int64)
    blamed, weights = np.full(len(site.finishes), NO_NEED), np.zeros(len(site.finishes))
    for kind in range(len(site.counted)):
        for index in range(len(critical)):
            if not project.does[kind, index]:
                continue
            activity, start = project.activities[index], planned[kind, index]
            for column in range(site.counted[kind, 0], site.counted[kind, 1]):
                counts[index] += critical[index, column]
                if site.finishes[column] <= dues[kind] or not critical[index, column]:
                    continue
                for need in range(activity.first_need, activity.end_need):
                    delay = site.delays[need, column] if site.is_delayed[need] else 0
                    weight = float(delay)
                    if delay == 0 and not tied[index, column] and start > activity.earliest_start:
                        weight = 1 - 1 / (2 + service_times[project.needs[need].material])
                    holds = (
                        project.needed[kind, need] and site.starts[index, column] == start + delay
                    )
                    if holds and weight > weights[column]:
                        blamed[column], weights[column] = need, weight
    return counts, blamed
