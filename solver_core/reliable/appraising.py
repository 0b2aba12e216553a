"""A plan's figures from more draws than memory can keep."""

from contextlib import suppress
from functools import reduce
from typing import NamedTuple

import numpy as np

from solver_core.clock import Clock, OutOfTimeError
from solver_core.model.arrays import Floats
from solver_core.reliable.promises import Score
from solver_core.reliable.sample import Sample, Trial
from solver_core.reliable.setting import Setting
from solver_core.simulation.figures import Statistics, standard_error
from solver_core.simulation.judging import Simulator, in_order
from solver_core.simulation.policy import Policy
from solver_core.simulation.sizing import FEWEST_BLOCKS
from solver_core.simulation.tally import Tally, added, costs_of

BUNCHING = 1.6
"""Late projects come together, which makes a sample's error about this much larger."""


class Appraisal(NamedTuple):
    """A plan's figures on draws that it was not tuned on."""

    policy: Policy
    tally: Tally
    score: Score
    errors: Floats
    """Of the shares that miss each promise."""
    is_confirmation: bool


def first_look(sample: Sample, trial: Trial) -> Appraisal:
    """From a plan's first trial on a sample."""
    tally, errors = (
        reduce(added, (run.tally for run in trial.runs)),
        sample.noise(trial.score.missed),
    )
    return Appraisal(trial.policy, tally, trial.score, BUNCHING * errors, False)


def confirmation(
    setting: Setting, policy: Policy, enough: Clock, clock: Clock, may_fail_early: bool = False
) -> Appraisal:
    """From blocks that are the same for every plan, and that no move is ever tried on.

    Once the clock `enough` has run out, it makes do with the fewest blocks that give an error.
    """
    world, promises, size = setting.world, setting.promises, setting.size

    def run(block: int) -> tuple[Tally, Floats]:
        name, own = ("confirmation", block), clock if block < FEWEST_BLOCKS else enough
        trial = Sample(world, promises, name, [size.periods], own).exactly(policy)
        return trial.runs[0].tally, trial.score.missed

    total: Tally | None = None
    shares, counts, wanted = list[Floats](), list[Floats](), size.blocks
    with suppress(OutOfTimeError):
        while len(shares) < wanted:
            for tally, missed in in_order(run, range(len(shares), wanted), setting.threads):
                total = tally if total is None else added(total, tally)
                shares.append(missed)
                counts.append(
                    np.append(
                        tally.projects[promises.types], [tally.periods] * len(promises.materials)
                    )
                )
            missed, errors = _means_and_errors(shares, counts)
            if may_fail_early and (missed > promises.allowed + errors).any():
                break
            excess = (errors / (size.precision * promises.allowed)).max(initial=0)
            wanted = size.blocks_for(len(shares), excess)
    if total is None or len(shares) < FEWEST_BLOCKS:
        raise OutOfTimeError
    missed, errors = _means_and_errors(shares, counts)
    return Appraisal(
        policy, total, Score(sum(costs_of(world, policy, total).values()), missed), errors, True
    )


def _means_and_errors(shares: list[Floats], counts: list[Floats]) -> tuple[Floats, Floats]:
    weights = np.array(counts) / np.mean(counts, axis=0).clip(min=1e-9)
    means = (weights * shares).mean(axis=0)
    return means, standard_error(weights * (shares - means))


def statistics_of(setting: Setting, policy: Policy, clock: Clock) -> Statistics:
    """A short simulation, on draws of its own."""
    size, simulator, statistics = (
        setting.size,
        Simulator(setting.world, policy),
        Statistics(setting.world, policy),
    )
    blocks = range(max(min(size.blocks, size.most // 16), 2))
    for result in in_order(
        lambda b: simulator.run(("reach", b), size.periods, clock, False), blocks, setting.threads
    ):
        statistics.add(result)
    return statistics
