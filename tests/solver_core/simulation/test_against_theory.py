"""The simulator beside figures that can be worked out exactly, or that others found."""

import math
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.simulating import formula_plan, serial_plan, simulated
from pdsc.examples import load_examples
from tests.known_cases import known_cases, load_case
from tests.solver_core.simulation.drawn_cases import drawn_case

UNITS = np.arange(200)
PENALTY = 9
slow = pytest.mark.slow


def chain(rate, lead_times, holding_costs):
    """Stages in a row, from the customer upstream. A project is one customer, due at once."""
    stages = [
        {"id": f"stage{i}", "lead_time": lead_time, "holding_cost": cost}
        for i, (lead_time, cost) in enumerate(zip(lead_times, holding_costs, strict=True))
    ]
    for stage, supplier in pairwise(stages):
        stage["inputs"] = [{"material": supplier["id"]}]
    return {
        "project_types": [{"id": "order", "rate": rate, "due": 0, "delay_penalty": PENALTY}],
        "materials": stages,
        "activities": [{"id": "ship", "duration": 0, "materials": [{"material": "stage0"}]}],
    }


def poisson(mean):
    return np.cumprod([math.exp(-mean), *(mean / UNITS[1:])])


def left_over(stock, demand):
    return demand @ np.maximum(stock - UNITS, 0)


def exact_cost(instance, base_stocks):
    """Each stage lacks its lead time's demand, and what its supplier still owes it."""
    (customers,), cost, owed = instance["project_types"], 0, poisson(0)
    for stage, stock in reversed(list(zip(instance["materials"], base_stocks, strict=True))):
        lacking = np.convolve(owed, poisson(customers["rate"] * stage["lead_time"]))[: len(UNITS)]
        cost += stage["holding_cost"] * left_over(stock, lacking)
        owed = np.bincount(np.maximum(UNITS - stock, 0), lacking, len(UNITS))
    return cost + customers["delay_penalty"] * (owed @ UNITS)


def exact_fill_rate(rate, lead_time, stock):
    """What a period's orders take from the shelf, as a share of them."""
    before, after = (left_over(stock, poisson(rate * t)) for t in (lead_time - 1, lead_time))
    return (before - after) / rate


@pytest.mark.parametrize(
    ("rate", "lead_time", "stock"),
    [(0.08, 20, 2), (1, 1, 1), (3, 5, 18), (0.004, 100, 1), (30, 2, 62)],
)
def test_one_poisson_stock_point_gives_its_closed_form(rate, lead_time, stock):
    instance = chain(rate, [lead_time], [2])
    run = simulated(instance, serial_plan(instance, [stock]), 400_000)
    (kind,), (material,) = run.project_types, run.materials
    assert run.cost.error < 0.02 * run.cost.total
    assert run.cost.total == pytest.approx(exact_cost(instance, [stock]), abs=4 * run.cost.error)
    filled = exact_fill_rate(rate, lead_time, stock)
    assert kind.on_time == pytest.approx(filled, abs=4 * kind.on_time_error)
    assert material.fill_rate == pytest.approx(kind.on_time, abs=1e-3)
    left = left_over(stock, poisson(rate * lead_time))
    assert material.mean_stock == pytest.approx(left, rel=0.02)


def test_a_long_review_period_gives_the_mean_of_its_periods():
    instance, waits = chain(2, [3], [2]), range(40)
    instance["materials"][0] |= {"review_period": len(waits), "order_cost": 400}
    run = simulated(instance, serial_plan(instance, [70]), 400_000)
    cost = np.mean([exact_cost(chain(2, [3 + wait], [2]), [70]) for wait in waits]) + 10
    assert run.cost.total == pytest.approx(cost, abs=4 * run.cost.error)
    assert run.cost.error < 0.005 * cost


def test_a_serial_chain_gives_its_exact_cost():
    instance, stocks = chain(2, [1, 3, 2], [3, 2, 0.5]), [5, 4, 4]
    run = simulated(instance, serial_plan(instance, stocks), 2_000_000)
    assert run.cost.total == pytest.approx(exact_cost(instance, stocks), abs=4 * run.cost.error)
    assert run.cost.error < 0.003 * run.cost.total


@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("shang-song"))
def test_shang_and_songs_chains_give_their_published_costs(folder, name, expected):
    instance, stocks = load_case(folder, name), expected["base_stocks"]
    published = expected["published_total"] - expected["in_transit"]
    assert exact_cost(instance, stocks) == pytest.approx(published, rel=1e-3)
    run = simulated(instance, serial_plan(instance, stocks), 10_000_000)
    assert run.cost.total == pytest.approx(published, rel=0.005)


@slow
@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("uncertain"))
def test_a_recorded_plan_gives_a_separate_simulators_figures(folder, name, expected):
    run = simulated(load_case(folder, name), expected["plan"], 100_000)
    assert run.cost.total == pytest.approx(expected["cost"]["total"], rel=0.03)
    for kind in run.project_types:
        theirs = expected["project_types"][kind.id]
        error = math.hypot(kind.on_time_error, theirs["error"], 0.00005)  # four decimals are kept
        assert kind.on_time == pytest.approx(theirs["on_time"], abs=4 * error)


@pytest.mark.parametrize(
    ("rate", "lead_time", "stock", "projects"),
    [
        pytest.param(0.5, 6, 4, None, id="the default length", marks=slow),
        pytest.param(2, 40, 85, 20_000, id="80 projects share each shortage", marks=slow),
        pytest.param(0.1, 10, 2, 2000, id="a short run"),
        pytest.param(0.5, 6, 8, None, id="rarely late", marks=slow),
    ],
)
def test_95_percent_intervals_cover_the_truth_about_that_often(rate, lead_time, stock, projects):
    instance = chain(rate, [lead_time], [2])
    cost, share = exact_cost(instance, [stock]), exact_fill_rate(rate, lead_time, stock)
    plan = serial_plan(instance, [stock])
    runs = [simulated(instance, plan, projects, seed=seed) for seed in range(200)]
    costs = [(run.cost.total - cost) / run.cost.error for run in runs]
    shares = [(t.on_time - share) / t.on_time_error for run in runs for t in run.project_types]
    for scores in (costs, shares):
        # Of 200, a true 95% covers 180 to 198 all but twice in a thousand.
        assert 180 <= sum(abs(score) <= 1.96 for score in scores) <= 198
        assert abs(np.mean(scores)) < 0.3  # the empty start leaves no bias


@pytest.mark.parametrize("seed", [None, 1, 2])
def test_the_seed_decides_every_figure_and_the_threads_decide_none(seed):
    house = load_examples()["prefab-house"]
    instance, plan = (house, formula_plan(house)) if seed is None else drawn_case(seed)
    one, two, five = (simulated(instance, plan, 30_000, seed=7, threads=n) for n in (1, 2, 5))
    assert one == two == five
    assert simulated(instance, plan, 30_000, seed=8).cost != one.cost
