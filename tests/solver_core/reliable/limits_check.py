"""Checks that a plan of the method `reliable` keeps every hard limit, from its rows alone."""

import math

import pytest

from api_schemas.instance import stock_multiples
from tests.solver_core.judge import formulas
from tests.solver_core.judge.timetable import Timetable


def check_reliable_plan(instance, plan):
    assert (plan.status, plan.lower_bound, plan.gap) == ("feasible", None, None)
    if plan.simulation is not None:
        assert plan.cost.total == pytest.approx(plan.simulation.cost.total)
    kinds = plan.cost.model_dump(exclude={"total", "annual_total"}).values()
    assert min(kinds) >= 0
    assert sum(kinds) == pytest.approx(plan.cost.total)
    service_times = {row.id: row.service_time for row in plan.materials}
    _check_materials(instance, plan, service_times)
    _check_schedules(instance, plan, service_times)


def _check_materials(instance, plan, service_times):
    items, multiples = formulas.items_of(instance), stock_multiples(instance)
    for material, row in zip(instance.materials, plan.materials, strict=True):
        item = items[row.id].by_source()[row.source]
        assert row.replenishment_time == item.replenishment(service_times)
        exposure = row.replenishment_time + row.review_period - 1 - row.service_time
        assert item.allows(row.service_time, exposure), row
        assert row.review_period >= min(item.reviews())
        assert material.review_period in (None, row.review_period)
        assert row.base_stock > 0 or exposure <= 0 or row.demand_mean == 0, row
        assert material.stockable or row.base_stock == 0
        if multiple := multiples[row.id]:
            assert math.isclose(row.base_stock / multiple, round(row.base_stock / multiple))


def _check_schedules(instance, plan, service_times):
    paces = {}
    for activity, row in zip(instance.activities, plan.activities, strict=True):
        offered = {(pace.duration, pace.mode): pace for pace in formulas.paces_of(activity)}
        paces[row.id] = offered[row.duration, row.mode]
    table = Timetable(instance, instance.project_types, paces)
    starts = {
        table.slot(kind, row.id): row.start
        for kind, schedule in zip(instance.project_types, plan.schedules, strict=True)
        for row in schedule.activities
    }
    assert all(starts[slot] >= release for slot, release in table.releases(service_times).items())
    assert all(starts[after] >= starts[before] + gap for before, after, gap in table.arcs)
    assert not list(table.overloads(starts))
    assert not table.is_late(starts)
    assert all(order.order_at >= 0 for schedule in plan.schedules for order in schedule.orders)
