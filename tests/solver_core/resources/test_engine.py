"""The searches together."""

from threading import active_count, get_ident

import pytest
from hypothesis import given

from api_schemas.validation.reading import read_instance
from benchmarks.generators import composed_network, with_cranes
from solver_core import solve
from solver_core.resources import engine
from solver_core.resources.exact import proving
from tests.solver_core import test_against_enumeration
from tests.solver_core.judge.solving import solved
from tests.solver_core.resources.samples import (
    activity,
    crowded_instances,
    makespan_project,
    seeded,
)
from tests.solver_core.test_against_enumeration import THOROUGH, assert_agrees_with_enumeration

HARD = with_cranes(composed_network(materials=12, activities=40, seed=1), seed=1)
QUEUE = makespan_project([activity(f"a{index}", 1, crew=1) for index in range(61)], crew=6)


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_long_queue_is_proved_by_its_workload_without_cp_sat(threads, monkeypatch):
    monkeypatch.setattr(proving, "MOST_TASKS", 0)
    monkeypatch.setattr(proving, "ProjectModel", None)
    plan = solved(QUEUE, threads=threads, baseline=False)
    assert (plan.status, plan.cost.total) == ("optimal", 11)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_stop_keeps_the_best_plan_and_all_progress_came_on_the_callers_thread(threads):
    heard, before = [], active_count()
    plan = solved(
        HARD,
        threads=threads,
        baseline=False,
        on_progress=lambda progress: heard.append((get_ident(), progress.best_total)),
        should_stop=lambda: len({total for _, total in heard}) > 3,
    )
    assert plan.status == "feasible"
    assert plan.cost.total == min(total for _, total in heard if total is not None)
    assert ({thread for thread, _ in heard}, active_count()) == ({get_ident()}, before)


def test_a_fault_on_the_second_thread_fails_the_solve(monkeypatch):
    monkeypatch.setattr(engine, "raise_bound", lambda *_: 1 / 0)
    checked = read_instance(HARD | {"options": {"baseline": False, "time_limit": 600}})
    with pytest.raises(ZeroDivisionError):
        solve(checked, threads=2)


@pytest.mark.parametrize("examples", [4, pytest.param(THOROUGH, marks=pytest.mark.slow)])
def test_every_method_agrees_with_enumeration_when_cp_sat_comes_last(examples, monkeypatch):
    monkeypatch.setattr(engine, "FIRST_TRY", 0)
    monkeypatch.setattr(test_against_enumeration, "MOST_TRIES", 100)

    @seeded(examples)
    @given(crowded_instances(types=(1, 2), deadlines=False))
    def agrees(document):
        assert_agrees_with_enumeration(document)

    agrees()


@pytest.mark.slow
def test_on_one_thread_a_search_that_ends_by_proof_gives_the_same_plan_every_time():
    document = with_cranes(composed_network(materials=12, activities=14, seed=2), seed=2)
    one, other = (solved(document, gap=0.01, baseline=False) for _ in range(2))
    assert (one.status, one.engine) == ("optimal", "cp_sat")
    assert (one.materials, one.schedules) == (other.materials, other.schedules)
