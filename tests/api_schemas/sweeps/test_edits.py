import pytest

from api_schemas.faults import InvalidInputError
from tests.api_schemas.sweeps.samples import axis, faults_of, sweep_of


@pytest.mark.parametrize(
    ("path", "op", "operand", "expected"),
    [
        ("materials/steel/lead_time", "add", 5, 15),
        ("materials/steel/lead_time", "scale", 1.1, 11),
        ("materials/steel/lead_time", "scale", 1.25, 13),
        ("project_types/cabin/due", "scale", 0.99, 19),
        ("materials/steel/lead_time_std", "add", 2, 2),
        ("options/time_limit", "scale", 0.5, 30),
        ("service_level", "add", 0.03, 0.98),
        ("safety_factor", "scale", 2, 3.2897072),
        ("materials/steel/service_level", "add", 0.04, 0.99),
        ("materials/1~12~0 pipe/service_level", "add", 0.01, 0.9872499),
        ("project_types/cabin/variance", "scale", 3, 6),
        ("activities/dig/min_duration", "add", -1, 3),
        ("materials/steel/review_period", "add", 1, 2),
        ("materials/1~12~0 pipe/holding_cost", "add", 1, 2),
        ("materials/steel/unit_cost", "add", 100, 900),
    ],
)
def test_adding_and_scaling_start_from_the_value_in_effect(path, op, operand, expected):
    sweep = sweep_of(axis(path, operand, op=op))

    location, value = sweep.changes(0)[0]
    assert (location[-1], value) == (path.rpartition("/")[2], pytest.approx(expected))
    assert sweep.checked(0).instance != sweep.base.instance


@pytest.mark.parametrize("field", ["holding_cost", "unit_cost"])
def test_scaling_the_cost_of_stock_reaches_materials_priced_either_way(field):
    materials = sweep_of(axis(f"materials/*/{field}", 2, op="scale")).checked(0).instance.materials

    assert [(m.holding_cost, m.unit_cost) for m in materials] == [
        (8, None),
        (None, 400),
        (18, None),
    ]


def test_setting_one_of_two_alternatives_clears_the_other():
    sweep = sweep_of(axis("materials/*/service_level", 0.9), axis("materials/*/holding_cost", 1))

    pipe = sweep.checked(0).instance.materials[1]
    assert (pipe.service_level, pipe.safety_factor) == (0.9, None)
    assert (pipe.holding_cost, pipe.unit_cost) == (1, None)


def test_scaling_activities_scales_their_modes():
    dig, raising = sweep_of(axis("activities/*/cost", 2, op="scale")).checked(0).instance.activities

    assert [dig.cost, raising.cost, *(mode.cost for mode in raising.modes)] == [20, 0, 40, 100]


def test_an_axis_builds_on_its_scenario_and_the_time_is_rounded_once():
    change = {"path": "materials/steel/lead_time", "op": "scale", "value": 1.05}
    sweep = sweep_of(
        axis("materials/steel/lead_time", 2, op="scale"),
        scenarios=[{"name": "slow", "changes": [change]}],
    )

    assert sweep.changes(0) == [(("materials", 0, "lead_time"), 21)]
    assert "rounded" in [warning.code for warning in sweep.warnings]


def test_null_restores_the_default():
    sweep = sweep_of(axis("project_types/shed/variance", None))

    assert sweep.checked(0).instance.project_types[1].variance is None


def test_a_time_below_zero_is_not_rounded_up_to_a_valid_one():
    with pytest.raises(InvalidInputError, match="lead_time"):
        sweep_of(axis("materials/steel/lead_time", -10.5, op="add")).checked(0)


@pytest.mark.parametrize(
    "path", ["project_types/*/deadline", "materials/*/demand_std", "materials/*/stockable"]
)
def test_what_has_no_number_cannot_be_scaled(path):
    assert "`set`" in faults_of(axis(path, 2, op="scale"))["/axes/0/path"]


def test_what_a_scenario_sets_can_be_added_to():
    change = {"path": "project_types/shed/deadline", "value": 30}
    sweep = sweep_of(
        axis("project_types/shed/deadline", 2, op="add"),
        scenarios=[{"name": "firm", "changes": [change]}],
    )

    assert sweep.checked(0).instance.project_types[1].deadline == 32
