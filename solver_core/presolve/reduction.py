"""Folding a network down to its core, the part with cycles."""

from typing import NamedTuple

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Floats, Ints, Record
from solver_core.network.time_network import Network, shortfall_cost
from solver_core.presolve.folding import Folds, extract, fold, unfold
from solver_core.presolve.simplifying import prepare_folds


class Reduction(NamedTuple):
    """A network whose trees have been folded into the points that they hang on."""

    whole: Network
    folds: Folds
    constant: float
    """The cost of the trees that folded away."""

    def core(self) -> Network:
        """What is left."""
        return extract(self.whole, self.folds.core_points, self.folds.core_spans)

    def lift(self, core_times: Ints) -> Ints:
        """All points' best times, given those of the core."""
        return unfold(self.whole, self.folds, core_times)


def reduce(network: Network, clock: Clock) -> Reduction:
    """Takes the network over and changes it. Its windows must have been propagated."""
    folds = prepare_folds(network)
    constant = sum(fold(network, folds, begin, end) for begin, end in clock.slices(folds.work))
    return Reduction(network, folds, constant)


def shortfall_costs(network: Network, span: Record, most: int) -> Floats:
    """What the span costs for each shortfall from none to `most`."""
    return np.array([shortfall_cost(span, network.tables, short) for short in range(most + 1)])
