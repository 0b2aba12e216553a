"""A plan beside its baseline."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from api_schemas.plan.plan import PlanStatus
from api_schemas.plan.simulation import Simulation
from solver_core.explain.rows import Fields, cost_of
from solver_core.model.arrays import Floats
from solver_core.model.compiling import CompiledInstance
from solver_core.model.costs import finish_cost
from solver_core.model.solution import Solution

_BEARERS = ("source", "review_period", "safety_stock", "mode", "duration", "finish", "service_time")
"""Of one material's or activity's changes, the first of these carries their joint effect."""
_STAND_INS = {"material": "safety_stock", "activity": "duration", "project_type": "finish"}
"""The field that is listed for a part whose cost moves though none of its own figures does."""

PartFigures = dict[tuple[str, str], Any]
"""An array over the parts, by their kind and the field."""


def saving_percent(baseline_total: float, total: float) -> float:
    """The saving as a percentage of the baseline's total; 0 if that is 0."""
    return 100 * (baseline_total - total) / baseline_total if baseline_total else 0.0


def compare(
    compiled: CompiledInstance,
    status: PlanStatus,
    baseline: Solution,
    plan: Solution,
    simulations: tuple[Simulation, Simulation] | None = None,
) -> Fields:
    """A plan's `baseline`. With the baseline's and the plan's `simulations`, it compares those."""
    old, new = simulations or (None, None)
    before, after = part_costs(compiled, baseline, old), part_costs(compiled, plan, new)
    effects = {kind: after[kind] - before[kind] for kind in before}
    totals = (old.cost.total, new.cost.total) if old and new else (baseline.total, plan.total)
    if simulations and (weights := np.abs(effects["material"])).any():
        # Orders are not counted by material, so their luck is shared out among the materials.
        luck = totals[1] - totals[0] - sum(each.sum() for each in effects.values())
        effects["material"] += luck * weights / weights.sum()
    figures = _figures(compiled, baseline), _figures(compiled, plan)
    return {
        "status": status,
        "cost": cost_of(compiled, baseline),
        "saving": totals[0] - totals[1],
        "saving_percent": saving_percent(*totals),
        "changes": list(_changes(compiled, *figures, effects)),
        "base_stocks": baseline.stock.materials["base_stock"].tolist(),
    }


def part_costs(
    compiled: CompiledInstance, solution: Solution, simulation: Simulation | None = None
) -> dict[str, Floats]:
    """The total, by the formula or as simulated, shared out among the parts of each kind."""
    project, stock = compiled.project, solution.stock.materials
    materials = stock["cost"]
    finishes = [[(at, 1.0)] for at in solution.timing.finishes.tolist()]
    if simulation is not None:
        records = compiled.supply.materials
        by_formula = (
            stock["safety_stock"] + records["demand_mean"] * (stock["review_period"] - 1) / 2
        )
        held = np.array([each.mean_stock for each in simulation.materials])
        materials = materials + records["holding_cost"] * (held - by_formula)
        finishes = [
            [(each.finish, each.count / kind.projects) for each in kind.finish_counts]
            for kind in simulation.project_types
        ]
    types = [
        sum(share * finish_cost(kind, project.tiers, at) for at, share in shares)
        for kind, shares in zip(project.types, finishes, strict=True)
    ]
    return {
        "material": materials,
        "activity": solution.activity_costs,
        "project_type": np.array(types, float),
    }


def _figures(compiled: CompiledInstance, solution: Solution) -> PartFigures:
    stock, modes = solution.stock.materials, solution.decisions.modes
    first_mode = compiled.project.activities["first_mode"]
    return {
        ("material", "service_time"): stock["service_time"],
        ("material", "safety_stock"): stock["safety_stock"],
        ("material", "review_period"): stock["review_period"],
        ("material", "source"): compiled.supply.sources["position"][stock["source"]],
        ("activity", "duration"): solution.decisions.durations,
        ("activity", "mode"): np.where(modes < 0, -1, modes - first_mode),
        ("project_type", "finish"): solution.timing.finishes,
    }


def _changes(
    compiled: CompiledInstance, before: PartFigures, after: PartFigures, effects: dict[str, Floats]
) -> Iterator[Fields]:
    instance = compiled.instance
    parts: dict[str, list[Any]] = {
        "material": instance.materials,
        "activity": instance.activities,
        "project_type": instance.project_types,
    }
    listed = {key: before[key] != after[key] for key in before}
    borne = {}
    for kind, whole in effects.items():
        effect = whole
        fields = [field for field in _BEARERS if (kind, field) in listed]
        listed[kind, _STAND_INS[kind]] |= (effect != 0) & ~np.any(
            [listed[kind, field] for field in fields], axis=0
        )
        for field in fields:
            borne[kind, field] = np.where(listed[kind, field], effect, 0.0)
            effect = effect - borne[kind, field]
    for (kind, field), flags in listed.items():
        for index in np.flatnonzero(flags).tolist():
            yield {
                "kind": kind,
                "id": parts[kind][index].id,
                "field": field,
                "sequential": before[kind, field].item(index),
                "planned": after[kind, field].item(index),
                "cost_effect": borne[kind, field].item(index),
            }
