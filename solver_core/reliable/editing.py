"""Changing part of a plan, and everything else that must change with it."""

from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import NEVER, Flags, Floats, Ints, Records
from solver_core.model.costs import stockless_lead
from solver_core.model.ordering import depth_first_order, group_by
from solver_core.model.timing import Precedences, earliest_starts, latest_starts, precedences
from solver_core.reliable.levels import Levels
from solver_core.reliable.service_times import STANCE, fitted_upstream
from solver_core.resources.sequencing import handovers_at, handovers_by_urgency
from solver_core.resources.usage import Resources
from solver_core.simulation.policy import Policy, inbound_times
from solver_core.simulation.world import World


class Taker(Enum):
    """Whose stock takes up a change of time."""

    NEAREST = auto()
    """The first material on each path that has stock."""
    FARTHEST = auto()
    """Nobody's on the way: upstream it reaches the bought parts, and downstream the schedule."""


class Guess(NamedTuple):
    """How to set a stock whose net lead time changes. By default it keeps its z."""

    bias: float = 0
    """As in `Levels.guess`."""
    is_lean: bool = False
    """It keeps its safety stock instead, and a new stock gets none. Stock upstream often pays only
    so, with the safety stock downstream covering for it.
    """


class Editor:
    """What all edits of one instance's plans share."""

    def __init__(self, world: World, levels: Levels, factors: Floats) -> None:
        self.world, self.levels, self.factors = world, levels, factors
        supply, project = world.supply, world.project
        self.resources = Resources(world.compiled)
        self.stockable: Flags = supply.materials["stockable"].copy()
        self.least_early = np.zeros(len(supply.sources), np.int64)
        """By source: how early the model has an item come that cannot be stocked."""
        for material in supply.materials[~self.stockable]:
            for place in range(material["first_source"], material["end_source"]):
                source = supply.sources[place]
                self.least_early[place] = stockless_lead(material, source, 1) - source["lead_time"]
        self.has_needs = np.zeros(project.does.shape, bool)
        """By type and activity. Only these planned starts decide anything."""
        kinds, needs = project.needed.nonzero()
        self.has_needs[kinds, world.activity_of_need[needs]] = True
        self._needs = kinds, world.activity_of_need[needs]
        self._needed = project.needs["material"][needs]

    def limits(self, starts: Ints) -> Ints:
        """By material, the first planned start that needs it."""
        limits = np.full(len(self.stockable), NEVER)
        np.minimum.at(limits, self._needed, starts[self._needs])
        return limits

    def releases(self, service_times: Ints) -> Ints:
        """By type and activity, when its materials can be there."""
        releases = np.zeros(self.has_needs.shape, np.int64)
        np.maximum.at(releases, self._needs, service_times[self._needed])
        return releases

    def scheduled(
        self, policy: Policy, wishes: Ints, *, pulls: bool = False, resequences: bool = False
    ) -> Policy | None:
        """The policy with starts as near the `wishes` as links allow; None past a deadline.

        Where a wish breaks a link the successor moves later, or with `pulls` the predecessor
        earlier. `resequences` is for a policy whose use of resources has changed.
        """
        compiled, project = self.world.compiled, self.world.project
        graph = precedences(project, np.zeros_like(policy.service_times), policy.durations, False)
        linked, wished = graph, np.where(self.has_needs, wishes, 0).ravel()
        if len(policy.handovers) and not resequences:
            handovers = policy.handovers.copy()
            handovers["lag"] = graph.tasks["length"][handovers["before"]]
            graph = graph._replace(arcs=np.concatenate([graph.arcs, handovers]))
        if pulls:
            tasks = graph.tasks.copy()
            tasks["deadline"] = np.where(self.has_needs.ravel(), wished + tasks["length"], NEVER)
            wished = latest_starts(graph._replace(tasks=tasks), np.full(len(wishes), NEVER))
            wished *= self.has_needs.ravel()
        graph.tasks["release"] = np.maximum(graph.tasks["release"], wished)
        if compiled.instance.resources and resequences:
            handovers = handovers_by_urgency(compiled, policy.decisions, graph)
            graph = graph._replace(arcs=np.concatenate([graph.arcs, handovers]))
        if compiled.instance.resources and _has_a_rising_cycle(graph):
            return None
        timing = earliest_starts(graph)
        if timing.overrun or (timing.finishes > project.types["deadline"]).any():
            return None
        if compiled.instance.resources:
            handovers = handovers_at(compiled, policy.decisions, linked, timing.starts)
            policy = policy._replace(handovers=handovers)
        return policy._replace(starts=timing.starts.reshape(wishes.shape))


class Draft:
    """A plan, with what its edits need to know of it."""

    def __init__(self, editor: Editor, policy: Policy) -> None:
        self.editor, self.policy = editor, policy
        self.inbound = inbound_times(editor.world.supply, policy.service_times)
        self.covers = editor.levels.covers(policy, self.inbound)

    @cached_property
    def factors(self) -> Floats:
        """The z of each base stock."""
        return self.editor.levels.factors(self.policy, self.covers, self.editor.factors)

    @cached_property
    def spreads(self) -> Floats:
        """What a z of 1 stands for, in units."""
        return self.editor.levels.spreads(self.policy, self.covers)

    def stances(self, taker: Taker) -> Records:
        """How each material meets a change of time."""
        stances = np.zeros(len(self.covers), STANCE)
        stances["lead"], stances["cover"] = self.editor.levels.leads(self.policy), self.covers
        stances["inbound"], stances["early"] = self.inbound, (-self.covers).clip(min=0)
        stances["passes"] = (self.covers <= 0) | (taker is Taker.FARTHEST)
        return stances

    def refitted(
        self, policy: Policy | None, stances: Records, guess: Guess, limits: Ints | None = None
    ) -> Policy | None:
        """A changed `policy` with the service times and stocks that follow; None past a limit."""
        if policy is None:
            return None
        editor, supply = self.editor, self.editor.world.supply
        stances["early"] = np.maximum(stances["early"], editor.least_early[policy.sources])
        needed_at = editor.limits(policy.starts)
        times = fitted_upstream(
            supply, stances, needed_at if limits is None else np.minimum(needed_at, limits)
        )
        if (times > supply.materials["max_service_time"]).any():
            return None
        if (times > needed_at).any():
            policy = editor.scheduled(policy, np.maximum(policy.starts, editor.releases(times)))
            if policy is None:
                return None
        policy = policy._replace(service_times=times)
        covers = editor.levels.covers(policy, inbound_times(supply, times))
        changed = (covers != self.covers) | (policy.sources != self.policy.sources)
        if not changed.any():
            return policy
        guesses = editor.levels.guess(policy, covers, self.factors, guess.bias)
        if guess.is_lean:
            pipeline = supply.materials["demand_mean"] * (covers - self.covers.clip(min=0))
            guesses = editor.levels.rounded(policy.base_stocks + pipeline, covers, guess.bias)
        guesses[(covers <= 0) & ((self.covers > 0) | (policy.base_stocks == 0))] = 0
        return policy._replace(base_stocks=np.where(changed, guesses, policy.base_stocks))


def _has_a_rising_cycle(graph: Precedences) -> bool:
    """Whether a handover against a link makes the starts wait for each other without end."""
    before, after, lags = (graph.arcs[name] for name in ("before", "after", "lag"))
    starts = np.zeros(len(graph.tasks), np.int64)
    order = depth_first_order(*_predecessors(before, after, len(starts)))
    position = np.argsort(order)
    if (position[before] < position[after]).all():
        return False
    for _ in range(len(starts) + 1):
        times = starts[before] + lags
        if (times <= starts[after]).all():
            return False
        np.maximum.at(starts, after, times)
    return True


def _predecessors(before: Ints, after: Ints, count: int) -> tuple[Ints, Ints]:
    first, into = group_by(after.copy(), count)
    return first, before[into]
