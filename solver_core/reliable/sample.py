"""Draws that are kept, so that one plan after another can be tried on them."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Floats
from solver_core.reliable.promises import Prices, Promises, Score
from solver_core.simulation.block import Block, Supplied
from solver_core.simulation.order_times import order_times
from solver_core.simulation.policy import Policy
from solver_core.simulation.schedules import Ties, ties_of
from solver_core.simulation.tally import Ledger, Tally, costs_of
from solver_core.simulation.world import World


class BlockScore(NamedTuple):
    """A plan's run through one block."""

    supplied: Supplied
    tally: Tally
    score: Score


class Trial(NamedTuple):
    """A plan's runs through a whole sample."""

    policy: Policy
    ledgers: list[Ledger]
    ties: Ties
    runs: list[BlockScore]
    score: Score


class Sample:
    """Blocks of growing length: most moves are seen to be bad in the first and shortest."""

    def __init__(
        self, world: World, promises: Promises, name: object, lengths: list[int], clock: Clock
    ) -> None:
        self.world, self.promises, self.periods = world, promises, sum(lengths)
        self._name, self._lengths, self.clock = name, lengths, clock
        self._weights = [length / self.periods for length in lengths]
        self._dated = list(zip(promises.types.tolist(), promises.dates.tolist(), strict=True))
        rates = np.append(world.rates[promises.types], np.ones(len(promises.materials)))
        self._counts: Floats = (rates * self.periods).clip(min=1)
        """By promise, about how many times it is made."""

    def exactly(self, policy: Policy) -> Trial:
        """A plan's trial, with its own orders."""
        times, ties = order_times(self.world, policy), ties_of(self.world.project, policy.handovers)
        ledgers = [
            Ledger(Block(self.world, (self._name, part), length, policy, times, self.clock), policy)
            for part, length in enumerate(self._lengths)
        ]
        runs = [self._run(ledger, policy, ties, None) for ledger in ledgers]
        return Trial(policy, ledgers, ties, runs, self._score(runs))

    def beside(self, policy: Policy, base: Trial, prices: Prices | None = None) -> Trial | None:
        """A plan's trial with the orders of a plan that is like it, which saves most of the work.

        With `prices` it gives None as soon as the plan is unlikely to beat the other.
        """
        self.clock.check()
        if policy.sources is not base.policy.sources and not _orders_alike(policy, base.policy):
            return self.exactly(policy)
        ties, runs = base.ties, list[BlockScore]()
        if len(policy.handovers) and policy.handovers is not base.policy.handovers:
            ties = ties_of(self.world.project, policy.handovers)
        for ledger, run in zip(base.ledgers, base.runs, strict=True):
            if prices is not None and runs and self._is_hopeless(runs, base, prices):
                return None
            runs.append(self._run(ledger, policy, ties, run.supplied))
        return Trial(policy, base.ledgers, ties, runs, self._score(runs))

    def noise(self, change: Floats, share: float = 1) -> Floats:
        """About the error of a change in the shares that miss, seen in a `share` of the sample."""
        counts = self._counts * share
        return np.asarray(np.sqrt(1 + np.abs(change) * counts) / counts)

    def slips(self, trial: Trial) -> Floats:
        """By type and activity, the mean periods from the planned start to the start."""
        block = trial.ledgers[-1].block
        slips, _ = block.build(trial.policy, trial.ties, trial.runs[-1].supplied)
        return np.asarray(slips / np.diff(block.projects.counted).clip(min=1))

    def _run(self, ledger: Ledger, policy: Policy, ties: Ties, like: Supplied | None) -> BlockScore:
        supplied = ledger.block.supply(policy, like)
        tally, finishes = ledger.tally(policy, ties, supplied), ledger.finishes()
        late = [
            np.count_nonzero(finishes[k] > date) / max(len(finishes[k]), 1)
            for k, date in self._dated
        ]
        missed = np.concatenate([late, tally.late_sales[self.promises.materials] / tally.periods])
        return BlockScore(
            supplied, tally, Score(sum(costs_of(self.world, policy, tally).values()), missed)
        )

    def _score(self, runs: list[BlockScore]) -> Score:
        weights = self._weights[: len(runs)]
        pairs = [
            (run.score, weight / sum(weights)) for run, weight in zip(runs, weights, strict=True)
        ]
        return Score(
            math.fsum(score.cost * weight for score, weight in pairs),
            np.add.reduce([score.missed * weight for score, weight in pairs]),
        )

    def _is_hopeless(self, runs: list[BlockScore], base: Trial, prices: Prices) -> bool:
        new, old = self._score(runs), self._score(base.runs[: len(runs)])
        change = new.missed - old.missed
        hoped = base.score.missed + change - self.noise(change, sum(self._weights[: len(runs)]))
        best = Score(base.score.cost + new.cost - old.cost, hoped.clip(min=0))
        return prices.merit(best) >= prices.merit(base.score)


def _orders_alike(policy: Policy, other: Policy) -> bool:
    same_sources = np.array_equal(policy.sources, other.sources)
    return same_sources and np.array_equal(policy.review_periods, other.review_periods)
