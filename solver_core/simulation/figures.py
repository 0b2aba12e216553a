"""From the tallies of independent blocks to a `simulation`, with its errors."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from api_schemas.faults import Notice
from api_schemas.instance import PERIODS_PER_YEAR, promised_finish
from api_schemas.plan.costs import SimulatedCost
from api_schemas.plan.simulation import Simulation
from solver_core.model.arrays import Floats
from solver_core.simulation.causes import Causes
from solver_core.simulation.policy import Policy
from solver_core.simulation.tally import Tally, added, costs_of
from solver_core.simulation.world import World

Z_95 = NormalDist().inv_cdf(0.975)


class BlockResult(NamedTuple):
    """All that is kept of a policy's run through one block."""

    tally: Tally
    finish_counts: list[dict[int, int]]
    causes: Causes | None


def standard_error(deviations: Floats) -> Floats:
    """Of a mean over blocks, which are the rows.

    Few blocks leave the error itself unsure. It is widened by Student's t, so that 1.96 errors
    each way are a 95% interval for any number of blocks.
    """
    freedom = len(deviations) - 1
    # The first terms of the t quantile's series in 1/ν, and its exact values where those fail.
    series = (
        1 + (Z_95**2 + 1) / (4 * freedom) + (5 * Z_95**4 + 16 * Z_95**2 + 3) / (96 * freedom**2)
    )
    widening = {1: 12.706, 2: 4.303, 3: 3.182, 4: 2.776}.get(freedom, series * Z_95) / Z_95
    errors: Floats = widening * deviations.std(axis=0, ddof=1) / math.sqrt(len(deviations))
    return errors


class Statistics:
    """One policy's results so far. What it keeps of each block is a few numbers for each type."""

    def __init__(self, world: World, policy: Policy) -> None:
        self._world, self.policy = world, policy
        self._finish_counts: list[Counter[int]] = [Counter() for _ in world.rates]
        self._causes = Causes(0, 0, np.zeros_like(policy.durations), np.zeros_like(policy.sources))
        self._blocks: list[Floats] = []
        self._stock_costs: list[float] = []
        self.total: Tally

    def add(self, result: BlockResult) -> None:
        """Take in the next block."""
        tally, world = result.tally, self._world
        self.total = added(self.total, tally) if self._blocks else tally
        overheads = world.rates * world.project.types["indirect_cost"] * tally.finishes
        self._blocks.append(np.array([tally.projects, tally.late, overheads + tally.penalties]))
        holding = world.supply.materials["holding_cost"] @ tally.held
        self._stock_costs.append((holding + tally.ordering) / tally.periods)
        for counts, more in zip(self._finish_counts, result.finish_counts, strict=True):
            counts.update(more)
        if result.causes is not None:
            self._causes = added(self._causes, result.causes)

    @property
    def cost(self) -> float:
        """The mean total per period."""
        return sum(costs_of(self._world, self.policy, self.total).values())

    @property
    def on_time(self) -> Floats:
        """By type, the share on time."""
        return np.asarray(1 - self.total.late / self.total.projects.clip(min=1))

    def on_time_errors(self) -> Floats:
        """By type. A share that never varied is still only known to one project in all."""
        errors = standard_error(self._per_project(1))
        floor = (self._world.dues < np.iinfo(np.int32).max) / self.total.projects.clip(min=1)
        return np.asarray(np.maximum(errors, floor))

    def cost_deviations(self) -> Floats:
        """By block, its share in the error of the total."""
        deviations: Floats = np.array(self._stock_costs) + self._per_project(2).sum(axis=1)
        return deviations

    def finish_kept_by(self, kind: int, share: float) -> int | None:
        """The earliest finish that so large a share of a type's projects kept."""
        finishes = sorted(counts := self._finish_counts[kind])
        reached = zip(finishes, accumulate(map(counts.__getitem__, finishes)), strict=True)
        return next((at for at, count in reached if count >= share * counts.total() - 1e-9), None)

    def share_after(self, kind: int, date: int) -> float:
        """The share of a type's projects that finished later."""
        counts = self._finish_counts[kind]
        return sum(count for at, count in counts.items() if at > date) / max(counts.total(), 1)

    def simulation(self, warnings: list[Notice]) -> Simulation:
        """The figures as a plan gives them."""
        world, total, instance = self._world, self.total, self._world.compiled.instance
        projects, costs = int(total.projects.sum()), costs_of(world, self.policy, total)
        materials = zip(
            instance.materials,
            (1 - total.late_orders / total.orders.clip(min=1)).tolist(),
            (total.held / total.periods).clip(min=0).tolist(),
            (self._causes.began / max(self._causes.late, 1)).tolist(),
            strict=True,
        )
        criticalities = (self._causes.critical / max(self._causes.projects, 1)).tolist()
        fields: dict[str, Any] = {
            "project_types": list(self._type_rows()),
            "materials": [
                {"id": item.id, "fill_rate": filled, "mean_stock": stock, "delay_share": share}
                for item, filled, stock, share in materials
            ],
            "activities": [
                {"id": activity.id, "criticality": share}
                for activity, share in zip(instance.activities, criticalities, strict=True)
            ],
        }
        cost = SimulatedCost(
            total=sum(costs.values()),
            annual_total=sum(costs.values()) * PERIODS_PER_YEAR[instance.time_unit],
            error=float(standard_error(self.cost_deviations())),
            **costs,
        )
        counted = projects if world.rates.any() else total.periods
        return Simulation(projects=counted, seed=world.seed, cost=cost, warnings=warnings, **fields)

    def _per_project(self, row: int) -> Floats:
        """By block and type, the deviation of a mean per project, as for a ratio of two sums."""
        blocks = np.array(self._blocks)
        sums, projects = blocks[:, row], blocks[:, 0]
        means = sums.sum(axis=0) / projects.sum(axis=0).clip(min=1)
        deviations: Floats = (sums - means * projects) / projects.mean(axis=0).clip(min=1e-9)
        return deviations

    def _type_rows(self) -> Iterator[dict[str, Any]]:
        shares, errors = self.on_time.tolist(), self.on_time_errors().tolist()
        for index, kind in enumerate(self._world.compiled.instance.project_types):
            counts, due = sorted(self._finish_counts[index].items()), promised_finish(kind)
            projects = self.total.projects.item(index)
            bars = [{"finish": finish, "count": count} for finish, count in counts]
            row = {"id": kind.id, "projects": projects, "due": due, "finish_counts": bars}
            if projects:
                delay = 0 if due is None else sum(max(at - due, 0) * count for at, count in counts)
                row |= {
                    "on_time": shares[index],
                    "on_time_error": errors[index],
                    "mean_finish": self.total.finishes.item(index) / projects,
                    "mean_delay": delay / projects,
                    **{f"finish_p{p}": self.finish_kept_by(index, p / 100) for p in (50, 80, 95)},
                }
            yield row
