"""What the stages of a search share."""

import math
from itertools import count
from random import Random

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Floats
from solver_core.reliable.editing import Editor
from solver_core.reliable.levels import Levels, safety_factors
from solver_core.reliable.neighbourhood import Neighbourhood
from solver_core.reliable.promises import promises_of
from solver_core.reliable.sample import Sample
from solver_core.simulation.block import LONGEST
from solver_core.simulation.sizing import blocking_of, traffic_of
from solver_core.simulation.world import World

# A sample is as large as is quick, or else as large as is needed and fits in about 600 MiB.
QUICK_WORK, MOST_KEPT_WORK = 2_500_000, 15_000_000
NEEDED_PROJECTS, MOST_PROJECTS = 16_000, 200_000
LEAST_MISSES = 300
"""With fewer misses in its sample, a round mostly follows chance."""


class Setting:
    """An instance, its promises, and the means to change its plans and to try them."""

    def __init__(self, world: World, threads: int) -> None:
        self.world = world
        self.promises, levels = promises_of(world), Levels(world)
        self.editor = Editor(world, levels, safety_factors(world, levels, self.promises))
        self.neighbourhood = Neighbourhood(world, Random(world.seed))
        self.load = traffic_of(world)
        self.size = blocking_of(self.load, None, thorough=True)
        self.threads = self.load.threads(self.size.periods, threads)
        self.floors: Floats = np.zeros(len(self.promises.allowed))
        """By promise, the least share of misses that is worth aiming at."""
        self._names = count()

    def sample_periods(self) -> list[int]:
        """The lengths of the samples, from the first rounds' to the last."""
        load = self.load
        quick = min(QUICK_WORK / load.per_period, MOST_PROJECTS / load.rate)
        fitting = max(MOST_KEPT_WORK / load.per_period - load.margins, self.size.periods)
        most = min(max(quick, NEEDED_PROJECTS / load.rate), fitting, LONGEST)
        least = LEAST_MISSES / self.promises.allowed.min(initial=0.05) / load.rate
        steps = int(math.log(max(most / least, 1), 2.5))
        return [math.ceil(most / 2.5**step) for step in range(min(steps, 2), -1, -1)]

    def fresh_sample(self, periods: int, clock: Clock, is_raced: bool = True) -> Sample:
        """Draws that nothing has seen."""
        first = periods // 5 * is_raced
        lengths = [first, periods - first] if first > 2 * self.load.margins else [periods]
        return Sample(self.world, self.promises, ("search", next(self._names)), lengths, clock)
