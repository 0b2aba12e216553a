"""The run: projects and outside demand arrive, order their materials, and finish."""

import itertools
from collections.abc import Generator
from graphlib import TopologicalSorter

import numpy as np
import simpy

from benchmarks.peers.simpy_model.draws import Draws
from benchmarks.peers.simpy_model.figures import report
from benchmarks.peers.simpy_model.ledger import Ledger
from benchmarks.peers.simpy_model.projects import Link, Network
from benchmarks.peers.simpy_model.supply import NEED, OUTSIDE, StockPoint

PERIODS_DRAWN_AT_ONCE = 1024


def simulate(instance: dict, plan: dict, *, projects: int = 10_000, seed: int = 0) -> dict:
    """Runs a plan for about so many projects, or for materials alone so many periods."""
    company = Company(instance, plan, seed)
    rate = sum(network.kind["rate"] for network in company.networks)
    company.run(projects / (rate or 1))
    return {"seed": seed} | report(instance, company.ledger, company.networks, company.points)


class Company:
    """An instance under one plan."""

    def __init__(self, instance: dict, plan: dict, seed: int):
        self.env, self.draws, self.ledger = simpy.Environment(), Draws(seed), Ledger()
        self.materials = {material["id"]: material for material in instance.get("materials", [])}
        decisions = {row["id"]: row for row in plan.get("materials", [])}
        bill = {
            name: [line["material"] for line in material.get("inputs", [])]
            for name, material in self.materials.items()
        }
        self.points: dict[str, StockPoint] = {}
        shared = self.env, self.draws, self.ledger, instance
        for name in TopologicalSorter(bill).static_order():
            self.points[name] = StockPoint(
                *shared, self.materials[name], decisions[name], self.points
            )
        self.networks = [Network(instance, plan, k) for k in instance.get("project_types", [])]

    def run(self, periods: float) -> None:
        """Counts so many periods. Demand flows before and after, for as long as it can matter."""
        tasks = [task for network in self.networks for task in network.order]
        margin = max((task.planned_start for task in tasks), default=0) + max(
            (point.reach + point.service_time for point in self.points.values()), default=0
        )
        # Stock also waits for work that slips, by at most this.
        slip = sum(task.estimates[2] - task.estimates[0] for task in tasks)
        self.ledger.count_periods(margin + round(slip), periods)
        last = self.ledger.end + margin
        if self.networks:
            self.env.process(self._confirm(last))
        for name, material in self.materials.items():
            if demand := material.get("external_demand"):
                self.env.process(self._sell(self.points[name], demand, last))
        self.env.run()

    def _confirm(self, last: int) -> Generator:
        serial = itertools.count()
        for first in range(0, last, PERIODS_DRAWN_AT_ONCE):
            periods = min(PERIODS_DRAWN_AT_ONCE, last - first)
            counts = np.array([self.draws.confirmations(n.kind, periods) for n in self.networks])
            for offset in np.flatnonzero(counts.any(axis=0)).tolist():
                yield self.env.timeout(first + offset - self.env.now)
                today = zip(self.networks, counts[:, offset].tolist(), strict=True)
                confirmed = [network for network, count in today for _ in range(count)]
                self.draws.single.shuffle(confirmed)
                for network in confirmed:
                    self.env.process(self._build(network, next(serial)))

    def _sell(self, point: StockPoint, demand: dict, last: int) -> Generator:
        for _ in range(last):
            if quantity := self.draws.gamma(demand["mean"], demand.get("std", 0)):
                self.env.process(self._serve(point, quantity))
            yield self.env.timeout(1)

    def _serve(self, point: StockPoint, quantity: float) -> Generator:
        point.use(quantity, (yield point.order(OUTSIDE, OUTSIDE, quantity)))

    def _build(self, network: Network, project: int) -> Generator:
        confirmed, orders = self.env.now, []
        for task in network.tasks.values():
            for name, quantity in task.needs:
                point = self.points[name]
                after = task.planned_start - point.service_time
                orders.append((task, point, quantity, point.order(project, NEED, quantity, after)))
        deliveries: dict[str, tuple[int, str | None]] = {}
        for task, point, _, order in orders:
            on_site = (yield order) - confirmed
            if task.id not in deliveries or on_site > deliveries[task.id][0]:
                deliveries[task.id] = on_site, point.id
        lengths = {t.id: self.draws.duration(t.duration, *t.estimates) for t in network.order}
        starts, causes = network.run(lengths, deliveries)
        for task, point, quantity, _ in orders:
            point.use(quantity, confirmed + starts[task.id])
        self._record(network, confirmed, starts, lengths, causes)

    def _record(
        self, network: Network, confirmed: int, starts: dict, lengths: dict, causes: dict
    ) -> None:
        def add(key, amount=1):
            self.ledger.add(confirmed, key, amount)

        finishes = {name: starts[name] + lengths[name] for name in network.tasks}
        kind, finish = network.kind["id"], max(finishes.values(), default=0)
        late = network.is_late(finish)
        add("projects")
        add("late", late)
        add(("projects", kind))
        add(("late", kind), late)
        add(("finish", kind), finish)
        add(("finished", kind, finish))
        add(("delay", kind), network.delay(finish))
        add(("penalty", kind), network.penalty(finish))
        for name in network.critical(starts, lengths, finish):
            add(("critical", name), not network.tasks[name].skipped)
        last = [task.id for task in network.order if finishes[task.id] == finish]
        cause = Link(last[-1]) if last else None
        while isinstance(cause, Link):
            cause = causes[cause.before]
        if cause is not None:
            add(("began", cause), late)
