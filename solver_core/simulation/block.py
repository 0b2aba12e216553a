"""One stretch of time with its own draws, and a policy's run through it."""

from copy import copy
from typing import NamedTuple

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Floats, Ints
from solver_core.simulation.chance import gammas, keys_of
from solver_core.simulation.confirmations import draw_projects
from solver_core.simulation.deliveries import NONE, Deliveries, deliver
from solver_core.simulation.order_times import OrderTimes, order_lag
from solver_core.simulation.orders import Orders, Replenishing, outside_tickets, queue_orders
from solver_core.simulation.policy import Policy, inbound_times
from solver_core.simulation.schedules import Site, Ties, draw_lengths, run_projects
from solver_core.simulation.tickets import NO_ORDER, TURN_BITS, Cohort, SmallInts
from solver_core.simulation.world import TooLargeError, World

LONGEST = 1 << 28
"""The most periods of a block, and of each of its margins, that a ticket has room for."""
MOST_ORDERS = 24_000_000
"""In one block: about 1 GiB."""


class Supplied(NamedTuple):
    """What the supply network did under one policy."""

    net_lead_times: Ints
    """Planned replenishment time less service time; negative for what comes early."""
    base_stocks: Floats
    deliveries: list[Deliveries]
    late: Ints
    slipped: Floats
    sales_late: Ints
    sales_waited: Floats
    """Units of outside demand times their delay."""


class Block:
    """The demand of so many counted periods, and the orders that one policy makes of it.

    Demand also flows in a margin before and after, so the counted periods are like any in the
    long run. Blocks share no draws, which makes the spread between them an honest error.
    """

    def __init__(
        self,
        world: World,
        name: object,
        periods: int,
        policy: Policy,
        times: OrderTimes,
        clock: Clock,
    ) -> None:
        if max(times.before, times.after) > LONGEST:
            raise _too_large(times)
        self.world, self.periods, self._clock = world, periods, clock
        self._keys, self._times, self._reviews = (
            world.keys(name),
            times,
            policy.review_periods.tolist(),
        )
        self._room = MOST_ORDERS
        self._claim(world.rates.sum() * (times.before + periods + times.after))
        self.projects = projects = draw_projects(
            world.confirmations, self._keys.confirmations, times.before, periods, times.after
        )
        # Each block begins somewhere else in the cycle of the reviews.
        origin = LONGEST + keys_of(world.seed, "origin", names=[name]).item() % LONGEST
        self.cohort = Cohort(*projects.counted_turns, origin, origin + periods)
        self._tickets = projects.periods + origin << TURN_BITS | projects.turns
        self._columns_of_type = np.diff(projects.first)
        self._sales: dict[int, Floats] = {}
        self.orders = self._place_orders(policy)
        self.site = self._empty_site()
        self._on_site = [NONE] * len(world.order)
        self._durations = np.full(len(policy.durations), -1)

    def supply(self, policy: Policy, like: Supplied | None = None) -> Supplied:
        """Fill the orders; only those that `policy` changes, if there is a run that it is `like`.

        The orders stay those of the block's own policy. For another with other service times or
        starts, that is an approximation where a material has several users.
        """
        world, count = self.world, len(self.orders)
        lead_times = world.supply.sources["lead_time"][policy.sources]
        nets = inbound_times(world.supply, policy.service_times) + lead_times - policy.service_times
        if like is None:
            whole, real = np.zeros(count, np.int64), np.zeros(count)
            like = Supplied(
                nets, real - 1, [Deliveries(NONE, NONE, 0, 0)] * count, whole, real, whole, real
            )
        stale = ((nets != like.net_lead_times) | (policy.base_stocks != like.base_stocks)).tolist()
        run = Supplied._make([nets, policy.base_stocks, *map(copy, like[2:])])
        for index in world.order:
            if stale[index]:
                self._deliver(index, run)
                if run.deliveries[index].delays is not like.deliveries[index].delays:
                    for line in world.uses[index]:
                        stale[line.parent] = True
        return run

    def build(self, policy: Policy, ties: Ties, supplied: Supplied) -> tuple[Ints, Floats]:
        """Schedule the counted projects in `site`, and give what `run_projects` does."""
        world, site = self.world, self.site
        for index, deliveries in enumerate(supplied.deliveries):
            if deliveries.delays is not self._on_site[index]:
                needs, self._on_site[index] = world.needs[index], deliveries.delays
                site.is_delayed[needs] = is_delayed = deliveries.delays is not NONE
                if is_delayed and len(needs):
                    slots = deliveries.delays[: self.orders[index].first_slots[0]]
                    site.delays[needs] = slots.reshape(len(needs), -1)
        changed = np.flatnonzero(policy.durations != self._durations)
        if len(changed):
            self._durations, keys = policy.durations, self._keys.durations
            draw_lengths(site, world.project.does, world.estimates, keys, policy.durations, changed)
        return run_projects(world.project, ties, policy.starts, site)

    def input_delays(self, index: int, supplied: Supplied) -> list[SmallInts]:
        """For each input of a material, how late it was for each replenishment; or NONE."""
        rows = []
        for line in self.world.inputs[index]:
            delays, first = (
                supplied.deliveries[line.part].delays,
                self.orders[line.part].first_slots,
            )
            rows.append(delays[first[line.place] : first[line.place + 1]] if len(delays) else NONE)
        return rows

    def _deliver(self, index: int, run: Supplied) -> None:
        orders, slips = self.orders[index], NONE
        for delays in self.input_delays(index, run):
            if len(delays):
                slips = np.maximum(slips, delays) if len(slips) else delays
        stock = run.base_stocks.item(index) if self.world.stockable[index] else -1.0
        net, review = run.net_lead_times.item(index), self._reviews[index]
        run.deliveries[index] = done = deliver(orders, slips, net, stock, review, self.cohort)
        run.late[index], run.slipped[index] = done.late, done.slipped
        if index in self._sales:
            first = orders.first_slots[-2] + self._times.before
            delays = done.delays[first : first + self.periods]
            run.sales_late[index] = np.count_nonzero(delays)
            run.sales_waited[index] = (delays * self._sales[index]).sum() if len(delays) else 0

    def _place_orders(self, policy: Policy) -> list[Orders]:
        world, times, service_times = self.world, self._times, policy.service_times.tolist()
        sources = world.supply.sources[["lead_time", "lead_time_std"]][policy.sources].tolist()
        span, placed = times.before + self.periods + times.after, dict[int, Orders]()
        for count, index in enumerate(reversed(world.order)):
            if count % 64 == 0:
                self._clock.check()
            uses, first_slots = world.uses[index], [len(world.needs[index]) * len(self._tickets)]
            for line in uses:
                first_slots.append(
                    first_slots[-1] + len(placed[line.parent].replenishments.tickets)
                )
            first_slots.append(first_slots[-1] + span * world.sold[index])
            self._claim(first_slots[-1])
            tickets, quantities = np.empty(first_slots[-1], np.int64), np.empty(first_slots[-1])
            if first_slots[0]:
                self._order_needs(index, tickets[: first_slots[0]], quantities[: first_slots[0]])
            for line, begin, end in zip(uses, first_slots, first_slots[1:], strict=False):
                parent, lag = (
                    placed[line.parent].replenishments,
                    order_lag(line, times.inbound, service_times),
                )
                np.add(parent.tickets, lag << TURN_BITS, out=tickets[begin:end])
                np.multiply(parent.quantities, line.quantity, out=quantities[begin:end])
            if world.sold[index]:
                self._sell(index, tickets[first_slots[-2] :], quantities[first_slots[-2] :])
            key, first = (
                self._keys.lead_times.item(index),
                self.cohort.first_period + times.earliest[index],
            )
            lead_time, std = sources[index]
            terms = Replenishing(self._reviews[index], lead_time, std, key, first)
            placed[index] = queue_orders(tickets, quantities, first_slots, terms, self.cohort)
        return [placed[index] for index in range(len(placed))]

    def _order_needs(self, index: int, tickets: Ints, quantities: Floats) -> None:
        needs, counts = self.world.needs[index], self._columns_of_type
        rows = tickets.reshape(len(needs), -1)
        lags, needed = self._times.of_needs[needs] << TURN_BITS, self.world.project.needed.T[needs]
        np.add(self._tickets, lags.repeat(counts, axis=1) if len(counts) > 1 else lags, out=rows)
        if not needed.all():
            rows[~needed.repeat(counts, axis=1)] = NO_ORDER
        quantities.reshape(rows.shape)[:] = self.world.need_quantities[needs, None]

    def _sell(self, index: int, tickets: Ints, quantities: Floats) -> None:
        material, before = self.world.supply.materials[index], self._times.before
        mean, std = float(material["external_mean"]), float(material["external_std"])
        tickets[:] = outside_tickets(self.cohort.first_period - before, len(tickets))
        quantities[:] = gammas(
            self._keys.outside_demand.item(index), -before, len(tickets), mean, std
        )
        self._sales[index] = quantities[before : before + self.periods].copy()

    def _empty_site(self) -> Site:
        project, columns = self.world.project, len(self._tickets)
        self._claim(len(project.activities) * columns / 4)
        lengths, starts = np.empty((2, len(project.activities), columns), np.int32)
        return Site(
            counted=self.projects.counted,
            delays=np.empty((len(project.needs), columns), np.int32),
            is_delayed=np.zeros(len(project.needs), bool),
            lengths=lengths,
            starts=starts,
            finishes=np.zeros(columns, np.int32),
        )

    def _claim(self, orders: float) -> None:
        self._room -= int(orders)
        if self._room < 0:
            raise _too_large(self._times)


def _too_large(times: OrderTimes) -> TooLargeError:
    return TooLargeError(
        f"The {times.before + times.after:,} periods over which demand affects one project hold "
        f"more than {MOST_ORDERS:,} orders. Check the rates and the lead times, or plan fewer "
        "materials at a time."
    )
