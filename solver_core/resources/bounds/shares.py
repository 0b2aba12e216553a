"""Shares of a resource, real or implied: those of activities that run at once add up to at most 1.

So whatever lies between two events takes at least its sum of share × duration. A share is given
for each activity and then for each mode.
"""

from collections.abc import Iterator

import numpy as np

from solver_core.model.arrays import Flags, Floats, Ints
from solver_core.resources.bounds.distances import Distances

MOST_PARTS = 4


def shares_of_capacity(amounts: Ints, capacity: int) -> Iterator[Floats]:
    """Amount over capacity, and roundings of it that show what cannot be packed together.

    These are the dual feasible functions of Fekete and Schepers (2001).
    """
    yield amounts / capacity
    for parts in range(1, MOST_PARTS + 1):
        whole, rest = np.divmod(amounts * (parts + 1), capacity)
        yield np.where(rest == 0, amounts / capacity, whole / parts)
    small = np.unique(amounts[(amounts > 0) & (2 * amounts <= capacity)])
    for least in small[1 :: 1 + len(small) // MOST_PARTS]:
        yield np.where(amounts > capacity - least, 1, amounts / capacity * (amounts >= least))


def can_overlap(least_amounts: Ints, capacities: list[int], distances: Distances) -> Flags:
    """By two activities: whether the links and their least amounts let them run at once."""
    ordered = distances.heads[1::2] >= 0
    apart = ordered | ordered.T | np.eye(len(ordered), dtype=bool)
    for amounts, capacity in zip(least_amounts, capacities, strict=True):
        apart |= amounts[:, None] + amounts > capacity
    return np.asarray(~apart)


def lifted(shares: Floats, owners: Ints, overlaps: Floats, order: Ints) -> Floats:
    """Give each activity in turn all that those which can run beside it leave over.

    From no shares at all, this finds a set of activities that must run one at a time.
    """
    most, least = np.zeros((2, len(overlaps)))
    np.maximum.at(most, owners, shares)
    beside = overlaps @ most
    for activity in order[beside[order] < 1].tolist():
        if (left := 1 - beside[activity]) > most[activity]:
            beside += overlaps[activity] * (left - most[activity])
            least[activity] = left
    return np.maximum(shares, least[owners])
