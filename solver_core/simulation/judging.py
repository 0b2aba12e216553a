"""Running several policies through the same blocks, until their figures are sure enough."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple, TypeVar

import numpy as np

from solver_core.clock import Clock, OutOfTimeError
from solver_core.simulation.block import Block
from solver_core.simulation.causes import causes
from solver_core.simulation.figures import BlockResult, Statistics
from solver_core.simulation.order_times import order_times
from solver_core.simulation.policy import Policy
from solver_core.simulation.schedules import ties_of
from solver_core.simulation.sizing import AIMED_ERROR, blocking_of, traffic_of
from solver_core.simulation.tally import Ledger
from solver_core.simulation.world import World

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_TRACED = 100_000
"""Causes are traced in so many projects; more would not change their second decimal."""


class Verdict(NamedTuple):
    """The statistics of each policy, all from the same blocks."""

    statistics: list[Statistics]
    cut_short: bool


class Simulator:
    """Runs one policy through any block."""

    def __init__(self, world: World, policy: Policy) -> None:
        self._world, self._policy = world, policy
        self._times, self._ties = (
            order_times(world, policy),
            ties_of(world.project, policy.handovers),
        )

    def run(self, name: object, periods: int, clock: Clock, traced: bool = True) -> BlockResult:
        """The result of the block with that name."""
        policy = self._policy
        block = Block(self._world, name, periods, policy, self._times, clock)
        ledger, supplied = Ledger(block, policy), block.supply(policy)
        tally = ledger.tally(policy, self._ties, supplied)
        counts = (np.unique_counts(finishes) for finishes in ledger.finishes())
        bars = [dict(zip(at.tolist(), count.tolist(), strict=True)) for at, count in counts]
        found = causes(block, policy, self._ties, supplied, tally) if traced else None
        return BlockResult(tally, bars, found)


def judge(
    world: World,
    policies: Sequence[Policy],
    clock: Clock,
    threads: int = 1,
    report: Callable[[float], None] = lambda share: None,
) -> Verdict:
    """Simulate as the instance's options ask. The first policy alone decides how long.

    Raises OutOfTimeError if the clock allows too few blocks for an error, and TooLargeError.
    """
    load, instance = traffic_of(world), world.compiled.instance
    thorough = instance.options.method == "reliable"
    size = blocking_of(load, instance.options.simulated_projects, thorough)
    threads = load.threads(size.periods, threads)
    targets = np.array([kind.on_time_target or 0 for kind in instance.project_types])
    aimed = np.where(thorough * targets, size.precision * (1 - targets), 1).clip(max=AIMED_ERROR)
    simulators = [Simulator(world, policy) for policy in policies]
    statistics = [Statistics(world, policy) for policy in policies]

    def run(block: int) -> list[BlockResult]:
        clock.check()
        traced = block * size.periods * load.rate < MOST_TRACED
        return [simulator.run(block, size.periods, clock, traced) for simulator in simulators]

    done, wanted, share = 0, size.blocks, 0.0
    with suppress(OutOfTimeError):
        while done < wanted:
            for results in in_order(run, range(done, wanted), threads):
                for own, result in zip(statistics, results, strict=True):
                    own.add(result)
                done += 1
                report(share := max(share, done / wanted))
            excess = (statistics[0].on_time_errors() / aimed)[world.rates > 0].max(initial=0)
            wanted = size.blocks_for(done, excess)
    if done < 2:
        raise OutOfTimeError
    return Verdict(statistics, done < wanted)


def in_order(
    function: Callable[[Item], Result], items: Sequence[Item], threads: int
) -> Iterator[Result]:
    """`map` on so many threads, with few results waiting."""
    if threads == 1:
        yield from map(function, items)
        return
    with ThreadPoolExecutor(threads) as pool:
        for begin in range(0, len(items), 16 * threads):
            yield from pool.map(function, items[begin : begin + 16 * threads])
