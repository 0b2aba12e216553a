"""When a policy has each material ordered, and how far the effects of one project reach."""

import math
from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import NEVER, Ints
from solver_core.simulation.policy import Policy, inbound_times
from solver_core.simulation.world import Line, World


class OrderTimes(NamedTuple):
    """All are counted from a project's confirmation, or from a sale."""

    of_needs: Ints
    """By need and type."""
    inbound: list[int]
    earliest: list[int]
    """By material, its first order."""
    before: int
    """No demand that comes more periods before a project can change what happens to it."""
    after: int
    """Nor any that comes more periods after it."""


def order_times(world: World, policy: Policy) -> OrderTimes:
    """The times of a project's orders, on every level of the bill of materials."""
    materials, needed = world.project.needs["material"], world.project.needed.T
    of_needs = policy.starts.T[world.activity_of_need] - policy.service_times[materials, None]
    first = np.where(world.sold, 0, NEVER)
    last = np.where(world.sold, 0, -NEVER)
    np.minimum.at(first, materials, of_needs.min(axis=1, where=needed, initial=NEVER))
    np.maximum.at(last, materials, of_needs.max(axis=1, where=needed, initial=-NEVER))
    earliest, latest = first.tolist(), last.tolist()
    inbound = inbound_times(world.supply, policy.service_times).tolist()
    service_times, reviews = policy.service_times.tolist(), policy.review_periods.tolist()
    for index in reversed(world.order):
        for line in world.inputs[index]:
            lag = order_lag(line, inbound, service_times)
            earliest[line.part] = min(earliest[line.part], earliest[index] + lag)
            latest[line.part] = max(latest[line.part], latest[index] + lag + reviews[index] - 1)
    used = [index for index in world.order if earliest[index] < NEVER]
    # Outside demand is counted by the period of each order, so it is all needed from period 0.
    from_zero = any(world.sold)
    spread = max((latest[m] - (0 if from_zero else earliest[m]) for m in used), default=0)
    sources, delays = world.supply.sources[policy.sources], [0] * len(inbound)
    leads = list(
        map(longest_lead_time, sources["lead_time"].tolist(), sources["lead_time_std"].tolist())
    )
    for index in used:
        own = max(reviews[index] - 1 + inbound[index] + leads[index] - service_times[index], 0)
        delays[index] = own + max((delays[line.part] for line in world.inputs[index]), default=0)
    reach, review = max(delays, default=0), max((reviews[m] for m in used), default=1) - 1
    overtakes = bool(sources["lead_time_std"].any()) or review > 0
    return OrderTimes(
        of_needs, inbound, earliest, spread + reach, spread + review + reach * overtakes
    )


def order_lag(line: Line, inbound: list[int], service_times: list[int]) -> int:
    """How long after a replenishment's release it orders an input."""
    return inbound[line.parent] - line.transit_time - service_times[line.part]


def longest_lead_time(mean: int, std: float) -> int:
    """A lead time that fewer than one draw in 10,000 passes."""
    return math.ceil(mean + 4 * std + 5 * std * std / mean) if mean else 0
