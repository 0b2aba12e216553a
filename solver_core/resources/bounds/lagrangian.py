"""An instance without resources whose optimum is a bound on the one with them.

Each workload becomes one more activity between its two events, which lasts at least its least
work. That it must last as long as the work of the durations chosen is relaxed after Lagrange:
each period that it lasts earns the workload's price, and each period of work pays it.
"""

from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import ACTIVITY, LINK, NEVER, Flags, Floats, Ints, Project, Records
from solver_core.model.compiling import without_activities
from solver_core.resources.alternatives import Alternatives, owners_of
from solver_core.resources.bounds.workloads import OUTER, Workload
from solver_core.resources.sequencing import with_links

SHORT_OF = 1 - 1e-11
"""Keeps the error in a sum of shares from rounding it up to the next period."""
SAFE_SIDE = 1 + 1e-9
"""The bound is a difference of large sums, whose rounding must not lift it above the optimum."""


class PricedWorkload(NamedTuple):
    """A workload, the types in which it holds, and its price for each period."""

    workload: Workload
    types: Flags
    price: float


class Relaxed(NamedTuple):
    """Its least cost plus the constant is a bound."""

    project: Project
    constant: float
    choices: Ints
    """For each activity, the alternative that is cheapest at the prices of its work."""


def relax(
    project: Project, alternatives: Alternatives, priced: list[PricedWorkload], linked: bool
) -> Relaxed:
    """The project with its workloads. Unless `linked`, they stand for all its activities.

    That is far smaller, and is for workloads that span the whole project.
    """
    added, row_prices, earned = _as_activities(alternatives, priced)
    does = np.column_stack([item.types for item in priced])
    records = alternatives.records
    costs = records["cost"] + row_prices[records["row"]] * records["duration"]
    choices = np.lexsort((costs, owners_of(alternatives)))[alternatives.first[:-1]]
    if linked:
        activities, modes, constant = _paying_for_work(project, row_prices)
        added["first_need"] = added["end_need"] = len(project.needs)
        project = project._replace(
            activities=np.concatenate([activities, added], dtype=ACTIVITY),
            modes=modes,
            does=np.hstack([project.does, does]),
        )
        return Relaxed(_linked(project, priced), constant - earned, choices)
    fixed = project.activities[project.activities["first_mode"] == project.activities["end_mode"]]
    alone = without_activities(project)._replace(
        types=project.types,
        tiers=project.tiers,
        activities=added,
        order=np.arange(len(added)),
        does=does,
        needed=np.zeros((len(does), 0), bool),
    )
    return Relaxed(alone, costs[choices].sum() + fixed["rate"] @ fixed["cost"] - earned, choices)


def _as_activities(
    alternatives: Alternatives, priced: list[PricedWorkload]
) -> tuple[Records, Floats, float]:
    """Their activities, the price of a period of each row, and what they earn uncrashed."""
    shares = SHORT_OF * np.array([item.workload.shares for item in priced])
    work = shares[:, alternatives.records["row"]] * alternatives.records["duration"]
    least, most = (
        np.ceil(extreme.reduceat(work, alternatives.first[:-1], axis=1).sum(axis=1))
        for extreme in (np.minimum, np.maximum)
    )
    prices = np.array([item.price for item in priced]) * (least < most)
    margins = [item.workload.margin for item in priced]
    added = np.zeros(len(priced), ACTIVITY)
    added["shortest"], added["longest"] = margins + least, margins + np.where(prices, most, least)
    added["crash_cost"], added["rate"], added["deadline"] = prices, 1, NEVER
    return added, prices @ shares, float(prices @ most) * SAFE_SIDE


def _linked(project: Project, priced: list[PricedWorkload]) -> Project:
    """The project, whose last activities are the workloads', with those between their events."""
    afters, links = [], []
    for own, item in enumerate(priced, len(project.activities) - len(priced)):
        if (opening := item.workload.opening) != OUTER:
            afters.append(own)
            links.append((opening // 2, opening % 2, 0, 0))
        if (closing := item.workload.closing) != OUTER:
            afters.append(closing // 2)
            links.append((own, 1, closing % 2, 0))
    return with_links(project, np.array(afters, np.int64), np.array(links, LINK))


def _paying_for_work(project: Project, prices: Floats) -> tuple[Records, Records, float]:
    """Activities and modes that also pay a price, by row, for each period that they last.

    Returns too the part of that cost which no decision changes.
    """
    activities, modes = project.activities.copy(), project.modes.copy()
    count, rates = len(activities), project.activities["rate"]
    for first, end, rate in activities[["first_mode", "end_mode", "rate"]].tolist():
        modes["cost"][first:end] *= rate
    modes["cost"] += prices[count:] * modes["duration"]
    own = prices[:count] * (activities["first_mode"] == activities["end_mode"])
    offset = np.minimum(own, rates * activities["crash_cost"])  # any more, and it is crashed anyway
    activities["crash_cost"] = rates * activities["crash_cost"] - offset
    activities["cost"], activities["rate"] = rates * activities["cost"], 1
    constant = offset @ activities["longest"] + (own - offset) @ activities["shortest"]
    return activities, modes, float(constant)
