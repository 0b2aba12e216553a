"""The reductions, in the order in which they are applied."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import Ints
from solver_core.network.time_network import Network
from solver_core.presolve.folding import Folds, extract, plan_folds, settle_spans
from solver_core.presolve.merging import merge_points
from solver_core.presolve.windows import drop_dominated_times, propagate


class Merged(NamedTuple):
    """A network in which points that can keep a fixed distance are one."""

    network: Network
    leader: Ints
    offset: Ints
    """Each of the first network's points is at `times[leader] + offset`."""


@kernel
def merge(network: Network) -> Merged:
    """A smaller network with the same optimum. The windows must have been propagated."""
    spans, leader, offset = merge_points(network)
    merged = Network(network.points, spans, network.costs, network.tables)
    propagate(merged.points, spans)
    drop_dominated_times(merged)
    propagate(merged.points, spans)
    places = np.empty(len(leader), np.int64)
    leaders = np.empty(len(leader), np.int64)
    count = 0
    for index in range(len(leader)):
        if leader[index] == index:
            places[index], leaders[count] = count, index
            count += 1
    for index in range(len(leader)):
        leader[index] = places[leader[index]]
    return Merged(extract(merged, leaders[:count], np.arange(len(spans))), leader, offset)


@kernel
def prepare_folds(network: Network) -> Folds:
    """Narrow and settle what can be, in place. The windows must have been propagated."""
    drop_dominated_times(network)
    propagate(network.points, network.spans)
    return plan_folds(network, settle_spans(network))
