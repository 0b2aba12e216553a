"""The shares that a plan must keep, and the price that the search puts on missing them."""

from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import NEVER, Floats, Ints
from solver_core.simulation.figures import Statistics
from solver_core.simulation.world import World

SHORT_OF_THE_BEST = 0.02
"""How far below the best possible share a plan may stay when its target is out of reach."""


class Promises(NamedTuple):
    """First those of a finish by a date, then those of outside demand by its service time."""

    types: Ints
    dates: Ints
    materials: Ints
    allowed: Floats
    """For each promise, the share that may miss it."""


class Score(NamedTuple):
    """What a sample says of a plan."""

    cost: float
    missed: Floats
    """By promise, the share."""


def promises_of(world: World) -> Promises:
    """Each `on_time_target`, and the service level of outside demand that has a limit."""
    targets = np.array([kind.on_time_target or 0 for kind in world.compiled.instance.project_types])
    types = np.flatnonzero((targets > 0) & (world.rates > 0) & (world.dues < NEVER))
    records = world.supply.materials
    materials = np.flatnonzero(
        (records["external_mean"] > 0) & (records["max_service_time"] < NEVER)
    )
    short = [max(NormalDist().cdf(-z), 1e-9) for z in records["safety_factor"][materials].tolist()]
    return Promises(types, world.dues[types], materials, np.append(1 - targets[types], short))


def within_reach(promises: Promises, fastest: Statistics) -> Promises:
    """In place of a target that the fastest plan misses: nearly its share, and its best date."""
    count, kept = len(promises.types), []
    for kind, date, allowed in zip(
        promises.types, promises.dates, promises.allowed[:count], strict=True
    ):
        best = fastest.on_time[kind]
        if best >= 1 - allowed:
            kept.append((kind, date, allowed))
            continue
        kept.append((kind, fastest.finish_kept_by(kind, 1 - 0.8 * allowed) or date, allowed))
        if best > 2 * SHORT_OF_THE_BEST:
            kept.append((kind, date, 1 - best + SHORT_OF_THE_BEST))
    types, dates, shares = np.array(kept).reshape(-1, 3).T
    allowed = np.append(shares, promises.allowed[count:])
    return Promises(types.astype(np.int64), dates.astype(np.int64), promises.materials, allowed)


def floors_of(promises: Promises, fastest: Statistics) -> Floats:
    """By promise, the least share of misses worth aiming at: some way above the fastest plan's."""
    least = np.zeros(len(promises.allowed))
    least[: len(promises.types)] = list(map(fastest.share_after, promises.types, promises.dates))
    return least + 0.3 * (promises.allowed - least)


@dataclass(frozen=True, slots=True)
class Prices:
    """An augmented Lagrangian: the price of a miss rises with the share that misses already."""

    aims: Floats
    """The shares that the search lets miss: a little under those allowed."""
    weights: Floats
    wall: float
    """Per share, far past an aim. It keeps the search from plans where all projects are late, and
    no small change shows the way back.
    """

    def merit(self, score: Score) -> float:
        """What the descent makes least."""
        beyond = (score.missed - self.aims - np.minimum(self.aims, 0.04)).clip(min=0)
        ratios = score.missed / self.aims
        return score.cost + float(self.weights @ (ratios * ratios) / 2 + self.wall * beyond.sum())

    def marginal(self) -> Floats:
        """By promise, the price of a share that misses it, at its aim."""
        return self.weights / self.aims

    def after(self, missed: Floats) -> "Prices":
        """The prices for the next round: higher where too many missed, lower where too few."""
        weights = self.weights * (missed / self.aims).clip(0.5, 1.8)
        return replace(self, weights=weights.clip(1e-6 * self.wall, self.wall))


def first_prices(promises: Promises, floors: Floats, score: Score) -> Prices:
    """As a rule, halving the share that is late costs about a tenth of the total."""
    scale, aims = score.cost or 1.0, np.maximum(0.93 * promises.allowed, floors)
    return Prices(aims, np.full(len(aims), 0.12 * scale), 20 * scale)


class Gauge:
    """Tells a sample's luck from the plan's, so that a round does not answer a rush with stock."""

    def __init__(self) -> None:
        self._expected: Floats | None = None
        self._luck: Floats | float = 1.0

    def read(self, seen: Floats) -> Floats:
        """The likeliest shares, from those in a fresh sample and those at the last round's end."""
        likeliest = seen if self._expected is None else (seen + self._expected) / 2
        self._luck = ((seen + 1e-9) / (likeliest + 1e-9)).clip(0.6, 1.6)
        return likeliest

    def adjusted(self, prices: Prices) -> Prices:
        """The prices for that sample."""
        return replace(prices, aims=prices.aims * self._luck)

    def expect(self, seen: Floats) -> None:
        """Take in the shares with which the round on that sample ended."""
        self._expected = seen / self._luck
