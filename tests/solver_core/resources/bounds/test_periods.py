"""Prices by period raise the bound past the workloads', and never above what enumeration finds."""

import math
import os
from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from solver_core.resources import engine
from solver_core.resources.bounds.periods import price_periods
from solver_core.resources.bounds.raising import raise_bound
from solver_core.resources.incumbent import Incumbent
from tests.solver_core.judge.oracle import Oracle
from tests.solver_core.resources.samples import (
    activity,
    begun,
    crowded_instances,
    least_total,
    makespan_project,
    seeded,
)

THOROUGH = int(os.environ.get("PDSC_TEST_EXAMPLES", "200"))


def bounds_of(document, common=False):
    """The bound with workloads, and that of the prices by period alone."""
    compiled, goal, best, greedy = begun(document, common)
    workloads = raise_bound(compiled, goal, best, greedy)
    # No bound is told above the plan to beat, so a good plan would hide a false one.
    dear = Incumbent(goal, 0.0)
    dear.consider(greedy._replace(total=1.5 * greedy.total + 1))
    price_periods(compiled, goal, dear, workloads)
    return best.bound, dear.bound


def lifts_that_wait_for_parts(names="abc"):
    """The lifts fill the time to the due date, so the first needs its part in stock."""
    lifts = [activity(name, 4, crane=1) | {"materials": [{"material": name}]} for name in names]
    return makespan_project(lifts, crane=1) | {
        "materials": [{"id": name, "lead_time": 4, "holding_cost": 1} for name in names],
        "project_types": [{"id": "p", "rate": 1, "due": 4 * len(names), "delay_penalty": 5}],
    }


def test_the_stock_that_a_queue_forces_is_priced():
    document = lifts_that_wait_for_parts()
    least = Oracle(begun(document)[0].instance, 1000).joint()
    by_workloads, by_periods = bounds_of(document)
    assert by_workloads == 0 < 0.9 * least <= by_periods <= least * (1 + 1e-9)


@pytest.mark.parametrize("threads", [1, 2])
def test_the_engine_uses_them(threads, monkeypatch):
    monkeypatch.setattr(engine, "suits_cp_sat", lambda *_: False)
    monkeypatch.setattr("solver_core.resources.heuristics.search.THOROUGH", math.inf)
    compiled, goal, _, _ = begun(lifts_that_wait_for_parts())
    goal = replace(goal, clock=goal.clock.within(60), gap=0.1, threads=threads)
    outcome = engine.solve_with_resources(compiled, goal)
    assert 0 < 0.9 * outcome.total <= outcome.bound


def test_a_type_is_not_held_up_by_parts_that_only_another_needs():
    document = lifts_that_wait_for_parts()
    document["project_types"] = [
        {"id": "p", "rate": 1, "indirect_cost": 1},
        {"id": "q", "rate": 1, "indirect_cost": 3},
    ]
    for row in document["materials"]:
        row["holding_cost"] = 100
    for row in document["activities"]:
        row["materials"][0]["project_types"] = ["p"]
    assert 0.9 * 48 <= bounds_of(document)[1] <= 1 * 16 + 3 * 12


def test_an_activity_pays_only_for_what_it_holds_in_every_mode():
    modes = [
        {"duration": 4, "cost": cost, "resources": [{"resource": "crane", "amount": amount}]}
        for cost, amount in [(0, 2), (1, 1)]
    ]
    document = makespan_project([{"id": name, "modes": modes} for name in "abcd"], crane=2)
    assert 0.9 * 8 <= bounds_of(document)[1] <= 8 + 4 * 1


def test_what_cannot_overlap_in_one_type_may_in_another():
    """Only the lag keeps `a` and `b` apart, and it lapses with the step that it belongs to."""
    crashable = {"min_duration": 3, "crash_cost": 50}
    step = activity("step", 0) | {"project_types": ["p"]}
    step["predecessors"] = [{"activity": "a", "type": "SS", "lag": 4}]
    work = [activity("a", 4, x=1), step, activity("b", 4, ["step"], y=1)]
    document = makespan_project([*work, activity("c", 4, x=1, y=1) | crashable], x=1, y=1)
    document["project_types"].append({"id": "q", "rate": 1, "indirect_cost": 1})
    assert 0.9 * 20 <= bounds_of(document)[1] <= 12 + 8


def test_a_project_with_only_an_order_to_choose_is_left_to_cp_sat():
    document = makespan_project([activity(name, 4, crane=1) for name in "abc"], crane=1)
    assert bounds_of(document) == (12, 0)


def test_a_horizon_too_long_to_price_is_left_alone(monkeypatch):
    monkeypatch.setattr("solver_core.resources.bounds.raising.MOST_ENTRIES", 10)
    assert bounds_of(lifts_that_wait_for_parts())[1] == 0


@pytest.mark.parametrize("examples", [12, pytest.param(THOROUGH, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("types", "deadlines"), [((1, 1), False), ((2, 3), False), ((1, 2), True)], ids=str
)
def test_the_bound_is_never_above_the_least_total(types, deadlines, examples):
    raised = []

    @seeded(examples)
    @given(crowded_instances(types, deadlines), st.booleans())
    @example(lifts_that_wait_for_parts("ab"), False)
    @example(lifts_that_wait_for_parts("ab"), True)
    def is_true(document, common):
        least = least_total(document, common)
        _, bound = bounds_of(document, common)
        assert bound <= least * (1 + 1e-9) + 1e-9
        raised.append(bound > begun(document, common)[2].bound + 1e-6)

    is_true()
    assert sum(raised) >= examples / 10
