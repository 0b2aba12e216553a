"""The heuristics in rounds: breed orders, anneal them with the durations, and retime the result."""

from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from time import monotonic

import numpy as np

from api_schemas.instance import Instance
from solver_core.clock import Clock, OutOfTimeError
from solver_core.model.arrays import Ints
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Decisions, Goal, Solution
from solver_core.resources.alternatives import (
    choices_near,
    decisions_of,
    has_trade_offs,
    list_alternatives,
)
from solver_core.resources.heuristics.annealing import Annealing
from solver_core.resources.heuristics.estimates import prices_around
from solver_core.resources.heuristics.generation import new_workspace
from solver_core.resources.heuristics.genetic import TimeLimits, evolve
from solver_core.resources.heuristics.layout import lay_out
from solver_core.resources.heuristics.retiming import retime
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.schedules import common_schedule, own_schedules
from solver_core.resources.sequencing import in_turn, sequence, sequence_by_urgency
from solver_core.resources.usage import Resources, rows_of

FIRST_EFFORT = 100
"""Effort is counted in schedules generated."""
GROWTH = 5
THOROUGH = 150
"""Times the activities squared: an effort that ends the heuristics if it gains nothing."""
BREEDING_SHARE = 0.1
"""Of a round's effort, where there are also durations or stock to choose."""
HEATS = (0.6, 0.3, 0.15, 0.07, 0.03)
"""The temperatures between which annealing cools, relative to a typical step in cost."""
MOST_TINY = 12
LEAST_RETIMING_SECONDS = 0.25
SEED = 0


def is_tiny(instance: Instance) -> bool:
    """Whether CP-SAT will most likely prove a plan at once, with no need for the heuristics."""
    return len(instance.activities) <= MOST_TINY


class Heuristics:
    """Each round takes several times the effort of the last, or what the clock leaves."""

    def __init__(
        self, compiled: CompiledInstance, goal: Goal, best: Incumbent, start: Solution
    ) -> None:
        project, resources = compiled.project, Resources(compiled)
        self._compiled, self._goal, self._best, self._nearest = compiled, goal, best, start
        self._layout, self._alternatives = (
            lay_out(project, resources),
            list_alternatives(project, resources),
        )
        self._schedules = common_schedule(project) if goal.common else own_schedules(project)
        self._space = new_workspace(self._layout, SEED)
        self._has_trade_offs = has_trade_offs(project, self._alternatives)
        self._effort, self._seconds = 0, 0.0
        self.is_exhausted = False

    @property
    def current(self) -> Solution:
        """The best plan, or else the one that comes nearest to the deadlines."""
        return self._best.solution or self._nearest

    @property
    def placements(self) -> int:
        """How many activities the last round was to place."""
        return self._effort * self._schedules.does.size

    def run_round(self, clock: Clock) -> None:
        """Search on from the current plan."""
        began, before, growth = monotonic(), self._merit(self.current), float(GROWTH)
        if self._effort:
            affordable = 0.95 * clock.remaining() / self._seconds
            growth = affordable if affordable < 2 * GROWTH else growth
        effort = max(int(self._effort * growth), 10) if self._effort else FIRST_EFFORT
        with suppress(OutOfTimeError):
            if self._has_trade_offs:
                self._trade_off(effort, clock)
            else:
                self.breed(self.current, effort, clock)
        self._effort, self._seconds = effort, max(monotonic() - began, 1e-6)
        is_thorough = effort >= THOROUGH * len(self._space.lengths) ** 2
        self.is_exhausted = is_thorough and self._merit(self.current) >= before

    def _trade_off(self, effort: int, clock: Clock) -> None:
        plan = self.breed(self.current, int(effort * BREEDING_SHARE), clock)
        if not self._effort:
            self._retime(plan, int(plan.timing.finishes.max()), clock.share(0.1))
            return
        steps = int(effort * (1 - BREEDING_SHARE)) // (len(HEATS) - 1)
        for hot, cold in pairwise(HEATS):
            began = monotonic()
            plan = self.anneal(plan, hot, cold, steps, clock)
            reach = 4 + int(plan.timing.finishes.max()) // 10
            plan = self._retime(
                plan, reach, clock.within(max(monotonic() - began, LEAST_RETIMING_SECONDS))
            )

    def breed(self, plan: Solution, effort: int, clock: Clock) -> Solution:
        """The shortest schedules found for a plan's decisions."""
        project, schedules, space = self._compiled.project, self._schedules, self._space
        releases = schedules.releases(project, plan.stock.service_times)
        deadlines, starts = schedules.deadlines(project), self._starts(plan)
        space.rows[:] = rows_of(plan.decisions.modes)
        for index, does in enumerate(schedules.does):
            clock.check()
            space.does[:], space.lengths[:] = does, does * plan.decisions.durations
            limits = TimeLimits(releases[index], deadlines[index])
            order, least = in_turn(project, starts[index]), np.inf
            for fitness, found in evolve(self._layout, space, limits, order, max(effort // 3, 2)):
                self._best.publish()
                if fitness < least:
                    least, starts[index] = fitness, found
                    if len(starts) == 1 and fitness < plan.timing.finishes.max():
                        plan = self._adopt(plan.decisions, starts)
                if clock.expired():
                    break
            if clock.expired():
                break
        return self._adopt(plan.decisions, starts)

    def anneal(self, plan: Solution, hot: float, cold: float, steps: int, clock: Clock) -> Solution:
        """The cheapest plan met while cooling from `hot` to `cold`."""
        clock.check()
        compiled, schedules = self._compiled, self._schedules
        annealing = Annealing(
            self._layout, self._space, prices_around(compiled, self._alternatives, schedules, plan)
        )
        finishes = self._starts(plan) + schedules.does * plan.decisions.durations
        orders = [in_turn(compiled.project, own)[::-1] for own in finishes]
        annealing.begin(
            choices_near(self._alternatives, plan.decisions), orders, finishes.max(axis=1)
        )
        for _ in annealing.cool(hot, cold, steps):
            self._best.publish()
            if clock.expired():
                break
        choices, starts, needed_by = annealing.best()
        service_times = plan.stock.service_times.copy()
        service_times[np.unique(compiled.project.needs["material"])] = needed_by
        return self._adopt(decisions_of(self._alternatives, choices, service_times), starts)

    def _retime(self, plan: Solution, reach: int, clock: Clock) -> Solution:
        """Again while that gains, since each new schedule hands resources over differently."""
        while not clock.expired():
            found = retime(self._compiled, replace(self._goal, clock=clock), plan, reach)
            if found is None or found.total >= plan.total:
                break
            self._best.consider(plan := found)
        return plan

    def _starts(self, plan: Solution) -> Ints:
        starts = plan.timing.starts[plan.graph.task_of]
        return np.asarray(
            starts.max(axis=0, keepdims=True)
            if self._goal.common
            else starts[self._schedules.leaders]
        )

    def _adopt(self, decisions: Decisions, starts: Ints) -> Solution:
        """The plan for starts by schedule, which the incumbent keeps if it is the best."""
        compiled, common, schedules = self._compiled, self._goal.common, self._schedules
        decisions = decisions._replace(handovers=None)
        if (schedules.does[schedules.of_type] == compiled.project.does).all():
            plan = sequence(compiled, decisions, common, starts[schedules.of_type])
        else:
            plan = sequence_by_urgency(compiled, decisions, common, starts[0])
        self._nearest = min(plan, self._nearest, key=self._merit)
        self._best.consider(plan)
        return plan

    def _merit(self, plan: Solution) -> tuple[float, int]:
        late = plan.timing.finishes - self._compiled.project.types["deadline"]
        return plan.total, plan.timing.overrun + int(late.clip(min=0).sum())
