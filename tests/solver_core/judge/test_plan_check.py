"""The plan checker can fail: it notices any one figure of the formulas that is off."""

import pytest

from api_schemas.validation.reading import read_instance
from pdsc.examples import load_examples
from solver_core import solve
from tests.solver_core.judge.plan_check import check_plan


def test_no_number_in_a_plan_can_be_raised_unnoticed():
    checked = read_instance(load_examples()["three-house-types"] | {"options": {"simulate": False}})
    plan = solve(checked)
    check_plan(checked.instance, plan)
    villa = plan.schedules[-1]
    rows = [plan.cost, plan.baseline, villa, *plan.resources]
    for row in rows + plan.materials[:3] + plan.activities[:3] + villa.activities[:3]:
        for field, value in list(row):
            if type(value) in (int, float):
                setattr(row, field, value + 1)
                with pytest.raises(AssertionError):
                    check_plan(checked.instance, plan)
                setattr(row, field, value)
