"""The choice of a source. The comparison with enumeration covers its cost."""

import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.sweeps.points import read_sweep
from api_schemas.validation.reading import read_instance
from pdsc.examples import load_examples
from solver_core import solve_points
from tests.solver_core.judge.solving import solved

SLOW = {"id": "slow", "lead_time": 9}
FAST = {"id": "fast", "lead_time": 2, "extra_cost": 5, "order_cost": 0}


def made_to_order(deadline=20, **material):
    item = {"id": "m", "holding_cost": 1, "stockable": False, "sources": [SLOW, FAST]}
    return {
        "project_types": [{"id": "p", "rate": 2, "deadline": deadline}],
        "materials": [item | material],
        "activities": [{"id": "a", "duration": 1, "materials": ["m"]}],
    }


def test_the_example_pays_for_one_faster_source_and_says_so():
    plan = solved(load_examples()["well-suppliers"])
    assert plan.status == "optimal"
    assert [row.source for row in plan.materials] == ["mill", None, "air", "maker"]
    assert plan.cost.purchasing == pytest.approx(0.1 * 1100)
    changed = [
        (c.id, c.sequential, c.planned) for c in plan.baseline.changes if c.field == "source"
    ]
    assert changed == [("pump", 0, 1)]


def test_a_deadline_that_only_a_dear_source_meets_has_a_plan_and_no_baseline():
    plan = solved(made_to_order(deadline=5))
    assert (plan.materials[0].source, plan.cost.total, plan.baseline) == ("fast", 10, None)


@pytest.mark.parametrize(
    ("method", "deadline", "position"), [("joint", 2, 1), ("sequential", 5, 0)]
)
def test_a_conflict_names_the_fastest_source_that_the_method_may_take(method, deadline, position):
    plan = solved(made_to_order(deadline), method=method)
    assert f"/materials/0/sources/{position}/lead_time" in plan.conflicts[0].pointers


@pytest.mark.parametrize(
    ("material", "pointer"),
    [
        ({"lead_time": 3}, "/materials/0/lead_time"),
        ({"sources": []}, "/materials/0/lead_time"),
        ({"sources": [SLOW, SLOW]}, "/materials/0/sources/1/id"),
        ({"sources": [{"id": "s"}]}, "/materials/0/sources/0/lead_time"),
        (
            {"sources": [SLOW | {"min_order_quantity": 1e9}]},
            "/materials/0/sources/0/min_order_quantity",
        ),
    ],
)
def test_a_fault_of_the_sources_is_named_in_its_place(material, pointer):
    with pytest.raises(InvalidInputError) as refusal:
        read_instance(made_to_order(**material))
    assert [fault.pointer for fault in refusal.value.errors] == [pointer]


def edited(path, op, value):
    axis = {"path": path, "op": op, "values": [value]}
    sweep = read_sweep({"instance": made_to_order(order_cost=4), "axes": [axis]})
    return sweep.checked(0).instance.materials[0]


def test_a_sweep_that_adds_to_a_materials_terms_reaches_each_source():
    longer = edited("materials/*/lead_time", "add", 3)
    assert [source.lead_time for source in longer.sources] == [12, 5]
    dearer = edited("materials/m/order_cost", "add", 1)
    assert [dearer.order_cost, *(source.order_cost for source in dearer.sources)] == [5, None, 1]


def test_a_sweep_scales_what_a_source_inherits():
    assert edited("materials/m/sources/slow/order_cost", "scale", 2).sources[0].order_cost == 8


def test_a_sweep_cannot_set_one_lead_time_for_several_sources():
    with pytest.raises(InvalidInputError, match="sources/<id>/lead_time"):
        edited("materials/m/lead_time", "set", 3)


def test_a_sweeps_baseline_keeps_to_the_usual_source_where_points_share_work():
    document = made_to_order()
    document["project_types"] = [{"id": "p", "rate": 2, "due": 3, "delay_penalty": 100}]
    axis = {"path": "project_types/p/due", "values": [3, 4, 12]}
    rows = solve_points(read_sweep({"instance": document, "axes": [axis]}), range(3))
    assert [(row.cost.total, row.baseline_total) for row in rows] == [
        (10, 1400),
        (10, 1200),
        (0, 0),
    ]
