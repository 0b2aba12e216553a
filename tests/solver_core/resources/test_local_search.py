"""Local search alone, with CP-SAT kept out, so that its plans are the ones that are checked."""

import math

import pytest
from hypothesis import HealthCheck, given, settings

from benchmarks.generators import composed_network, with_cranes
from solver_core.resources import engine
from tests.solver_core.judge.solving import solved
from tests.solver_core.judge.strategies import instances


def searched(document, patience=3, **options):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "_prove", lambda problem, goal, best: best)
        patch.setattr(engine, "PATIENCE", patience)
        return solved(document, baseline=False, **options)


def total_of(plan):
    return plan.cost.total if plan.cost else math.inf


@settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(instances(types=(1, 3), stock=(0, 2), work=(3, 5), resources=(1, 2)))
def test_its_plans_keep_every_rule_and_its_bound_is_true(document):
    for method in ("joint", "common_schedule"):
        plan = searched(document, method=method)
        optimum = total_of(solved(document, method=method, baseline=False))
        assert total_of(plan) >= optimum * (1 - 1e-6)
        assert (plan.lower_bound or 0) <= optimum * (1 + 1e-9) + 1e-9


@pytest.mark.parametrize("types", [1, 3])
def test_it_comes_near_the_optimum_where_the_greedy_order_does_not(types, monkeypatch):
    network = composed_network(materials=12, activities=12, types=types, seed=2)
    document = with_cranes(network, seed=2)
    optimum = solved(document, gap=1e-4, baseline=False).cost.total

    assert searched(document, engine.PATIENCE).cost.total <= 1.02 * optimum

    monkeypatch.setattr(engine, "improve", lambda problem, goal, start, *_: start)
    assert searched(document).cost.total > 1.1 * optimum
