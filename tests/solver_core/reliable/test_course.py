"""How a search runs, stops and reports."""

from itertools import count

import pytest

import solver_core
from api_schemas.sweeps.points import read_sweep
from api_schemas.validation.reading import read_instance
from pdsc.examples import load_examples
from solver_core.clock import OutOfTimeError
from solver_core.reliable.openings import Openings
from solver_core.reliable.search import Search
from solver_core.simulation.world import World
from tests.solver_core.reliable.limits_check import check_reliable_plan
from tests.solver_core.reliable.planning import codes, planned, shed, simulated

pytestmark = pytest.mark.usefixtures("small_samples")
HOUSE = load_examples()["house-promise"]


def test_the_same_seed_gives_the_same_plan_on_any_number_of_threads():
    one, two = (planned(HOUSE, threads=threads) for threads in (1, 2))

    assert one.model_dump(exclude={"solve_seconds"}) == two.model_dump(exclude={"solve_seconds"})
    assert "search_cut_short" not in codes(one)


def test_the_plans_simulation_is_on_draws_that_the_search_never_saw(monkeypatch):
    drawn, keys = [], World.keys
    monkeypatch.setattr(World, "keys", lambda *given: drawn.append(given[1]) or keys(*given))
    when_simulated = []

    def watch(progress):
        if progress.simulated_share is None:
            return
        when_simulated.append(len(drawn))

    planned(shed(), options={"baseline": False}, on_progress=watch)

    searched, judged = drawn[: when_simulated[0] - 1], drawn[when_simulated[0] - 1 :]
    assert len(searched) > 10
    assert not set(searched) & set(judged)


def test_a_search_that_is_stopped_early_gives_a_simulated_plan_that_keeps_the_promise():
    found = []

    plan = planned(HOUSE, on_plan=found.append, should_stop=lambda: len(found) >= 1)

    assert "search_cut_short" in codes(plan)
    assert plan.simulation.project_types[0].on_time >= 0.95


@pytest.mark.parametrize("looks", [0, 10, 100, 400])
def test_it_can_be_stopped_at_any_moment(looks):
    asked = count()

    plan = planned(HOUSE, should_stop=lambda: next(asked) >= looks)

    assert plan.status == ("feasible" if plan.materials else "unknown")
    assert plan.status == "feasible" or looks < 100


def test_each_plan_that_is_handed_over_could_stand_as_the_result():
    found, totals = [], []

    planned(HOUSE, on_plan=found.append, on_progress=totals.append)

    assert found[-1].cost.total < found[0].cost.total
    for plan in found:
        check_reliable_plan(read_instance(HOUSE).instance, plan)
        run = simulated(HOUSE, plan, seed=7, simulated_projects=20_000)
        assert run.project_types[0].on_time > 0.94
    assert all(progress.lower_bound is None and progress.gap is None for progress in totals)


def test_limits_that_clash_are_explained():
    plan = planned(shed({"deadline": 9}))

    assert (plan.status, plan.lower_bound) == ("infeasible", None)
    assert "deadline" in plan.conflicts[0].detail


def test_what_cannot_be_simulated_gets_no_plan_and_a_cure():
    plan = planned(shed({"rate": 1e9}))

    assert (plan.status, codes(plan)[-1]) == ("unknown", "not_simulated")
    assert "`joint`" in plan.warnings[-1].detail


def test_a_surer_promise_costs_more_in_a_sweep():
    axis = {"path": "project_types/*/on_time_target", "values": [0.6, 0.9, 0.99]}

    rows = list(
        solver_core.solve_points(read_sweep({"instance": shed(), "axes": [axis]}), range(3))
    )

    assert rows[0].cost.total < rows[1].cost.total < rows[2].cost.total
    assert all(row.simulation.on_time >= t for row, t in zip(rows, axis["values"], strict=True))


def test_a_neighbours_plan_is_brought_within_the_limits():
    neighbour = planned(shed({"due": 40}))

    plan = planned(shed({"due": 40}, {"lead_time": 20, "max_service_time": 5}), neighbour=neighbour)

    assert plan.materials[0].service_time <= 5 < neighbour.materials[0].service_time


def test_one_opening_is_enough_for_a_plan_far_cheaper_than_unlimited_stock(monkeypatch):
    plans, found = Openings.plans, []

    def only_one(*given):
        yield next(plans(*given))
        raise OutOfTimeError

    monkeypatch.setattr(Openings, "plans", only_one)
    monkeypatch.setattr(Search, "_descend", lambda *_: None)
    monkeypatch.setattr(Search, "_land", lambda *_: None)

    early = planned(HOUSE, on_plan=found.append)

    assert early.simulation.project_types[0].on_time >= 0.95
    assert early.cost.total < found[0].cost.total / 2
