"""Base stocks worth trying: a first guess for any net lead time, in steps that can matter."""

import math
from fractions import Fraction
from statistics import NormalDist

import numpy as np

from api_schemas.instance import stock_multiples
from solver_core.model.arrays import Floats, Ints
from solver_core.model.costs import ROUNDING
from solver_core.model.demand import pool_demand
from solver_core.reliable.promises import Promises
from solver_core.simulation.policy import Policy
from solver_core.simulation.world import World

FINEST = 50
"""Steps are no finer than this many to an order."""
USUAL_RISK = 0.1
"""The share of projects that shortages may make late where no promise says."""


class Levels:
    """A base stock covers the demand of the net lead time, the order in hand, and z deviations.

    The order in hand is what the paper's formula leaves out. The search tunes from there.
    """

    def __init__(self, world: World) -> None:
        materials, multiples = world.supply.materials, stock_multiples(world.compiled.instance)
        self._sources, self._stockable = world.supply.sources, materials["stockable"].copy()
        self._means, self.stds = materials["demand_mean"].copy(), _demand_stds(world)
        self.orders, self._least, common = _order_sizes(world)
        self._multiples = np.array([multiple or 0 for multiple in multiples.values()])
        finest = 10 ** np.floor(np.log10(self.orders.clip(min=1e-300) / FINEST * 5))
        self.steps: Floats = np.maximum(
            np.where(common * FINEST < self.orders, finest, common), self._multiples
        )
        """Between two levels this far apart, no other serves better than the lower."""

    def covers(self, policy: Policy, inbound: Ints) -> Ints:
        """The periods of demand that each stock must cover; negative for what comes early."""
        return np.asarray(inbound + self.leads(policy) - policy.service_times)

    def leads(self, policy: Policy) -> Ints:
        """From the inputs' arrival to the last of a review period's orders being replaced."""
        return np.asarray(self._sources["lead_time"][policy.sources] + policy.review_periods - 1)

    def spreads(self, policy: Policy, covers: Ints) -> Floats:
        """The standard deviation of the demand that is not yet replaced."""
        from_lead_time = self._means * self._sources["lead_time_std"][policy.sources]
        return np.asarray(np.hypot(self.stds * np.sqrt(covers.clip(min=0)), from_lead_time))

    def factors(self, policy: Policy, covers: Ints, otherwise: Floats) -> Floats:
        """The z that each base stock stands for, or `otherwise` where it stands for none."""
        spreads = self.spreads(policy, covers)
        safety = policy.base_stocks - self._means * covers - self.orders
        known = (spreads > 0) & (policy.base_stocks > 0)
        return np.asarray(np.divide(safety, spreads, otherwise.copy(), where=known))

    def guess(self, policy: Policy, covers: Ints, factors: Floats, bias: float = 0) -> Floats:
        """The base stocks for these z. A `bias` of ±0.5 rounds up or down, and 0 to the nearest."""
        spreads = self.spreads(policy, covers)
        levels = self._means * covers + self.orders + factors * spreads
        return self.rounded(np.where((covers > 0) | (spreads > 0), levels, 0), covers, bias)

    def rounded(self, levels: Floats, covers: Ints, bias: float = 0) -> Floats:
        """In whole steps and multiples, with enough for an order wherever time alone is not."""
        counts = np.floor(levels / self.steps + 0.5 + bias * (1 - 1e-6))
        least = np.ceil(self._least / self.steps - ROUNDING).clip(min=1)
        levels = np.where(counts >= least, counts, least * (covers > 0)) * self.steps
        whole = self._multiples > 0
        multiples = self._multiples[whole]
        levels[whole] = np.ceil(levels[whole] / multiples - ROUNDING) * multiples
        return np.asarray(np.where(self._stockable & (self._means > 0), abs(levels.round(10)), 0))


def _demand_stds(world: World) -> Floats:
    """Of what is drawn, so without any `demand_std`."""
    materials = world.supply.materials.copy()
    materials["demand_std"], materials["demand_mean"], materials["order_rate"] = -1, 0, 0
    supply = world.supply._replace(materials=materials, sources=world.supply.sources.copy())
    pool_demand(supply, world.project, 1)
    return materials["demand_std"].copy()


def _order_sizes(world: World) -> tuple[Floats, Floats, Floats]:
    """By material, its largest and its smallest order, and what all orders are multiples of."""
    records, used = world.supply.materials, world.rates @ world.project.needed > 0
    sizes = [{*world.need_quantities[needs[used[needs]]].tolist()} - {0} for needs in world.needs]
    rows = [(0.0, 0.0, 0.0)] * len(sizes)
    for index in reversed(world.order):
        own = [(size, size, size) for size in sizes[index]]
        for line in world.uses[index]:
            most, least, common = rows[line.parent]
            own += [(most * line.quantity, least * line.quantity, common * line.quantity)] * (
                most * line.quantity > 0
            )
        if world.sold[index]:
            mean, is_steady = (
                records["external_mean"].item(index),
                records["external_std"][index] == 0,
            )
            own.append((mean, mean * is_steady, mean * is_steady))
        if own:
            largest, smallest, commons = zip(*own, strict=True)
            rows[index] = max(largest), min(smallest), _common_measure(commons)
    most, least, common = np.array(rows).reshape(-1, 3).T
    return most, least, np.where(most > 0, common, 1)


def _common_measure(sizes: tuple[float, ...]) -> float:
    """The greatest common divisor, or 0 if there is none to speak of."""
    if (least := min(sizes)) == 0:
        return 0
    ratios = {size / least: Fraction(size / least).limit_denominator(FINEST) for size in set(sizes)}
    if any(abs(ratio - fraction) > ROUNDING * ratio for ratio, fraction in ratios.items()):
        return 0
    return least / math.lcm(*(fraction.denominator for fraction in ratios.values()))


def safety_factors(world: World, levels: Levels, promises: Promises) -> Floats:
    """A first z for each material: dear ones get most of the risk, and cheap ones next to none."""
    materials = world.supply.materials
    lead_times = world.supply.sources["lead_time"][materials["first_source"]].clip(min=1)
    stakes = materials["holding_cost"] * (levels.stds * np.sqrt(lead_times) + levels.orders)
    risk = promises.allowed[: len(promises.types)].min(initial=USUAL_RISK)
    # Shortages come together, in a rush of projects, so their risks may add up to more.
    risks = (3 * risk * stakes / max(stakes.sum(), 1e-300)).clip(1e-4, 0.3)
    risks[promises.materials] = np.minimum(
        risks[promises.materials], promises.allowed[len(promises.types) :]
    )
    return np.array([-NormalDist().inv_cdf(risk) for risk in risks.tolist()])
