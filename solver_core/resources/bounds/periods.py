"""A bound from a price for each resource in each period (Möhring, Schulz, Stork and Uetz, 2003).

A workload sees a queue as one sum of work. These prices see when the work is wanted, and so what
it costs in stock and crashing to move it. Any prices give a true bound.
"""

import numpy as np

from solver_core.clock import Clock
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Goal
from solver_core.network.supply import longest_useful_service
from solver_core.network.translation import translate
from solver_core.resources.alternatives import Alternatives, has_trade_offs, list_alternatives
from solver_core.resources.bounds.lagrangian import SHORT_OF, PricedWorkload, relax
from solver_core.resources.bounds.period_network import PeriodNetwork, Sharing, translate_within
from solver_core.resources.bounds.raising import can_be_timed
from solver_core.resources.horizons import latest_finishes, serial_horizon
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.schedules import Schedules, lenient_schedules
from solver_core.resources.usage import Resources
from solver_core.search.messages import blank_messages
from solver_core.search.relaxation import Pace, Relaxation

ROUNDS = 8
"""Of message passing, for each set of prices."""
FORGETTING = 0.1
"""The weight of the last solution in the running mean of overuse, which the prices follow."""
FIRST_STEP, LAST_STEP, EASING = 0.2, 0.01, 0.8
"""Steps are shares of the one that would close the gap if the bound kept its slope."""
PATIENCE = 20
"""Steps without a gain, after which they get shorter."""
LEAST_GAIN = 1e-3
"""The share of the gap that counts as one."""


def price_periods(
    compiled: CompiledInstance, goal: Goal, best: Incumbent, workloads: list[PricedWorkload]
) -> None:
    """Raise the bound until that stalls. The workloads add their shares and their least work."""
    goal.clock.check()
    project, resources = compiled.project, Resources(compiled)
    alternatives = list_alternatives(project, resources)
    # Where only the finish has a cost, CP-SAT makes better use of the time.
    if best.solution is None or not has_trade_offs(project, alternatives):
        return
    horizon = _horizon(compiled, best.total)
    if not can_be_timed(project, horizon):
        return
    schedules = lenient_schedules(project)
    sharing = _sharing(resources, alternatives, schedules, workloads)
    if not len(sharing.shares):
        return
    project = project._replace(needed=schedules.needed[schedules.of_type])
    unpriced = [item._replace(price=0.0) for item in workloads]
    project = relax(project, alternatives, unpriced, True).project if unpriced else project
    translation = translate_within(compiled.supply, project, horizon)
    sharing = sharing._replace(shares=np.pad(sharing.shares, [(0, 0), (0, len(workloads))]))
    _ascend(PeriodNetwork(translation, sharing, goal.clock), best, goal.clock)


def _horizon(compiled: CompiledInstance, to_beat: float) -> int:
    constant = translate(compiled.supply, compiled.project, False).constant
    latest_service = longest_useful_service(compiled.supply)[1].max(initial=0)
    horizon = serial_horizon(compiled, latest_service)
    return max(latest_finishes(compiled.project, horizon, to_beat, constant))


def _sharing(
    resources: Resources,
    alternatives: Alternatives,
    schedules: Schedules,
    workloads: list[PricedWorkload],
) -> Sharing:
    """The resources' and workloads' that no other set covers, in each activity's least mode."""
    rows, lasts = alternatives.records["row"], alternatives.records["duration"] > 0
    uses = zip(resources.amounts, resources.capacities, strict=True)
    real = [amounts / capacity for amounts, capacity in uses if amounts.sum() > capacity]
    owners, kept = [], []
    for schedule, (leader, does) in enumerate(zip(schedules.leaders, schedules.does, strict=True)):
        implied = [item.workload.shares for item in workloads if item.types[leader]]
        by_row = np.reshape([*real, *implied], (-1, resources.amounts.shape[1]))
        held = np.where(lasts, by_row[:, rows], np.inf)
        least = np.minimum.reduceat(held, alternatives.first[:-1], axis=1)
        sets = np.unique(np.where(does & (least < np.inf), least, 0), axis=0)
        for shares in sets:
            if shares.sum() > 1 and (sets >= shares).all(axis=1).sum() == 1:
                owners.append(schedule)
                kept.append(shares)
    return Sharing(np.array(owners, np.int64), SHORT_OF * np.array(kept))


def _ascend(priced: PeriodNetwork, best: Incumbent, clock: Clock) -> None:
    """Averaged subgradient steps, of Polyak's length."""
    relaxation = Relaxation(priced.network, blank_messages(priced.network), Pace(), clock)
    prices, direction = np.zeros((2, *priced.shape))
    step, stalled, last_gain = FIRST_STEP, 0, 0.0
    while step > LAST_STEP:
        to_beat = best.total
        cutoff = to_beat - priced.constant
        for left in reversed(range(ROUNDS)):
            clock.check()
            times = relaxation.improve(cutoff, guessing=not left)
            best.raise_bound(min(priced.constant + relaxation.bound, to_beat))
            if best.is_settled():
                return
        gap = cutoff - relaxation.bound
        if relaxation.bound > last_gain + LEAST_GAIN * gap:
            stalled, last_gain = 0, relaxation.bound
        elif (stalled := stalled + 1) == PATIENCE:
            step, stalled = EASING * step, 0
        if times is not None:
            overuse = priced.overuse(times)
            direction += FORGETTING * (overuse - direction)
            slope = np.square(overuse[(prices > 0) | (overuse > 0)]).sum()
            prices = np.maximum(prices + step * gap / max(slope, 1) * direction, 0)
            priced.set_prices(prices)
