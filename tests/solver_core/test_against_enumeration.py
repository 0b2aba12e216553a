"""Every method agrees with trying every decision."""

import math
import os

import pytest
from hypothesis import HealthCheck, given, reject, settings

from api_schemas.validation.reading import read_instance
from tests.solver_core.judge.oracle import Oracle, TooLargeError
from tests.solver_core.judge.solving import solved
from tests.solver_core.judge.strategies import instances, tangled_instances

MOST_TRIES = 2_000
FAMILIES = {
    "supply": instances(types=(0, 0), stock=(1, 6), work=(0, 0)),
    "project": instances(types=(1, 1), stock=(0, 0), work=(1, 6)),
    "one_type": instances(types=(1, 1), stock=(1, 4)),
    "several_types": instances(types=(2, 3), work=(2, 4)),
    "lots": instances(types=(1, 2), stock=(1, 3), work=(0, 3), lots=True),
    "resources": instances(types=(1, 2), stock=(0, 2), work=(2, 4), resources=(1, 2)),
    "everything": instances(stock=(1, 3), work=(2, 4), resources=(1, 1), lots=True, sources=True),
    "sources": instances(types=(1, 2), stock=(1, 4), work=(0, 3), sources=True),
    "sources_and_lots": instances(types=(1, 1), stock=(1, 3), work=(0, 2), lots=True, sources=True),
    "deadlines": instances(stock=(1, 3), work=(2, 4), deadlines=True),
    "deadlines_and_resources": instances(
        types=(1, 2), stock=(0, 2), work=(2, 4), resources=(1, 2), deadlines=True
    ),
    "tangled": tangled_instances(),
}
THOROUGH = int(os.environ.get("PDSC_TEST_EXAMPLES", "400"))


def total_of(plan):
    assert plan.status in ("optimal", "infeasible")
    return plan.cost.total if plan.cost else math.inf


def assert_one_of(total, optima):
    assert any(total == pytest.approx(optimum, rel=1e-6, abs=1e-9) for optimum in optima), optima


def assert_agrees_with_enumeration(document):
    try:
        oracle = Oracle(read_instance(document).instance, MOST_TRIES)
    except TooLargeError:
        reject()
    optima = {
        "joint": {oracle.joint()},
        "common_schedule": {oracle.common_schedule()},
        "sequential": oracle.sequential(),
    }
    plans = {
        method: solved(document, method=method, baseline=method == "joint") for method in optima
    }
    for method, plan in plans.items():
        assert_one_of(total_of(plan), optima[method])
        assert total_of(plans["joint"]) <= total_of(plan) * (1 + 1e-6) + 1e-9
        if plan.cost:
            assert plan.lower_bound <= max(optima[method]) * (1 + 1e-9) + 1e-9
    if plans["joint"].cost:
        baseline = plans["joint"].baseline  # the usual sources may be too slow for any plan
        compared = baseline.cost.total if baseline else math.inf
        assert_one_of(compared, {total_of(plans["sequential"])})
        # A baseline is a first plan for the search, which must also do without one.
        assert_one_of(total_of(solved(document, baseline=False)), optima["joint"])


@pytest.mark.parametrize("examples", [20, pytest.param(THOROUGH, marks=pytest.mark.slow)])
@pytest.mark.parametrize("family", FAMILIES)
def test_each_method_finds_the_least_total_and_joint_is_never_dearer(family, examples):
    seeded = settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )

    @seeded
    @given(FAMILIES[family])
    def agrees(document):
        assert_agrees_with_enumeration(document)

    agrees()
