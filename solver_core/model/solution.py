"""Decisions, priced and scheduled without trusting the engine that made them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Floats, Ints, Records
from solver_core.model.compiling import CompiledInstance
from solver_core.model.pricing import Stocking, price_activities, price_finishes, price_stock
from solver_core.model.timing import Precedences, Timing, earliest_starts, precedences

EXACT = 1e-9
"""The least gap that sums of floats can prove."""


class SolverError(RuntimeError):
    """An engine's answer failed its check. That is a fault of ours, and never a result."""


class Decisions(NamedTuple):
    """What an engine chooses. All else follows from it."""

    service_times: Ints
    durations: Ints
    modes: Ints
    """Into all the project's modes; −1 for an activity without."""
    handovers: Records | None = None
    """Arcs that pass resources from task to task."""


class Solution(NamedTuple):
    """Decisions, with their costs and their earliest schedule."""

    total: float
    """Infinite if the decisions break a limit."""
    decisions: Decisions
    stock: Stocking
    activity_costs: Floats
    direct: float
    indirect: float
    penalty: float
    graph: Precedences
    timing: Timing


@dataclass(frozen=True, slots=True)
class Goal:
    """What is asked of an engine."""

    clock: Clock
    gap: float
    common: bool = False
    threads: int = 1
    report: Callable[[float, float], None] = lambda total, bound: None
    start: Solution | None = None
    """A plan to beat."""
    offer: Callable[[Callable[[], Decisions]], None] = lambda decisions: None
    """Is often given a way to read the best decisions so far, and seldom uses it."""

    def is_met(self, total: float, bound: float) -> bool:
        """Whether the bound proves the total, to the gap asked."""
        return bound >= total * (1 - max(self.gap, EXACT))


class Outcome(NamedTuple):
    """An engine's best solution, if it has one, and its bound."""

    engine: str
    solution: Solution | None
    bound: float
    """Infinite if there is proved to be no plan."""

    @property
    def total(self) -> float:
        """Infinite without a solution."""
        return math.inf if self.solution is None else self.solution.total


def evaluate(compiled: CompiledInstance, decisions: Decisions, common: bool) -> Solution:
    """Price and schedule decisions. With `common`, types that do an activity start it together."""
    project = compiled.project
    stock = price_stock(compiled.supply, decisions.service_times)
    activity_costs, direct = price_activities(project, decisions.durations, decisions.modes)
    graph = precedences(project, stock.service_times, decisions.durations, common)
    if decisions.handovers is not None:
        graph = graph._replace(arcs=np.concatenate([graph.arcs, decisions.handovers]))
    timing = earliest_starts(graph)
    indirect, penalty = price_finishes(project, timing.finishes)
    materials = stock.safety_cost + stock.cycle_cost + stock.ordering_cost + stock.purchasing_cost
    total = materials + direct + indirect + penalty
    if not stock.is_allowed or timing.overrun:
        total = math.inf
    return Solution(
        total, decisions, stock, activity_costs, direct, indirect, penalty, graph, timing
    )


def cheapest(*solutions: Solution | None) -> Solution | None:
    """The first of the cheapest that break no limit."""
    valid = [s for s in solutions if s is not None and s.total < math.inf]
    return min(valid, key=lambda solution: solution.total, default=None)


def confirm(total: float, claimed: float, bound: float) -> None:
    """The formulas may find a plan cheaper than its engine did, but not below the bound."""
    tolerance = 1e-7 * claimed + 1e-300
    if not bound - tolerance <= total <= claimed + tolerance:
        raise SolverError(f"A plan costs {total}; its engine said {claimed}, with bound {bound}.")
