"""Branch and bound over a network's core, splitting it wherever it falls apart."""

import math

import numpy as np

from solver_core.clock import Clock
from solver_core.kernels.folding import components, extract
from solver_core.kernels.messages import Messages, blank_messages, inherit_messages
from solver_core.kernels.network import Network, total_cost
from solver_core.kernels.ordering import group_by
from solver_core.kernels.records import Ints
from solver_core.kernels.windows import propagate
from solver_core.reduction import reduce
from solver_core.relaxation import Relaxation

SWEEPS = 3


class Part:
    """A connected network, worked on by messages until it is narrowed or branched."""

    def __init__(self, network: Network, messages: Messages, clock: Clock) -> None:
        self.clock = clock
        self.network = network
        self.relaxation: Relaxation | None = Relaxation(network, messages, clock)
        self.lower, self.upper = 0.0, math.inf
        self.times: Ints = network.points["lo"].copy()
        self.cutoff = math.inf
        self.cases: list[Case] = []
        self.size = int(self.relaxation.widths().sum())
        self.offer(self.times)

    def offer(self, times: Ints) -> None:
        cost = total_cost(self.network, times)
        if cost < self.upper:
            self.upper, self.times = cost, times

    def work(self, cutoff: float) -> None:
        relaxation = self.relaxation
        assert relaxation is not None
        self.cutoff = min(self.cutoff, cutoff, self.upper)
        before = relaxation.bound
        for _ in range(SWEEPS):
            relaxation.improve(self.cutoff)
            self.lower = max(self.lower, min(relaxation.bound, self.cutoff))
            if self.lower >= self.cutoff:
                self.relaxation = None
                return
        self.offer(relaxation.guess())
        widths = relaxation.widths()
        if widths.sum() < 0.7 * self.size or widths.max() == 1:
            self.cases = [Case(self.network, relaxation.messages, self.lower)]
        elif relaxation.bound - before < 0.01 * (min(self.cutoff, self.upper) - self.lower):
            point = int(np.argmax((widths - 1) * np.diff(relaxation.messages.first)))
            middle = self.network.points[point]["lo"] + widths[point] // 2
            for side, time in (("hi", middle - 1), ("lo", middle)):
                points = self.network.points.copy()
                points[side][point] = time
                half = self.network._replace(points=points)
                self.cases.append(Case(half, relaxation.messages, self.lower))
        if self.cases:
            self.relaxation = None

    def update(self) -> None:
        for case in self.cases:
            if case.upper < self.upper:
                self.upper, self.times = case.upper, case.times()
        if self.cases:
            self.lower = max(self.lower, min(self.cutoff, *(case.lower for case in self.cases)))


class Case:
    """A network with narrower windows: a sum of independent parts, once it is opened."""

    def __init__(self, network: Network, messages: Messages | None, lower: float) -> None:
        self.unopened: tuple[Network, Messages | None] | None = network, messages
        self.lower, self.upper = lower, math.inf
        self.parts: list[Part] = []
        self.places: list[Ints] = []

    def open(self, clock: Clock) -> None:
        assert self.unopened is not None
        network, messages = self.unopened
        old_spans = network.spans
        if messages is not None:
            network = Network(*(array.copy() for array in network[:3]), network.tables)
            if not propagate(network.points, network.spans):
                self.unopened, self.lower = None, math.inf
                return
        self.reduction = reduce(network, clock)
        folds = self.reduction.folds
        if len(folds.core_points):
            core = self.reduction.core()
            roots = components(core)
            first_point, points = group_by(roots, len(roots))
            first_span, spans = group_by(roots[core.spans["head"]], len(roots))
            for root in np.flatnonzero(np.diff(first_point)).tolist():
                own_points = points[first_point[root] : first_point[root + 1]]
                own_spans = spans[first_span[root] : first_span[root + 1]]
                part = extract(core, own_points, own_spans)
                chosen = folds.core_points[own_points], folds.core_spans[own_spans]
                known = (
                    blank_messages(part)
                    if messages is None
                    else inherit_messages(part, *chosen, old_spans, messages)
                )
                self.parts.append(Part(part, known, clock))
                self.places.append(own_points)
        self.unopened = None
        self.update()

    def update(self) -> None:
        self.sum_of_lowers = self.reduction.constant + sum(part.lower for part in self.parts)
        self.lower = max(self.lower, self.sum_of_lowers)
        self.upper = self.reduction.constant + sum(part.upper for part in self.parts)

    def times(self) -> Ints:
        core_times = np.empty(len(self.reduction.folds.core_points), np.int64)
        for part, places in zip(self.parts, self.places, strict=True):
            core_times[places] = part.times
        return self.reduction.lift(core_times)


def advance(root: Case, cutoff: float, clock: Clock) -> None:
    """Do one piece of work where it promises most."""
    path: list[Case | Part] = []
    case = root
    while case.unopened is None:
        part = max(case.parts, key=lambda p: min(p.upper, p.cutoff) - p.lower)
        cutoff = min(cutoff - case.sum_of_lowers + part.lower, part.upper, part.cutoff)
        path += [case, part]
        if not part.cases:
            part.work(cutoff)
            break
        case = min(part.cases, key=lambda c: c.lower)
    else:
        case.open(clock)
    for step in reversed(path):
        step.update()
