"""The best of all plans for a `tiny_project`, worked out without pdsc's solver or simulator.

Every project takes one unit of each material, so with a base stock of S it gets the unit that the
project S places before it ordered. That makes a plan's run a few sums over arrays of projects.
"""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from benchmarks.generators import Document

MOST_STOCK = 6
SEED = 77  # neither the search's nor the judge's
# For each round of the race: its projects, and how far a plan may miss the target or pass the best.
ROUNDS = ((3000, 0.04, 1.2), (60_000, 0.01, 1.03), (1_000_000, 0, 1))


class TinyPlan(NamedTuple):
    """Service times and base stocks of the part and the kit, and the two durations."""

    part_time: int
    kit_time: int
    part_stock: int
    kit_stock: int
    frame: int
    finish: int

    def decisions(self) -> Document:
        """As a simulation reads it."""
        return {
            "materials": [
                {"id": "part", "service_time": self.part_time, "base_stock": self.part_stock},
                {"id": "kit", "service_time": self.kit_time, "base_stock": self.kit_stock},
            ],
            "activities": [
                {"id": "frame", "duration": self.frame},
                {"id": "finish", "duration": self.finish},
            ],
        }


class Projects:
    """One sample of projects, which every plan meets."""

    def __init__(self, case: Document, count: int):
        self._case, rng = case, np.random.default_rng(SEED)
        (self._kind,) = case["project_types"]
        self._confirmed = np.floor(rng.exponential(1 / self._kind["rate"], count).cumsum())
        self._stretches = [
            rng.triangular(1, 1, row["pessimistic_duration"] / row["duration"], count)
            for row in case["activities"]
        ]

    def run(self, plan: TinyPlan) -> tuple[float, float]:
        """The on-time share and the cost per period. Times count from each confirmation."""
        (part, kit), kind = self._case["materials"], self._kind
        durations = plan.frame, plan.finish
        frame, finish = (
            np.floor(duration * stretch + 0.5)
            for duration, stretch in zip(durations, self._stretches, strict=True)
        )
        is_input = "inputs" in kit
        ordered = 0 if is_input else max(plan.kit_time + plan.frame - plan.part_time, 0)
        part_arrives = np.full(len(frame), ordered + part["lead_time"])
        part_handed = self._handed(part_arrives, plan.part_stock, ordered + plan.part_time)
        kit_arrives = (part_handed if is_input else np.zeros(len(frame))) + kit["lead_time"]
        framing = self._handed(kit_arrives, plan.kit_stock, plan.kit_time)
        finishing = np.maximum(framing + frame, 0 if is_input else part_handed)
        delay = np.maximum(finishing + finish - kind["due"], 0)

        part_used = part_handed if is_input else finishing
        each = kind["delay_penalty"] * delay.mean()
        each += part["holding_cost"] * (part_used - part_arrives).mean()
        each += kit["holding_cost"] * (framing - kit_arrives).mean()
        for row, duration in zip(self._case["activities"], durations, strict=True):
            each += row["crash_cost"] * (row["duration"] - duration)
        stock = part["holding_cost"] * plan.part_stock + kit["holding_cost"] * plan.kit_stock
        return float((delay == 0).mean()), float(stock + kind["rate"] * each)

    def _handed(self, arrives: np.ndarray, stock: int, promised: int) -> np.ndarray:
        there = np.roll(self._confirmed + arrives, stock) - self._confirmed
        there[:stock] = 0
        return np.maximum(there, promised)


def best_plan(case: Document) -> Document | None:
    """Races all plans on ever more projects, and keeps those that may still be the best."""
    plans, target = list(_every_plan(case)), case["project_types"][0]["on_time_target"]
    for count, slack, excess in ROUNDS:
        figures = list(map(Projects(case, count).run, plans))
        sure = min((cost for share, cost in figures if share >= target + slack), default=np.inf)
        plans = [
            plan
            for plan, (share, cost) in zip(plans, figures, strict=True)
            if share >= target - slack and cost <= excess * sure
        ]
    return plans[0].decisions() if plans else None


def _every_plan(case: Document) -> Iterator[TinyPlan]:
    (part, kit), due = case["materials"], case["project_types"][0]["due"]
    longest = kit["lead_time"] + part["lead_time"] * ("inputs" in kit)
    times = range(part["lead_time"] + 1), range(longest + 1)
    durations = (range(row["min_duration"], row["duration"] + 1) for row in case["activities"])
    stocks = [range(MOST_STOCK + 1)] * 2
    plans = map(TinyPlan._make, product(*times, *stocks, *durations))
    # No activity ends early, so a plan that is late on paper is always late.
    return (plan for plan in plans if plan.kit_time + plan.frame + plan.finish <= due)
