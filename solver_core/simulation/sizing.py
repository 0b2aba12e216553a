"""How long the blocks are, and how many. It depends on the instance alone, never on the plan."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.model.timing import earliest_starts, precedences
from solver_core.simulation.block import LONGEST
from solver_core.simulation.order_times import longest_lead_time
from solver_core.simulation.world import TooLargeError, World

DEFAULT_PROJECTS = 20_000
AIMED_ERROR = 0.009
"""By default a simulation goes on until each on-time share is this sure."""
THOROUGHNESS = 3
"""`reliable` simulates so many times as much."""
PRECISION, FINEST_PRECISION, QUICK_WORK = 0.02, 0.006, 4_000_000
"""It aims at an error of this part of the share that may be late; less, where that is quick."""
BLOCKS, FEWEST_BLOCKS, MOST_BLOCKS = 24, 4, 400
# Work is counted in orders.
DEFAULT_WORK = 60_000_000
"""The most that a simulation does when nobody said how many projects."""
BLOCK_WORK, HEAVY_BLOCK_WORK = 400_000, 6_000_000
MOST_WORK_AT_ONCE = 20_000_000
MATERIAL_WORK = 2_000
"""What it takes to handle one material in one block, however few its orders."""
ACTIVITY_WORK = 0.25


class Traffic(NamedTuple):
    """What an instance asks of the simulator, whatever the plan."""

    rate: float
    """Projects per period; 1 for materials alone, where periods are counted."""
    per_period: float
    per_block: float
    margins: int
    """The periods around a block, for a plan with no stock."""

    def work(self, periods: int) -> float:
        """Of one block that counts so many periods."""
        return self.per_block + self.per_period * (periods + self.margins)

    def threads(self, periods: int, offered: int) -> int:
        """How many blocks of this length memory has room for at once."""
        return min(offered, max(int(MOST_WORK_AT_ONCE / self.work(periods)), 1))

    @property
    def longest_block(self) -> int:
        """Long enough to be worth its margins and its overhead, if memory allows."""
        light = max(BLOCK_WORK, 4 * self.per_block) / self.per_period
        heavy = max(HEAVY_BLOCK_WORK / self.per_period - self.margins, self.margins / 4)
        return math.ceil(min(max(light, min(8 * self.margins, heavy)), LONGEST))


class Blocking(NamedTuple):
    """A simulation runs `blocks` blocks of so many periods, and up to `most` to reach its error."""

    periods: int
    blocks: int
    most: int
    precision: float = PRECISION

    def blocks_for(self, done: int, excess: float) -> int:
        """How many to run in all, if those that are `done` have `excess` times the aimed error."""
        return done if excess <= 1 else min(math.ceil(1.15 * done * min(excess, 4) ** 2), self.most)


def traffic_of(world: World) -> Traffic:
    """An estimate from the paths through the bill of materials."""
    project, sources = world.project, world.supply.sources
    leads = np.array(
        list(
            map(longest_lead_time, sources["lead_time"].tolist(), sources["lead_time_std"].tolist())
        )
    )
    spans = world.supply.materials[["first_source", "end_source", "inbound_service_time"]].tolist()
    leads, reach = (leads + sources["most_review"] - 1).tolist(), [0] * len(spans)
    for index in world.order:
        first, end, inbound = spans[index]
        inputs = (reach[line.part] + line.transit_time for line in world.inputs[index])
        reach[index] = max(leads[first:end]) + max([inbound, *inputs])
    if world.estimates["pessimistic"].sum() + project.links["lag"].clip(min=0).sum() > LONGEST:
        raise TooLargeError("The durations add up to too many periods. Use a longer `time_unit`.")
    graph = precedences(
        project, np.zeros(len(spans), np.int64), project.activities["longest"].copy(), False
    )
    length = int(earliest_starts(graph).finishes.max(initial=0)) * bool(len(project.needs))
    margins, rate = max(reach, default=0) + length, float(world.rates.sum())
    by_projects = [float(len(needs)) for needs in world.needs]
    by_sales = [float(sold) for sold in world.sold]
    for index in reversed(world.order):
        for line in world.inputs[index]:
            # Orders of one project and period merge, so a project has few replenishments.
            by_projects[line.part] += min(by_projects[index], math.sqrt(margins) + 1)
            by_sales[line.part] += min(by_sales[index], 1)
    per_project = (
        1 + sum(by_projects) + ACTIVITY_WORK * (len(project.activities) + len(project.links))
    )
    per_block = MATERIAL_WORK * (4 + len(spans) + 2 * len(project.types)) + len(graph.arcs)
    return Traffic(rate or 1.0, rate * per_project + sum(by_sales) or 1.0, per_block, margins)


def blocking_of(load: Traffic, projects: int | None, thorough: bool = False) -> Blocking:
    """The blocks for about so many projects, or for the default amount of work."""
    effort = THOROUGHNESS if thorough else 1
    periods = min((projects or effort * DEFAULT_PROJECTS) / load.rate, float(LONGEST) * BLOCKS)
    # Many blocks give a sure error, but each has its margins to pay for.
    spare = max(load.per_period * periods, HEAVY_BLOCK_WORK)
    blocks = min(max(int(spare / load.work(0)), FEWEST_BLOCKS), BLOCKS)
    length = min(math.ceil(periods / blocks), load.longest_block)
    blocks = max(round(periods / length), FEWEST_BLOCKS)
    if projects is not None:
        return Blocking(length, blocks, blocks)
    least = BLOCK_WORK / 4 / load.per_period if thorough else 0
    length = max(length, math.ceil(min(max(load.margins // 4, least), load.longest_block)))
    most = max(int(effort * DEFAULT_WORK / load.work(length)), FEWEST_BLOCKS)
    # A tenth are late, as a rule, and they come in fours.
    precision = 2 * math.sqrt(10 * load.work(length) / (QUICK_WORK * length * load.rate))
    precision = min(max(precision, FINEST_PRECISION), PRECISION)
    return Blocking(length, min(blocks, most), min(most, max(blocks, MOST_BLOCKS)), precision)
