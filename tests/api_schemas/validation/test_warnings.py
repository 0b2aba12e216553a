"""Warnings, and the few things that reading settles."""

from pathlib import Path

import pytest

from api_schemas.validation.reading import read_instance
from api_schemas.validation.warnings import DETAILS
from tests.api_schemas.documents import house, warnings_of

LARGE_ONLY = {"/activities/0/project_types": ["large"]}
DOUBTS = {
    "high_holding_rate": ("/annual_holding_rate", 25, {}),
    "zero_rate": ("/project_types/1/rate", 0, {}),
    "due_without_penalty": ("/project_types/1/due", 9, {}),
    "deadline_before_due": ("/project_types/0/deadline", 9, {}),
    "free_stock": ("/materials/0", {"id": "steel", "lead_time": 1, "holding_cost": 0}, {}),
    "demand_without_promise": ("/materials/0/external_demand", {"mean": 1, "std": 1}, {}),
    "minimum_order_not_met": (
        "/materials/0/review_period",
        2,
        {"/materials/0/min_order_quantity": 4},
    ),
    "repeated_material": ("/materials/1/inputs", ["steel", "steel"], {}),
    "crash_cost_without_min_duration": ("/activities/0/crash_cost", 5, {}),
    "free_crashing": ("/activities/0/min_duration", 1, {}),
    "need_of_skipping_type": (
        "/activities/0/materials/0/project_types",
        ["small", "large"],
        LARGE_ONLY,
    ),
    "unused_resource": (
        "/resources/0",
        {"id": "crane", "capacity": 1},
        {"/activities/1/resources": []},
    ),
}


def test_a_sound_instance_has_no_warning():
    assert warnings_of(house()) == []


@pytest.mark.parametrize("code", DOUBTS)
def test_a_probable_mistake_gets_its_warning(code):
    pointer, value, other_changes = DOUBTS[code]
    assert warnings_of(house({pointer: value} | other_changes)) == [(code, [pointer])]


def test_the_inputs_of_an_unused_material_are_unused_too():
    document = house({"/activities/0/materials": []})
    assert warnings_of(document) == [("unused_material", ["/materials/0", "/materials/1"])]


def test_one_material_may_be_needed_in_another_quantity_by_each_type():
    needs = [{"material": "beam", "project_types": [kind]} for kind in ("small", "large")]
    assert warnings_of(house({"/activities/0/materials": needs})) == []


def test_a_warning_about_many_rows_counts_them_and_points_to_the_first():
    rows = [{"id": f"m{i}", "lead_time": 1, "holding_cost": 1} for i in range(1200)]
    (warning,) = read_instance({"materials": rows}).warnings
    assert "1,200 places" in warning.detail
    assert warning.pointers == [f"/materials/{i}" for i in range(50)]


def test_a_penalty_without_a_due_date_runs_from_the_start_and_says_so():
    document = house({"/project_types/0/due": None})
    assert read_instance(document).instance.project_types[0].due == 0
    assert warnings_of(document) == [("penalty_without_due", ["/project_types/0/due"])]


def test_tiers_may_come_in_any_order():
    tiers = [{"after": 5, "penalty": 0}, {"after": 2, "penalty": 9}]
    kind = read_instance(house({"/project_types/0/delay_tiers": tiers})).instance.project_types[0]
    assert [tier.after for tier in kind.delay_tiers] == [2, 5]


@pytest.mark.parametrize(("given", "rounded"), [(2 / 3, (0.666, 0.667)), (1.001, (1.001, 1.001))])
def test_resources_are_rounded_to_three_decimals_on_the_safe_side(given, rounded):
    pointers = ["/resources/0/capacity", "/activities/1/resources/0/amount"]
    checked = read_instance(house(dict.fromkeys(pointers, given)))
    instance = checked.instance
    assert (instance.resources[0].capacity, instance.activities[1].resources[0].amount) == rounded
    assert len(checked.warnings) == (0 if given in rounded else 2)


def test_the_manual_explains_every_warning():
    manual = (Path(__file__).parents[3] / "docs" / "instance.md").read_text(encoding="utf-8")
    assert [code for code in DETAILS if f"`{code}`" not in manual] == []
