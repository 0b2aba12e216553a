"""A plan beside its baseline."""

from typing import Any

import numpy as np

from api_schemas.plan.plan import PlanStatus
from solver_core.explain.rows import Fields, cost_of
from solver_core.model.arrays import Floats
from solver_core.model.compiling import CompiledInstance
from solver_core.model.costs import finish_cost
from solver_core.model.solution import Solution

_BEARERS = ("source", "review_period", "safety_stock", "mode", "duration", "finish", "service_time")
"""Of one material's or activity's changes, the first of these carries their joint effect."""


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
        "changes": _changes(compiled, baseline, plan),
        "base_stocks": baseline.stock.materials["base_stock"].tolist(),
    }


def _changes(compiled: CompiledInstance, baseline: Solution, plan: Solution) -> list[Fields]:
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
    changes = [
        {
            "kind": kind,
            "id": rows[kind][index].id,
            "field": field,
            "sequential": before.item(index),
            "planned": figures[1][kind, field].item(index),
        }
        for (kind, field), before in figures[0].items()
        for index in np.flatnonzero(before != figures[1][kind, field]).tolist()
    ]
    before, after = _costs(compiled, baseline), _costs(compiled, plan)
    effects = {
        (kind, row.id): effect
        for kind, parts in rows.items()
        for row, effect in zip(parts, (after[kind] - before[kind]).tolist(), strict=True)
    }
    for change in sorted(changes, key=lambda change: _BEARERS.index(change["field"])):
        change["cost_effect"] = effects.pop((change["kind"], change["id"]), 0.0)
    return changes


def _costs(compiled: CompiledInstance, solution: Solution) -> dict[str, Floats]:
    """The total, shared out among the materials, the activities and the project types."""
    project = compiled.project
    finishes = zip(project.types, solution.timing.finishes.tolist(), strict=True)
    return {
        "material": solution.stock.materials["cost"],
        "activity": solution.activity_costs,
        "project_type": np.array([finish_cost(kind, project.tiers, at) for kind, at in finishes]),
    }
