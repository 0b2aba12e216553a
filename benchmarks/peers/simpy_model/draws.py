"""What is left to chance."""

import math
import random

import numpy as np


class Draws:
    """All the random numbers of one run."""

    def __init__(self, seed: int):
        self.single = random.Random(seed)
        self.bulk = np.random.default_rng(seed)

    def confirmations(self, kind: dict, periods: int) -> np.ndarray:
        """How many projects of a type are confirmed in each of so many periods."""
        rate = kind["rate"]
        variance = kind.get("variance", rate)
        if variance == rate or rate == 0:
            return self.bulk.poisson(rate, periods)
        if variance > rate:
            return self.bulk.negative_binomial(
                rate**2 / (variance - rate), rate / variance, periods
            )
        trials = max(math.ceil(round(rate**2 / (rate - variance), 9)), math.ceil(rate))
        return self.bulk.binomial(trials, rate / trials, periods)

    def gamma(self, mean: float, std: float) -> float:
        """A gamma variate by its mean and standard deviation."""
        if mean == 0 or std == 0:
            return mean
        return self.single.gammavariate((mean / std) ** 2, std**2 / mean)

    def lead_time(self, mean: int, std: float) -> int:
        """A lead time, in whole periods."""
        return math.floor(self.gamma(mean, std) + 0.5)

    def duration(self, chosen: int, optimistic: float, normal: int, pessimistic: float) -> int:
        """An activity's length, in whole periods."""
        if optimistic == pessimistic:
            return chosen
        scale = chosen / normal if normal else 1
        return math.floor(self.single.triangular(optimistic, pessimistic, normal) * scale + 0.5)
