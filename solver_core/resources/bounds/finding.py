"""Finding the workloads that a schedule leaves too little room for."""

from collections.abc import Iterator

import numpy as np

from solver_core.model.arrays import Flags, Floats
from solver_core.resources.alternatives import Alternatives, owners_of
from solver_core.resources.bounds.distances import Distances
from solver_core.resources.bounds.shares import can_overlap, lifted, shares_of_capacity
from solver_core.resources.bounds.workloads import Workload, overloads
from solver_core.resources.usage import Resources

MOST_AT_ONCE = 20


class Finder:
    """For the types that do the same activities. They are alone if there are no other types."""

    def __init__(
        self,
        resources: Resources,
        alternatives: Alternatives,
        distances: Distances,
        does: Flags,
        is_alone: bool,
    ) -> None:
        amounts, capacities = resources.amounts.copy(), resources.capacities
        self._rows, self._owners = alternatives.records["row"], owners_of(alternatives)
        self._lengths = alternatives.records["duration"] * does[self._owners]
        self._row_owners = np.zeros(amounts.shape[1], np.int64)
        self._row_owners[self._rows] = self._owners
        amounts *= np.isin(np.arange(amounts.shape[1]), self._rows[self._lengths > 0])
        distinct = {
            shares.tobytes(): shares
            for own, capacity in zip(amounts, capacities, strict=True)
            if own.sum() > capacity
            for shares in shares_of_capacity(own, capacity)
        }
        self._promising = self._all_shares = [*distinct.values(), np.zeros(amounts.shape[1])]
        self._overlaps: Floats | None = None
        if len(distances.heads) > 1:
            least = np.minimum.reduceat(amounts[:, self._rows], alternatives.first[:-1], axis=1)
            self._overlaps = can_overlap(least, capacities, distances).astype(float)
        # In the types that skip it, a workload that ends at an event would still be a link.
        self._distances = distances if is_alone else distances._replace(tails=distances.tails[-1:])
        self._chance = np.random.default_rng(0)

    def worst(self, mixture: Floats, times: Floats) -> list[Workload]:
        """For this mixture and these times: by the shares that last served, or else by all."""
        lengths = mixture * self._lengths
        for tried in (self._promising, self._all_shares):
            found = [(shares, list(self._overloads(shares, lengths, times))) for shares in tried]
            self._promising = [shares for shares, own in found if own]
            if self._promising or tried is self._all_shares:
                break
        ranked = sorted((item for _, own in found for item in own), key=lambda item: -item[0])
        return [workload for _, workload in ranked[:MOST_AT_ONCE]]

    def _overloads(
        self, shares: Floats, lengths: Floats, times: Floats
    ) -> Iterator[tuple[float, Workload]]:
        if self._overlaps is not None:
            durations = np.bincount(self._owners, lengths)
            order = np.argsort(-durations * self._chance.uniform(0.5, 1, len(durations)))
            shares = lifted(shares, self._row_owners, self._overlaps, order[durations[order] > 0])
        work = np.bincount(self._owners, lengths * shares[self._rows]).astype(float)
        return overloads(shares, self._row_owners, work, self._distances, times)
