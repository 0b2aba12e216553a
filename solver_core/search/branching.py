"""Branch and bound that splits a network wherever it falls apart (AND/OR search).

The tree alternates two kinds of node. A `Branch` is a network within certain windows, and costs
the sum of its connected components. A `Component` costs the least of its branches. Every node has
true bounds at every moment, so the search can be stopped between any two steps.
"""

import math
from collections.abc import Iterator

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Ints
from solver_core.model.ordering import group_by
from solver_core.network.time_network import Network, total_cost
from solver_core.presolve.folding import components, extract
from solver_core.presolve.reduction import reduce
from solver_core.presolve.windows import propagate
from solver_core.search.messages import Messages, blank_messages, inherit_messages
from solver_core.search.relaxation import Pace, Relaxation

ROUNDS_PER_STEP = 4
SHRUNK = 0.7
"""Once this share of its times is left, a component is worth folding and splitting again."""
SETTLED = 1 - 1e-10
"""A bound this close to the cutoff has reached it, but for rounding."""
CROWDED = 300 * 2**20
"""Bytes held by open nodes from which the search goes depth first, and so holds no more."""


class Component:
    """A connected network, with its best times and its bounds."""

    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation: Relaxation | None = relaxation
        self._network, self._size = relaxation.network, relaxation.widths().sum()
        self.times: Ints = self._network.points["lo"].copy()
        self.lower, self.upper = 0.0, total_cost(self._network, self.times)
        self.cutoff = self.upper
        """Nothing from this cost up is of interest, so `lower` never passes it."""
        self.branches: list[Branch] = []
        self.held = 3 * relaxation.messages.values.nbytes

    def work(self) -> None:
        """A few rounds of messages, after which the component may be settled or have branches."""
        relaxation = self._relaxation
        assert relaxation is not None
        for remaining in reversed(range(ROUNDS_PER_STEP)):
            times = relaxation.improve(self.cutoff, guessing=remaining == 0)
            if times is not None:
                self._offer(total_cost(self._network, times), times)
            if relaxation.bound >= SETTLED * self.cutoff:
                self.lower, self._relaxation, self.held = self.cutoff, None, 0
                return
        self.lower = relaxation.bound
        gap, left = self.cutoff - self.lower, relaxation.widths().sum()
        if left < SHRUNK * self._size or left == len(self.times):
            self.branches = [
                Branch(self._network, relaxation.messages, relaxation.pace(), self.lower)
            ]
        elif relaxation.has_stalled(gap):
            point, middle = relaxation.split(gap)
            for side, time in (("hi", middle - 1), ("lo", middle)):
                half = self._network._replace(points=self._network.points.copy())
                half.points[side][point] = time
                self.branches.append(Branch(half, relaxation.messages, Pace(), self.lower))
        if self.branches:
            self._relaxation = None

    def update(self, worked_on: "Branch") -> None:
        """Take note of what work on one of its branches has found."""
        if worked_on.upper < self.upper:
            self._offer(worked_on.upper, worked_on.times())
        self.branches = [branch for branch in self.branches if branch.lower < SETTLED * self.cutoff]
        self.lower = min((branch.lower for branch in self.branches), default=self.cutoff)
        self.held = sum(branch.held for branch in self.branches)

    def _offer(self, cost: float, times: Ints) -> None:
        if cost < self.upper:
            self.upper, self.times, self.cutoff = cost, times, min(self.cutoff, cost)


class Branch:
    """A network within certain windows. Opening it gives its components."""

    def __init__(self, network: Network, known: Messages | None, pace: Pace, lower: float) -> None:
        self._unopened: tuple[Network, Messages | None, Pace] | None = network, known, pace
        self.lower, self.upper = lower, math.inf
        self.held = 0 if known is None else known.values.nbytes
        self.components: list[Component] = []
        self._places: list[Ints] = []

    @property
    def is_open(self) -> bool:
        """Whether it has been split into components."""
        return self._unopened is None

    def open(self, clock: Clock) -> None:
        """Fold the network, and make a component of each piece that is left."""
        assert self._unopened is not None
        whole, known, pace = self._unopened
        # Without messages this is the root, whose network is large and nobody else's.
        network = whole if known is None else _copy(whole)
        if not propagate(network.points, network.spans):
            self._unopened, self.lower = None, math.inf
            return
        self._reduction = reduce(network, clock)
        folds = self._reduction.folds
        if len(folds.core_points) == 0:
            self._unopened = None
            self.lower = self.upper = self._reduction.constant
            return
        core = self._reduction.core()
        for points, spans in _pieces(core):
            clock.check()
            piece = extract(core, points, spans)
            origins = folds.core_points[points], folds.core_spans[spans], whole.spans
            messages = inherit_messages(piece, *origins, known) if known else blank_messages(piece)
            self.components.append(Component(Relaxation(piece, messages, pace, clock)))
            self._places.append(points)
        self._figures = np.array([(p.lower, p.upper, p.cutoff, p.held) for p in self.components])
        self._unopened = None
        self.update(0)

    def widest_gap(self, cutoff: float) -> tuple[int, float]:
        """The component with most to gain, and what it must cost to beat `cutoff` in all."""
        lowers, _, cutoffs, _ = self._figures.T
        index = int(np.argmax(cutoffs - lowers))
        return index, cutoff - (self._sum_of_lowers - self.components[index].lower)

    def update(self, index: int) -> None:
        """Take note of what work on one of its components has found."""
        component = self.components[index]
        self._figures[index] = component.lower, component.upper, component.cutoff, component.held
        lowers, uppers, _, held = self._figures.sum(axis=0).tolist()
        self._sum_of_lowers = self._reduction.constant + lowers
        self.lower = max(self.lower, self._sum_of_lowers)
        self.upper = self._reduction.constant + uppers
        self.held = int(held) + self._reduction.whole.costs.nbytes

    def times(self) -> Ints:
        """The best times found for all its points."""
        core_times = np.empty(len(self._reduction.folds.core_points), np.int64)
        for component, places in zip(self.components, self._places, strict=True):
            core_times[places] = component.times
        return self._reduction.lift(core_times)


def _copy(network: Network) -> Network:
    return Network(
        network.points.copy(), network.spans.copy(), network.costs.copy(), network.tables
    )


def _pieces(network: Network) -> Iterator[tuple[Ints, Ints]]:
    """The points and spans of each connected piece."""
    roots = components(network)
    first_point, points = group_by(roots, len(roots))
    first_span, spans = group_by(roots[network.spans["head"]], len(roots))
    for root in np.flatnonzero(np.diff(first_point)).tolist():
        own_points = points[first_point[root] : first_point[root + 1]]
        yield own_points, spans[first_span[root] : first_span[root + 1]]


def advance(root: Branch, cutoff: float, clock: Clock) -> None:
    """Take one step where it raises the bound most. The root's bound must be below `cutoff`."""
    path: list[tuple[Branch, int]] = []
    branch, best_first = root, root.held < CROWDED
    while branch.is_open:
        index, share = branch.widest_gap(cutoff)
        component = branch.components[index]
        cutoff = component.cutoff = min(component.cutoff, share)
        if not component.branches:
            component.work()
            branch.update(index)
            break
        path.append((branch, index))
        if best_first:
            component.branches.sort(key=lambda rival: rival.lower)
        branch = component.branches[0]
        if branch.lower >= SETTLED * cutoff:
            break
    else:
        branch.open(clock)
    for parent, index in reversed(path):
        parent.components[index].update(branch)
        parent.update(index)
        branch = parent
