"""Totals that other programs and other people found."""

import pytest

from tests.known_cases import known_cases, load_case
from tests.solver_core.judge.solving import solved

METHODS = {"total": "joint", "sequential": "sequential", "common_schedule": "common_schedule"}
TOLERANCE = 2e-6
slow = pytest.mark.slow


def cases(*folders):
    return pytest.mark.parametrize(("folder", "name", "expected"), known_cases(*folders))


def assert_consistent(plan, total, lower_bound):
    """Both say where the optimum lies, so the two ranges must meet."""
    assert plan.cost.total >= lower_bound * (1 - TOLERANCE)
    assert plan.lower_bound <= total * (1 + TOLERANCE)


def assert_proved(document, expected, **options):
    if expected.get("status") == "infeasible":
        expected = {"total": None}
    for key in METHODS.keys() & expected.keys():
        plan = solved(document, method=METHODS[key], gap=1e-6, baseline=False, **options)
        total = expected[key]
        assert plan.status == ("infeasible" if total is None else "optimal"), key
        if total is not None:
            bound = expected.get("lower_bound", total) if key == "total" else total
            assert_consistent(plan, total, bound)


@cases("paper", "paper-types", "textbook", "small", "small-extended")
def test_a_small_case_gives_its_totals_with_proof(folder, name, expected):
    assert_proved(load_case(folder, name), expected)


@cases("paper")
def test_the_papers_due_date_sweep_gives_both_totals(folder, name, expected):
    document = load_case(folder, name)
    for row in expected["by_due"]:
        document["project_types"][0]["due"] = row["due"]
        plan = solved(document)
        assert plan.cost.total == pytest.approx(row["total"], rel=TOLERANCE)
        assert plan.baseline.cost.total == pytest.approx(row["sequential"], rel=TOLERANCE)


@slow
@cases("willems")
def test_a_real_chain_gives_its_total_with_proof(folder, name, expected):
    assert_proved(load_case(folder, name), expected)


@slow
@cases("psplib")
def test_a_project_with_resources_reaches_its_published_makespan(folder, name, expected):
    document = load_case(folder, name)
    if name.startswith("j30"):
        assert_proved(document, expected, threads=2)
    else:
        plan = solved(document, time_limit=60, baseline=False, threads=2)
        assert_consistent(plan, expected["total"], expected.get("lower_bound", expected["total"]))


@slow
@cases("composed", "composed-types")
def test_a_large_joint_case_gives_its_total_with_proof(folder, name, expected):
    plan = solved(load_case(folder, name), gap=1e-4, time_limit=60, baseline=False, threads=2)
    assert plan.status == "optimal"
    assert_consistent(plan, expected["total"], expected["lower_bound"])
