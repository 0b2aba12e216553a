"""A plan beside its baseline."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from api_schemas.plan.plan import PlanStatus
from solver_core.explain.rows import Fields, cost_of
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Solution


def saving_percent(baseline_total: float, total: float) -> float:
    return 100 * (baseline_total - total) / baseline_total if baseline_total else 0.0


def compare(
    compiled: CompiledInstance, status: PlanStatus, baseline: Solution, plan: Solution
) -> Fields:
    return {
        "status": status,
        "cost": cost_of(compiled, baseline),
        "saving": baseline.total - plan.total,
        "saving_percent": saving_percent(baseline.total, plan.total),
        "changes": list(_changes(compiled, baseline, plan)),
    }


def _changes(compiled: CompiledInstance, baseline: Solution, plan: Solution) -> Iterator[Fields]:
    instance, first_mode = compiled.instance, compiled.project.activities["first_mode"]
    rows: dict[str, list[Any]] = {
        "material": instance.materials,
        "activity": instance.activities,
        "project_type": instance.project_types,
    }
    positions = compiled.supply.sources["position"]
    figures = [
        {
            ("material", "service_time"): solution.stock.service_times,
            ("material", "safety_stock"): solution.stock.materials["safety_stock"],
            ("material", "review_period"): solution.stock.materials["review_period"],
            ("material", "source"): positions[solution.stock.materials["source"]],
            ("activity", "duration"): solution.decisions.durations,
            ("activity", "mode"): solution.decisions.modes - first_mode,
            ("project_type", "finish"): solution.timing.finishes,
        }
        for solution in (baseline, plan)
    ]
    for (kind, field), before in figures[0].items():
        after = figures[1][kind, field]
        for index in np.flatnonzero(before != after).tolist():
            yield {
                "kind": kind,
                "id": rows[kind][index].id,
                "field": field,
                "sequential": before.item(index),
                "planned": after.item(index),
            }
