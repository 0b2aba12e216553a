"""Checks that a plan is feasible and that every figure in it follows from its decisions."""

import math
from collections import Counter

import pytest

from tests.solver_core.judge import formulas
from tests.solver_core.judge.schedule_check import check_schedules


def close(reported, expected):
    return math.isclose(reported, expected, rel_tol=1e-9, abs_tol=1e-9)


def check_plan(instance, plan):
    assert (plan.name, plan.metadata) == (instance.name, instance.metadata)
    assert plan.method == instance.options.method
    assert plan.engine
    if plan.status in ("infeasible", "unknown"):
        assert plan.cost is None
        assert bool(plan.conflicts) == (plan.status == "infeasible")
        for conflict in plan.conflicts:
            assert conflict.detail
            assert conflict.pointers
            for pointer in conflict.pointers:
                follow(instance, pointer)
        return
    assert not plan.conflicts
    costs = Counter()
    _check_materials(instance, plan, costs)
    paces = _check_activities(instance, plan, costs)
    check_schedules(instance, plan, paces)
    for kind, schedule in zip(instance.project_types, plan.schedules, strict=True):
        costs["penalty"] += kind.rate * formulas.penalty_of(kind, schedule.finish)
        costs["indirect"] += kind.rate * kind.indirect_cost * schedule.finish
    _check_totals(instance, plan, costs)
    _check_baseline(instance, plan)


def follow(instance, pointer):
    """The value that a JSON Pointer names; raises if there is none."""
    value = instance
    for step in pointer.split("/")[1:]:
        value = value[int(step)] if isinstance(value, list) else getattr(value, step)
    return value


def _check_materials(instance, plan, costs):
    items = formulas.items_of(instance)
    service_times = {row.id: row.service_time for row in plan.materials}
    for material, row in zip(instance.materials, plan.materials, strict=True):
        assert (row.id, row.name, row.metadata) == (material.id, material.name, material.metadata)
        item = items[row.id].by_source()[row.source]
        replenishment = item.replenishment(service_times)
        exposure = replenishment + row.review_period - 1 - row.service_time
        assert row.review_period in item.reviews()
        assert item.allows(row.service_time, exposure)
        assert row.service_time <= item.longest_useful(replenishment, row.review_period)
        assert row.replenishment_time == replenishment
        assert row.net_lead_time == max(exposure, 0)
        safety_stock = item.safety_stock(exposure)
        own_costs = item.costs(exposure, row.review_period)
        assert close(row.demand_mean, item.mean)
        assert close(row.demand_std, item.std)
        assert close(row.safety_stock, safety_stock)
        assert close(row.base_stock, max(0, item.mean * exposure + safety_stock))
        assert close(row.cost, sum(own_costs.values()))
        costs.update(own_costs)


def _check_activities(instance, plan, costs):
    paces = {}
    for activity, row in zip(instance.activities, plan.activities, strict=True):
        assert (row.id, row.name, row.metadata) == (activity.id, activity.name, activity.metadata)
        offered = {(pace.duration, pace.mode): pace for pace in formulas.paces_of(activity)}
        assert (row.duration, row.mode) in offered
        paces[row.id] = offered[row.duration, row.mode]
        assert row.crashed_by == max(pace.duration for pace in offered.values()) - row.duration
        assert close(row.cost, formulas.rate_of(instance, activity) * paces[row.id].cost)
        costs["direct"] += row.cost
    return paces


def _check_totals(instance, plan, costs):
    total = sum(costs.values())
    expected = dict.fromkeys(type(plan.cost).model_fields, 0) | dict(costs)
    expected |= {"total": total, "annual_total": total * formulas.YEAR[instance.time_unit]}
    assert plan.cost.model_dump() == pytest.approx(expected, rel=1e-9, abs=1e-9)
    assert 0 <= plan.lower_bound <= plan.cost.total
    assert close(plan.gap, (total - plan.lower_bound) / total if total else 0)
    if plan.status == "optimal":
        assert plan.gap <= instance.options.gap + 1e-9


def _check_baseline(instance, plan):
    baseline = plan.baseline
    if not instance.options.baseline:
        assert baseline is None
    elif baseline is not None:
        total = baseline.cost.total
        assert close(plan.cost.total + baseline.saving, total)
        assert close(baseline.saving_percent, 100 * baseline.saving / total if total else 0)
        if baseline.simulation is not None:
            theirs, own = baseline.simulation.cost, plan.simulation.cost
            assert close(baseline.simulated_saving, theirs.total - own.total)
            percent = 100 * baseline.simulated_saving / theirs.total if theirs.total else 0
            assert close(baseline.simulated_saving_percent, percent)
            assert 0 <= baseline.simulated_saving_error <= theirs.error + own.error + 1e-9
        if plan.method == "joint":
            assert baseline.saving >= -1e-9 * total
