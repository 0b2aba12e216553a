"""An activity's deadline holds in every type that does it."""

import pytest

from tests.solver_core.judge.solving import solved

pytestmark = pytest.mark.parametrize("method", ["joint", "sequential", "common_schedule"])


def test_stock_and_crashing_are_bought_to_meet_it_and_slack_ends_there(method):
    pour = {"id": "pour", "duration": 6, "min_duration": 4, "crash_cost": 1, "deadline": 5}
    document = {
        "project_types": [{"id": "house", "rate": 1}],
        "materials": [{"id": "rebar", "lead_time": 9, "holding_cost": 0.1}],
        "activities": [pour | {"materials": ["rebar"]}, {"id": "garden", "duration": 30}],
    }
    plan = solved(document, method=method)
    row = plan.schedules[0].activities[0]
    assert (plan.materials[0].service_time, row.finish, row.slack) == (0, 5, 0)
    assert plan.materials[0].critical


def test_it_does_not_bind_a_type_that_skips_the_activity(method):
    document = {
        "project_types": [{"id": "a", "rate": 1}, {"id": "b", "rate": 1}],
        "activities": [
            {"id": "dig", "duration": 9, "project_types": ["a"]},
            {"id": "sign", "duration": 1, "predecessors": ["dig"], "project_types": ["b"]}
            | {"deadline": 1},
        ],
    }
    assert solved(document, method=method).status == "optimal"


def test_types_that_wait_for_different_materials_each_count_it_from_their_own_start(method):
    late = {"id": "glass", "lead_time": 20, "holding_cost": 1, "stockable": False}
    need = {"material": "glass", "project_types": ["glazed"]}
    document = {
        "project_types": [
            {"id": name, "rate": 1, "indirect_cost": 1} for name in ("plain", "glazed")
        ],
        "materials": [late],
        "activities": [
            {"id": "permit", "duration": 2, "deadline": 2},
            {"id": "fit", "duration": 3, "predecessors": ["permit"], "materials": [need]},
        ],
    }
    assert solved(document, method=method).cost.total == (46 if method == "common_schedule" else 28)
