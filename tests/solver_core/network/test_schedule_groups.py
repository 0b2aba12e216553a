"""Types that share a schedule in the network each keep their own needs."""

import pytest

from tests.solver_core.judge.solving import solved

TWO_HOUSES = {
    "project_types": [
        {"id": kind, "rate": 1, "due": 3, "delay_penalty": 1} for kind in ("plain", "glazed")
    ],
    "materials": [{"id": "glass", "lead_time": 4, "holding_cost": 1, "stockable": False}],
    "activities": [
        {
            "id": "walls",
            "duration": 3,
            "materials": [{"material": "glass", "project_types": ["glazed"]}],
        }
    ],
}


@pytest.mark.parametrize(("method", "finishes"), [("joint", [3, 7]), ("common_schedule", [7, 7])])
def test_a_need_of_the_second_type_alone_holds_back_the_right_types(method, finishes):
    plan = solved(TWO_HOUSES, method=method)
    assert [schedule.finish for schedule in plan.schedules] == finishes
    assert plan.lower_bound == pytest.approx(sum(finishes) - 6)
