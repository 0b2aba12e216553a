"""An infeasible instance is an answer, and it says which limits clash and by how much."""

import re

import pytest

from tests.solver_core.judge.solving import solved

pytestmark = pytest.mark.parametrize("method", ["joint", "sequential", "common_schedule"])


def project(activities, **limits):
    return {"project_types": [{"id": "house", "rate": 1} | limits], "activities": activities}


def conflict_of(document, method):
    plan = solved(document, method=method)
    assert plan.status == "infeasible"
    assert plan.lower_bound is None
    details = " ".join(conflict.detail for conflict in plan.conflicts)
    return details, {pointer for conflict in plan.conflicts for pointer in conflict.pointers}


def test_an_unreachable_deadline_names_the_chain_and_the_shortfall(method):
    document = project(
        [
            {"id": "frame", "duration": 30, "min_duration": 20, "materials": ["steel"]},
            {"id": "paint", "duration": 2},
            {"id": "roof", "duration": 15, "predecessors": ["frame"]},
        ],
        deadline=28,
    )
    steel = {"id": "steel", "lead_time": 10, "holding_cost": 1, "stockable": False}
    details, pointers = conflict_of(document | {"materials": [steel]}, method)
    assert "/project_types/0/deadline" in pointers
    assert all(name in details for name in ("steel", "frame", "roof"))
    assert "paint" not in details
    assert "17" in re.findall(r"\d+", details)


def test_a_promise_that_a_made_to_order_item_cannot_keep_is_named(method):
    pump = {"id": "pump", "lead_time": 9, "holding_cost": 1, "stockable": False}
    details, pointers = conflict_of({"materials": [pump | {"max_service_time": 2}]}, method)
    assert "/materials/0/max_service_time" in pointers
    assert "pump" in details
    assert "7" in re.findall(r"\d+", details)


def test_an_activity_that_needs_more_than_exists_is_named_with_the_resource(method):
    lift = {"id": "lift", "duration": 2, "resources": [{"resource": "crane", "amount": 2}]}
    document = project([lift]) | {"resources": [{"id": "crane", "capacity": 1}]}
    details, pointers = conflict_of(document, method)
    assert "lift" in details
    assert "crane" in details
    assert any(pointer.startswith("/activities/0") for pointer in pointers)
    assert any(pointer.startswith("/resources/0") for pointer in pointers)


def test_a_deadline_that_only_a_resource_breaks_names_both(method):
    lifts = [{"id": name, "duration": 3, "resources": ["crane"]} for name in ("walls", "roof")]
    document = project(lifts, deadline=5) | {"resources": [{"id": "crane", "capacity": 1}]}
    _, pointers = conflict_of(document, method)
    assert "/project_types/0/deadline" in pointers
    assert any(pointer.startswith("/resources/0") for pointer in pointers)


def test_a_mode_that_needs_too_much_is_just_not_chosen(method):
    modes = [{"duration": 1, "resources": [{"resource": "crane", "amount": 2}]}, {"duration": 4}]
    document = project([{"id": "lift", "modes": modes}], indirect_cost=5)
    plan = solved(document | {"resources": [{"id": "crane", "capacity": 1}]}, method=method)
    assert (plan.status, plan.activities[0].mode, plan.cost.total) == ("optimal", 1, 20)


def test_an_activity_that_cannot_meet_its_deadline_is_named_with_its_chain(method):
    roof = {"id": "roof", "duration": 15, "predecessors": ["frame"], "deadline": 31}
    details, pointers = conflict_of(project([{"id": "frame", "duration": 20}, roof]), method)
    assert "activity 'roof' cannot finish before 35, which is 4 past" in details
    assert {"/activities/1/deadline", "/activities/0/duration"} <= pointers


def test_activity_deadlines_that_only_a_resource_breaks_are_told_by_the_least_overrun(method):
    lifts = [
        {"id": name, "duration": 10, "resources": ["crane"], "deadline": deadline}
        for name, deadline in {"walls": 100, "stairs": 18, "roof": 12}.items()
    ]
    document = project(lifts) | {"resources": [{"id": "crane", "capacity": 1}]}
    details, pointers = conflict_of(document, method)
    assert details.endswith("activity 'stairs' finishes at 20, 2 past its deadline of 18.")
    assert {"/activities/1/deadline", "/activities/2/deadline", "/resources/0/capacity"} <= pointers


def test_a_conflict_of_one_project_type_does_not_blame_the_types(method):
    work = {"duration": 3, "resources": ["crane"]}
    document = {
        "project_types": [{"id": "shed", "rate": 1, "deadline": 4}],
        "resources": [{"id": "crane", "capacity": 1}],
        "activities": [{"id": "a", **work}, {"id": "b", **work}],
    }
    (conflict,) = solved(document, method=method).conflicts
    assert "the capacity of 'crane'" in conflict.detail
    assert "type" not in conflict.detail
