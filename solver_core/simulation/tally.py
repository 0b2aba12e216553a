"""What a run through one block adds up to."""

import operator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from solver_core.model.arrays import Floats, Ints
from solver_core.model.pricing import price_activities
from solver_core.simulation.block import Block, Supplied
from solver_core.simulation.policy import Policy
from solver_core.simulation.schedules import Ties
from solver_core.simulation.tickets import SmallInts
from solver_core.simulation.world import World

Sums = TypeVar("Sums", bound=tuple[Any, ...])


class Tally(NamedTuple):
    """Sums over the counted part of a block, which can be added to another block's."""

    periods: int
    # By material:
    held: Floats
    """Units times the periods from their arrival to their use."""
    orders: Ints
    late_orders: Ints
    late_sales: Ints
    ordering: float
    # By type:
    projects: Ints
    late: Ints
    finishes: Ints
    penalties: Floats
    """Times the type's rate."""


class Ledger:
    """Adds up the runs through one block."""

    def __init__(self, block: Block, policy: Policy) -> None:
        self.block, self._world = block, block.world
        figures = [(o.placed, o.releases, o.volume, o.held_up) for o in block.orders]
        counts, releases, self._volumes, self._held_up = np.array(figures).reshape(-1, 4).T
        self._means = self._world.supply.materials["demand_mean"]
        self._orders = counts.astype(np.int64)
        self._ordering = float(releases @ self._world.supply.sources["order_cost"][policy.sources])
        self._ranges: list[list[int]] = block.projects.counted.tolist()
        self._projects = np.diff(block.projects.counted).ravel()

    def finishes(self) -> list[SmallInts]:
        """By type, the finishes of the last run, until the next."""
        return [self.block.site.finishes[begin:end] for begin, end in self._ranges]

    def tally(self, policy: Policy, ties: Ties, supplied: Supplied) -> Tally:
        """Build the projects with these deliveries, and add it all up."""
        world, (slips, penalties) = self._world, self.block.build(policy, ties, supplied)
        count, inputs, finishes = len(world.order), world.supply.inputs, self.finishes()
        # By Little's law, stock is the base stock, less what is on order, plus what waits for use.
        # Where stock covers it, the expected volume gives the same mean with far less noise.
        is_covered = policy.base_stocks >= self._means * supplied.net_lead_times.clip(min=0)
        volumes = np.where(is_covered, self._means * self.block.periods, self._volumes)
        on_order = volumes * supplied.net_lead_times + self._held_up + supplied.slipped
        on_site = (slips[:, world.activity_of_need] * world.project.needed).sum(axis=0)
        waiting = np.bincount(
            world.project.needs["material"], on_site * world.need_quantities, count
        )
        at_parents = supplied.slipped[world.parent_of_input] * inputs["quantity"]
        waiting = (
            waiting + np.bincount(inputs["material"], at_parents, count) + supplied.sales_waited
        )
        dues = world.dues.clip(max=np.iinfo(np.int32).max).tolist()
        return Tally(
            periods=self.block.periods,
            held=policy.base_stocks * self.block.periods - on_order + waiting,
            orders=self._orders,
            late_orders=supplied.late,
            late_sales=supplied.sales_late,
            ordering=self._ordering,
            projects=self._projects,
            late=np.array(
                [np.count_nonzero(f > due) for f, due in zip(finishes, dues, strict=True)], np.int64
            ),
            finishes=np.array([f.sum() for f in finishes], np.int64),
            penalties=penalties,
        )


def added(first: Sums, second: Sums) -> Sums:
    """The sums of two blocks together."""
    return type(first)(*map(operator.add, first, second))


def costs_of(world: World, policy: Policy, tally: Tally) -> dict[str, float]:
    """The cost per period, by the kinds of `SimulatedCost`. Direct and purchasing are exact."""
    supply, project = world.supply, world.project
    projects, extra_costs = tally.projects.clip(min=1), supply.sources["extra_cost"][policy.sources]
    return {
        "holding": max(float(supply.materials["holding_cost"] @ tally.held) / tally.periods, 0.0),
        "ordering": tally.ordering / tally.periods,
        "purchasing": float(supply.materials["demand_mean"] @ extra_costs),
        "direct": price_activities(project, policy.durations, policy.modes)[1],
        "indirect": float(
            world.rates * project.types["indirect_cost"] @ (tally.finishes / projects)
        ),
        "penalty": float((tally.penalties / projects).sum()),
    }
