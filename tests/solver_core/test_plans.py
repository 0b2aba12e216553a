"""What a plan promises beyond its total."""

from itertools import count

import pytest

from benchmarks.generators import composed_network
from pdsc.examples import load_examples
from tests.solver_core.judge.solving import solved

CHAIN = 20_000


def decisions(plan):
    return plan.model_dump(exclude={"solve_seconds", "lower_bound", "gap", "engine"})


@pytest.mark.parametrize("name", ["paper-case-1", "prefab-house", "three-house-types"])
def test_an_example_is_proved_and_shows_a_clear_saving(name):
    plan = solved(load_examples()[name])
    assert plan.status == "optimal"
    assert plan.baseline.saving_percent > 10
    assert plan.warnings == []


@pytest.mark.parametrize(("due", "critical"), [(18, ["M1", "M2"]), (23, ["M1"]), (30, [])])
def test_a_material_is_critical_if_its_longest_path_misses_the_due_date(due, critical):
    document = load_examples()["paper-case-1"]  # the paths through M1 and M2 take 30 and 23
    document["project_types"][0]["due"] = due
    assert [row.id for row in solved(document).materials if row.critical] == critical


@pytest.mark.parametrize("types", [1, 3])
def test_a_rerun_gives_the_same_plan_on_any_number_of_threads(types):
    document = composed_network(materials=25, activities=15, types=types, seed=1)
    first, *others = (solved(document, gap=1e-4, threads=threads) for threads in (1, 1, 2, 2))
    assert first.status == "optimal"
    assert [decisions(plan) for plan in others] == [decisions(first)] * 3


@pytest.mark.parametrize("polls", [0, 1, 3, 10, 40])
@pytest.mark.parametrize("types", [1, 3])
def test_stopping_keeps_a_plan_a_true_bound_and_no_loss_on_the_baseline(types, polls):
    document = composed_network(materials=25, activities=15, types=types, seed=2)
    optimum = solved(document, baseline=False).cost.total
    calls = count()
    plan = solved(document, should_stop=lambda: next(calls) >= polls)
    assert plan.status in ("optimal", "feasible")
    assert plan.lower_bound <= optimum * (1 + 1e-9)
    assert plan.cost.total >= optimum * (1 - 1e-6)


def test_a_time_limit_keeps_a_plan_and_a_true_bound_under_resources():
    document = load_examples()["three-house-types"]
    plan = solved(document, time_limit=1e-3)
    assert plan.status in ("optimal", "feasible")
    assert plan.lower_bound <= solved(document).cost.total * (1 + 1e-9)


def test_progress_reports_real_plans_and_true_bounds():
    reports = []
    document = composed_network(materials=40, activities=25, types=2, seed=3)
    optimum = solved(document, on_progress=reports.append, baseline=False).cost.total
    totals = [report.best_total for report in reports if report.best_total is not None]
    bounds = [report.lower_bound for report in reports if report.lower_bound is not None]
    assert totals == sorted(totals, reverse=True)
    assert max(bounds) <= optimum * (1 + 1e-9)
    assert totals[-1] >= optimum * (1 - 1e-6)


@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_unit_of_money_does_not_change_the_optimum(factor):
    document = composed_network(materials=25, activities=15, types=2, seed=4)
    optimum = solved(document, baseline=False).cost.total
    for rows, field in [
        ("materials", "unit_cost"),
        ("activities", "crash_cost"),
        ("project_types", "delay_penalty"),
    ]:
        for row in document[rows]:
            row[field] *= factor
    assert solved(document, baseline=False).cost.total / factor == pytest.approx(optimum, rel=1e-6)


def test_fifty_project_types_are_planned():
    document = composed_network(materials=6, activities=5, types=50, seed=5)
    assert solved(document, gap=1e-4).status == "optimal"


def material_chain(lead_time_of):
    chain = [
        {"id": f"m{i}", "lead_time": lead_time_of(i), "holding_cost": 1, "inputs": [f"m{i + 1}"]}
        for i in range(CHAIN)
    ]
    chain[0] |= {"external_demand": {"mean": 1, "std": 1}, "max_service_time": 0}
    chain[-1]["inputs"] = []
    return {"safety_factor": 1, "materials": chain}


@pytest.mark.parametrize("every", [200, pytest.param(1, marks=pytest.mark.slow)])
def test_a_supply_chain_twenty_thousand_deep_pools_its_stock_at_the_end(every):
    plan = solved(material_chain(lambda i: int(i % every == 0)), baseline=False)
    assert plan.cost.total == pytest.approx((CHAIN / every) ** 0.5)


@pytest.mark.slow
def test_a_project_twenty_thousand_deep_is_scheduled():
    chain = [{"id": i, "duration": 1, "predecessors": [i - 1] if i else []} for i in range(CHAIN)]
    kind = {"id": "line", "rate": 1, "indirect_cost": 1}
    plan = solved({"project_types": [kind], "activities": chain})
    assert plan.cost.total == CHAIN
    assert len(plan.schedules[0].critical_path) == CHAIN


def test_an_activity_waits_for_the_resource_that_is_short_and_not_one_that_comes_with_it():
    activities = [
        {"id": "walls", "duration": 2, "resources": ["crew", "crane"]},
        {"id": "wiring", "duration": 9, "resources": ["crew"], "predecessors": ["walls"]},
        {"id": "garage", "duration": 2, "resources": ["crew", "crane"]},
    ]
    document = {
        "project_types": [{"id": "house", "rate": 1, "indirect_cost": 1}],
        "resources": [{"id": "crew", "capacity": 2}, {"id": "crane", "capacity": 1}],
        "activities": activities,
    }
    garage = solved(document).schedules[0].activities[2]
    assert (garage.start, garage.waits_for) == (2, "crane")
