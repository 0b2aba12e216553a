"""When projects are confirmed."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import Floats, Ints
from solver_core.model.costs import ROUNDING
from solver_core.simulation.chance import uniforms

_GAP, _COUNT, _TURN, _USES = 0, 1, 2, 3
"""What a type's draws are for; each use has every third counter."""


def largest_count(rate: float, variance: float) -> float:
    """A number of confirmations that one period all but never passes."""
    return rate + 12 * math.sqrt(max(rate, variance)) + 40 * max(variance / rate, 1) if rate else 0


class Confirmations:
    """One type's confirmations in a period: Poisson, negative binomial or binomial.

    Only the periods that have any are drawn, so a rare type costs no more than a busy one.
    """

    def __init__(self, rate: float, variance: float) -> None:
        self._rate = rate
        self._log_idle, chances = _distribution(rate, variance) if rate else (0.0, np.ones(1))
        self._at_most = np.cumsum(chances) / chances.sum()

    def draw(self, key: int, periods: int, direction: int) -> tuple[Ints, Floats]:
        """The projects of so many periods from 0 on, or before 0 if `direction` is −1.

        It gives their periods, and a lot for each one's turn. More periods only add projects.
        """
        if self._log_idle == 0:
            return np.empty(0, np.int64), np.empty(0)

        def draws(use: int, count: int) -> Floats:
            return uniforms(key, direction * (use + 1), direction * _USES, count)

        expected = -periods * math.expm1(self._log_idle)
        count, busy = int(expected + 4 * math.sqrt(expected)) + 1, np.zeros(1)
        while busy[-1] <= periods:
            busy = np.cumsum(np.floor(np.log(draws(_GAP, count)) / self._log_idle) + 1)
            count *= 2
        busy = busy[: np.searchsorted(busy, periods, "right")]
        counts = np.searchsorted(self._at_most[:-1], draws(_COUNT, len(busy))) + 1
        times = np.repeat((busy - 1 if direction > 0 else -busy).astype(np.int64), counts)
        return times[::direction], draws(_TURN, len(times))[::direction]


def _distribution(rate: float, variance: float) -> tuple[float, Floats]:
    """The log of the chance of no project, and chances in proportion for 1, 2 and so on."""
    most, dispersion = math.ceil(largest_count(rate, variance)), variance / rate
    if dispersion < 1 - ROUNDING:
        trials = max(math.ceil(rate * rate / (rate - variance) - ROUNDING), math.ceil(rate))
        most, dispersion = min(most, trials), 1 - rate / trials
    if dispersion == 0:
        return -math.inf, (np.arange(1, most + 1) == most).astype(float)
    excess = dispersion - 1
    log_idle = -rate * (math.log1p(excess) / excess if excess else 1)
    # All three distributions follow Panjer's recursion.
    counts = np.arange(1, most + 1)
    logs = np.cumsum(np.log((rate + excess * (counts - 1)) / (dispersion * counts)))
    return log_idle, np.exp(logs - logs.max())


class Projects(NamedTuple):
    """The projects of a stretch of time, by type and then in turn. Each is a column."""

    periods: Ints
    turns: Ints
    """The order in which they are served within a period."""
    first: Ints
    """By type, its first column; and then the number of columns."""
    counted: Ints
    """By type, the range of the columns that were confirmed in the counted periods."""
    counted_turns: tuple[int, int]


def draw_projects(
    types: Sequence[Confirmations], keys: Ints, before: int, counted: int, after: int
) -> Projects:
    """The projects of `counted` periods from 0 on, and of some periods before and after."""
    parts = [
        (kind.draw(key, before, -1), kind.draw(key, counted + after, 1))
        for kind, key in zip(types, keys.tolist(), strict=True)
    ]
    periods = np.concatenate([np.empty(0, np.int64), *(side[0] for part in parts for side in part)])
    first = np.cumsum([0, *(len(past[0]) + len(future[0]) for past, future in parts)])
    ranges = [
        (len(past[0]), len(past[0]) + future[0].searchsorted(counted)) for past, future in parts
    ]
    within = np.array(ranges, np.int64).reshape(-1, 2)
    turns = np.arange(len(periods))
    if len(types) > 1:
        lots = np.concatenate([side[1] for part in parts for side in part])
        turns[np.argsort(periods + lots * (1 - 1e-6), kind="stable")] = turns.copy()
        # Projects of one type and period are alike, so they may swap turns to keep them sorted.
        for begin, end in zip(first[:-1].tolist(), first[1:].tolist(), strict=True):
            turns[begin:end].sort()
    earlier, until = within.sum(axis=0).tolist()
    return Projects(periods, turns, first, within + first[:-1, None], (earlier, until))
