"""A material: its stock, the orders that wait for it, and its replenishments."""

import heapq
import itertools
import math
from collections.abc import Generator
from dataclasses import dataclass

import simpy

from benchmarks.peers.simpy_model.draws import Draws
from benchmarks.peers.simpy_model.ledger import Ledger

OUTSIDE = math.inf  # outside demand's place in the projects' order, and its rank
NEED = -1  # the rank of an activity's order
PERIODS_A_YEAR = {"hour": 2080, "day": 365, "workday": 260, "week": 52, "month": 12}

# Within a period, projects order first. Then each material releases, before its inputs do. Only
# then, with every order of the period known, is stock handed out.
FIRST_RELEASE = simpy.events.NORMAL + 1
HANDING_OUT = 10**9


class Turn(simpy.Event):
    """A timeout that comes after all of its period's events of a lower priority number."""

    def __init__(self, env: simpy.Environment, delay: int, priority: int):
        super().__init__(env)
        self._ok, self._value = True, None
        env.schedule(self, priority, delay)


@dataclass
class Replenishment:
    """What one project has released, or is about to, in one period."""

    quantity: float = 0
    arrival: simpy.Process | None = None


class StockPoint:
    """One material, run by a plan's decisions."""

    def __init__(
        self,
        env: simpy.Environment,
        draws: Draws,
        ledger: Ledger,
        instance: dict,
        material: dict,
        decision: dict,
        inputs: dict[str, "StockPoint"],
    ):
        self.env, self.draws, self.ledger = env, draws, ledger
        self.id, self.rank = material["id"], instance["materials"].index(material)
        sources = {source["id"]: source for source in material.get("sources", [])}
        terms = material | sources[decision["source"]] if sources else material
        self.lead_time = math.ceil(terms["lead_time"])
        self.lead_time_std = terms.get("lead_time_std", 0)
        self.order_cost, self.extra_cost = terms.get("order_cost", 0), terms.get("extra_cost", 0)
        self.holding_cost = _holding_cost(instance, material)
        self.stockable = material.get("stockable", True)
        self.service_time = decision["service_time"]
        self.review_period = decision.get("review_period") or material.get("review_period", 1)
        self.inputs = [
            (inputs[line["material"]], line.get("quantity", 1), line.get("transit_time", 0))
            for line in material.get("inputs", [])
        ]
        self.inbound = max(
            [material.get("inbound_service_time", 0)]
            + [part.service_time + transit for part, _, transit in self.inputs]
        )
        self.height = 1 + max((part.height for part, _, _ in self.inputs), default=0)
        self.release_turn = FIRST_RELEASE + len(instance["materials"]) - self.height
        # How long a replenishment can take, inputs included, if nothing is in stock anywhere.
        self.reach = (
            self.review_period
            + self.inbound
            + math.ceil(self.lead_time + 6 * self.lead_time_std)
            + max((part.reach for part, _, _ in self.inputs), default=0)
        )
        self.free = self.base_stock = decision.get("base_stock", 0)
        self.rounding = 1e-9 * self.base_stock
        self.waiting: list[tuple[tuple, float, simpy.Event]] = []
        self.serial = itertools.count()
        self.handing_out = False
        self.unreleased: dict[float, Replenishment] = {}
        self.last_release, self.last_lead_time = -1, 0

    def order(self, project: float, rank: float, quantity: float, after: int = 0) -> simpy.Process:
        """Places an order `after` some periods. Its value is the period of the handover.

        `rank` is its turn among the same project's orders of that period.
        """
        return self.env.process(self._order(project, rank, quantity, after))

    def use(self, quantity: float, period: int) -> None:
        """Stops charging holding for these units."""
        self.ledger.move_stock(self.id, period, -quantity)

    def _order(self, project: float, rank: float, quantity: float, after: int) -> Generator:
        env = self.env
        if after:
            yield env.timeout(after)
        placed, promised = env.now, env.now + self.service_time
        if project not in self.unreleased:
            fresh = self.unreleased[project] = Replenishment()
            fresh.arrival = env.process(self._replenish(project))
        replenishment = self.unreleased[project]
        replenishment.quantity += quantity
        if self.stockable:
            filled = env.event()
            self.rounding = max(self.rounding, 1e-9 * quantity)
            turn = placed, project, rank, next(self.serial)
            heapq.heappush(self.waiting, (turn, quantity, filled))
            self._hand_out_later()
            yield filled
        else:
            yield replenishment.arrival
        if env.now < promised:
            yield env.timeout(promised - env.now)
        self.ledger.add(placed, ("orders", self.id))
        self.ledger.add(placed, ("filled", self.id), env.now == promised)
        return env.now

    def _replenish(self, project: float) -> Generator:
        env = self.env
        yield Turn(env, -env.now % self.review_period, self.release_turn)
        quantity = self.unreleased.pop(project).quantity
        if self.last_release < env.now:
            self.last_release = env.now
            self.last_lead_time = self.draws.lead_time(self.lead_time, self.lead_time_std)
            self.ledger.add(env.now, "ordering", self.order_cost)
        self.ledger.add(env.now, "purchasing", self.extra_cost * quantity)
        lead_time, start = self.last_lead_time, env.now + self.inbound
        orders = [
            part.order(
                project, self.rank, quantity * each, self.inbound - transit - part.service_time
            )
            for part, each, transit in self.inputs
        ]
        for order, (_, _, transit) in zip(orders, self.inputs, strict=True):
            start = max(start, (yield order) + transit)
        for part, each, transit in self.inputs:
            part.use(quantity * each, start - transit)
        yield env.timeout(start + lead_time - env.now)
        self.ledger.move_stock(self.id, env.now, quantity)
        self.free += quantity
        self._hand_out_later()

    def _hand_out_later(self) -> None:
        if self.waiting and not self.handing_out:
            self.handing_out = True
            Turn(self.env, 0, HANDING_OUT).callbacks.append(self._hand_out)

    def _hand_out(self, _: simpy.Event) -> None:
        self.handing_out = False
        while self.waiting and self.waiting[0][1] <= self.free + self.rounding:
            _, quantity, filled = heapq.heappop(self.waiting)
            self.free -= quantity
            filled.succeed()


def _holding_cost(instance: dict, material: dict) -> float:
    if "holding_cost" in material:
        return material["holding_cost"]
    year = PERIODS_A_YEAR[instance.get("time_unit", "day")]
    return material["unit_cost"] * instance["annual_holding_rate"] / year
