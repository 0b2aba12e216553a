"""Simulated annealing of lists, durations and finishes together.

Each schedule is generated backward from its finish, which gives every material the longest
service time that the list allows. Its stock is then priced from a table (`estimates.py`).
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, lean_kernel
from solver_core.model.arrays import NEVER, Flags, Floats, Ints, Records, record
from solver_core.model.costs import finish_cost
from solver_core.resources.heuristics.generation import (
    BACKWARD,
    FORWARD,
    ProjectLayout,
    Workspace,
    batches,
    generate,
)
from solver_core.resources.heuristics.lists import copy_ints, draw, shift, turn_around

STOCK = record(earliest=int, latest=int, origin=int)
"""A needed material. Service time t costs `PriceTables.stock_costs[origin + min(t, latest)]`."""
USE = record(activity=int, stock=int)

# The moves, by the percentile up to which they are drawn:
SHIFT, RESIZE, TRADE, JUSTIFY, POSTPONE = 40, 65, 93, 97, 100
REACH = 30
NEARBY = 10
"""A trade lengthens one activity, and shortens another within this many places of it."""
HURRY_ODDS = 8
"""One move in this many also tries to finish a period sooner."""
FINE = 2**30


class PriceTables(NamedTuple):
    """What a plan costs. A schedule serves the types that do and need the same."""

    first_alternative: Ints
    alternatives: Records
    """An activity's are sorted by duration."""
    stocks: Records
    stock_costs: Floats
    uses: Records
    types: Records
    tiers: Records
    schedule_of: Ints
    """By type."""
    does: Flags
    needed: Flags
    """By schedule and use."""
    releases: Ints
    deadlines: Ints
    """By schedule and activity."""
    overrun_cost: float
    """For each period past any deadline."""


class WorkingPlan(NamedTuple):
    """A plan in the making. All are views of `whole`, so that one copy saves it."""

    whole: Ints
    choices: Ints
    """By activity: its alternative."""
    orders: Ints
    """By schedule: a backward list."""
    leads: Ints
    """By schedule and activity: how long before the finish it starts."""
    finishes: Ints
    overruns: Ints


def blank_plan(schedules: int, count: int) -> WorkingPlan:
    """A blank plan."""
    sizes = [count, schedules * count, schedules * count, schedules, schedules]
    whole = np.zeros(sum(sizes), np.int64)
    choices, orders, leads, finishes, overruns = np.split(whole, np.cumsum(sizes)[:-1])
    shape = schedules, count
    return WorkingPlan(
        whole, choices, orders.reshape(shape), leads.reshape(shape), finishes, overruns
    )


@inner
def _schedule(
    layout: ProjectLayout,
    space: Workspace,
    prices: PriceTables,
    plan: WorkingPlan,
    schedule: int,
    justify: bool,
) -> None:
    """Generate one schedule anew. Its finish moves only if it must."""
    order, leads, finish = plan.orders[schedule], plan.leads[schedule], plan.finishes[schedule]
    releases, deadlines = prices.releases[schedule], prices.deadlines[schedule]
    for activity in range(len(order)):
        alternative, does = (
            prices.alternatives[plan.choices[activity]],
            prices.does[schedule, activity],
        )
        space.does[activity], space.rows[activity] = does, alternative.row
        space.lengths[activity] = alternative.duration * does
    if justify:
        for activity in range(len(order)):
            space.times[2 * activity + 1] = leads[activity]
        turn_around(layout, space, FORWARD, order, finish + 1)
        turn_around(
            layout, space, BACKWARD, order, generate(layout, space, FORWARD, order, releases)
        )
    for activity in range(len(order)):
        space.keys[activity] = max(finish - deadlines[activity], 0)
    generate(layout, space, BACKWARD, order, space.keys)
    for activity in range(len(order)):
        leads[activity] = space.times[2 * activity + 1]
        finish = max(finish, leads[activity] + releases[activity])
    overrun = 0
    for activity in range(len(order)):
        overrun += max(finish - space.times[2 * activity] - deadlines[activity], 0)
    plan.finishes[schedule], plan.overruns[schedule] = finish, overrun


@inner
def _cost(prices: PriceTables, plan: WorkingPlan, service_times: Ints) -> float:
    total = 0.0
    for choice in plan.choices:
        total += prices.alternatives[choice].cost
    for index in range(len(prices.types)):
        project_type, finish = prices.types[index], plan.finishes[prices.schedule_of[index]]
        total += finish_cost(project_type, prices.tiers, finish)
        total += prices.overrun_cost * max(finish - project_type.deadline, 0)
    for index in range(len(service_times)):
        service_times[index] = prices.stocks[index].latest
    for schedule in range(len(plan.finishes)):
        total += prices.overrun_cost * plan.overruns[schedule]
        for index in range(len(prices.uses)):
            use = prices.uses[index]
            start = plan.finishes[schedule] - plan.leads[schedule, use.activity]
            start = start if prices.needed[schedule, index] else NEVER
            service_times[use.stock] = min(service_times[use.stock], start)
    for index in range(len(service_times)):
        total += prices.stock_costs[prices.stocks[index].origin + service_times[index]]
    return total


@inner
def _resize(
    space: Workspace, prices: PriceTables, plan: WorkingPlan, order: Ints, place: int, sign: int
) -> int:
    """Lengthen or shorten the next activity from `place` that can be. Returns its place."""
    for _ in range(len(order)):
        activity = order[place]
        choice = plan.choices[activity]
        room = prices.first_alternative[activity + 1] - 1 - choice
        room = room if sign > 0 else choice - prices.first_alternative[activity]
        if room > 0:
            plan.choices[activity] += sign * (1 + draw(space, room) * (draw(space, 4) == 0))
            break
        place = (place + 1) % len(order)
    return place


@lean_kernel
def anneal(
    layout: ProjectLayout,
    space: Workspace,
    prices: PriceTables,
    plan: WorkingPlan,
    saved: Ints,
    service_times: Ints,
    least: float,
    temperature: float,
    steps: int,
) -> float:
    """Move `plan` on. Returns the least cost, whose plan is in `saved[1]` if below `least`."""
    schedules, count = plan.orders.shape
    current = math.inf
    for step in range(steps + 1):
        chosen, move = draw(space, schedules), draw(space, POSTPONE) if step else POSTPONE
        order, resized = plan.orders[chosen], step == 0 or SHIFT <= move < TRADE
        if move < SHIFT:
            shift(layout, space, BACKWARD, order, REACH)
        elif move < TRADE:
            sign = 2 * draw(space, 2) - 1 if move < RESIZE else 1
            place = _resize(space, prices, plan, order, draw(space, count), sign)
            if move >= RESIZE:
                place = min(max(place + draw(space, 2 * NEARBY) - NEARBY, 0), count - 1)
                _resize(space, prices, plan, order, place, -1)
        if JUSTIFY <= move < POSTPONE:
            plan.finishes[chosen] += 1
        elif step and draw(space, HURRY_ODDS) == 0:
            plan.finishes[chosen] -= 1
        for schedule in range(schedules):
            if resized or schedule == chosen:
                _schedule(layout, space, prices, plan, schedule, TRADE <= move < JUSTIFY)
        cost = _cost(prices, plan, service_times)
        if cost <= current - temperature * math.log((1 + draw(space, FINE)) / FINE):
            current = cost
            copy_ints(saved[0], plan.whole)
            if cost < least:
                least = cost
                copy_ints(saved[1], plan.whole)
        else:
            copy_ints(plan.whole, saved[0])
    return least


class Annealing:
    """One run, from a plan."""

    def __init__(self, layout: ProjectLayout, space: Workspace, prices: PriceTables) -> None:
        self._layout, self._space, self._prices = layout, space, prices
        self._plan = blank_plan(*prices.does.shape)
        self._saved = np.zeros((2, len(self._plan.whole)), np.int64)
        self._service_times = np.zeros(len(prices.stocks), np.int64)

    def begin(self, choices: Ints, orders: list[Ints], finishes: Ints) -> None:
        """Start from these choices, and backward lists and finishes by schedule."""
        plan = self._plan
        plan.choices[:], plan.orders[:], plan.finishes[:] = choices, orders, finishes

    def cool(self, hot: float, cold: float, steps: int) -> Iterator[None]:
        """Take steps, pausing after each batch. Temperatures are relative to a typical step."""
        state = self._layout, self._space, self._prices, self._plan, self._saved
        least, scale = math.inf, _typical_step(self._prices)
        for begin, end in batches(max(steps, 1), self._prices.does.size):
            temperature = scale * hot * (cold / hot) ** (begin / max(steps, 1))
            least = anneal(*state, self._service_times, least, temperature, end - begin)
            yield

    def best(self) -> tuple[Ints, Ints, Ints]:
        """The cheapest plan's choices, its starts by schedule, and its service times by stock."""
        prices, plan = self._prices, self._plan
        plan.whole[:] = self._saved[1]
        starts = plan.finishes[:, None] - plan.leads
        needed_at = np.where(prices.needed, starts[:, prices.uses["activity"]], NEVER).min(axis=0)
        service_times = prices.stocks["latest"].copy()
        np.minimum.at(service_times, prices.uses["stock"], needed_at)
        return plan.choices, starts, service_times


def _typical_step(prices: PriceTables) -> float:
    """The median cost of one alternative over the next, or else of one period of service time."""
    steps = np.delete(np.diff(prices.alternatives["cost"]), prices.first_alternative[1:-1] - 1)
    for costs in (np.abs(steps), -np.diff(prices.stock_costs)):
        if (costs > 0).any():
            return float(np.median(costs[costs > 0]))
    return prices.overrun_cost / 100
