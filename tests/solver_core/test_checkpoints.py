"""What a solve hands over on its way is a true plan, in case the solve never ends."""

import pytest

from api_schemas.validation.reading import read_instance
from benchmarks.generators import composed_network, with_cranes
from solver_core import checkpoints, solve
from tests.solver_core.judge.plan_check import check_plan

NETWORK = composed_network(materials=12, activities=8, types=2, seed=3)


def handed_over(document, **options):
    checked, plans = read_instance(document | {"options": options}), []
    return checked.instance, plans, solve(checked, on_plan=plans.append)


@pytest.mark.parametrize("method", ["joint", "sequential", "common_schedule"])
@pytest.mark.parametrize("document", [NETWORK, with_cranes(NETWORK, seed=1)], ids=["", "cranes"])
def test_each_plan_keeps_every_rule_and_is_cheaper_than_the_last(document, method, monkeypatch):
    monkeypatch.setattr(checkpoints, "PAUSE_SECONDS", 0)
    monkeypatch.setattr(checkpoints, "TIME_SHARE", 1)
    instance, plans, final = handed_over(document, method=method)
    totals = [plan.cost.total for plan in plans]
    assert plans
    assert totals == sorted(set(totals), reverse=True)
    for plan in plans:
        check_plan(instance, plan)
        assert plan.status == "feasible"
        assert plan.lower_bound <= final.cost.total * (1 + 1e-9)


def test_a_solve_that_ends_before_the_first_pause_hands_over_nothing(monkeypatch):
    monkeypatch.setattr(checkpoints, "PAUSE_SECONDS", 3600)
    assert handed_over(NETWORK)[1] == []
