"""Workloads alone raise the bound, and never above what enumeration finds."""

import math
import os
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver_core.resources.bounds import raising
from tests.solver_core.resources.samples import (
    activity,
    begun,
    crowded_instances,
    least_total,
    makespan_project,
    seeded,
)

THOROUGH = int(os.environ.get("PDSC_TEST_EXAMPLES", "400"))


def bounds_of(document, common=False):
    """The bound without resources, and with workloads."""
    compiled, goal, best, greedy = begun(document, common)
    before = best.bound
    raising.raise_bound(compiled, goal, best, greedy)
    return before, best.bound


def test_work_over_capacity_counts_with_what_comes_before_and_after():
    lifts = [activity(name, 3, "s", crane=1) for name in "abcde"]
    document = makespan_project([activity("s", 2), *lifts, activity("t", 4, "abcde")], crane=2)
    assert bounds_of(document) == (9, 2 + 8 + 4)


def test_activities_that_each_need_over_a_third_run_two_at_a_time():
    document = makespan_project([activity(name, 5, crew=4) for name in "abcdef"], crew=11)
    assert bounds_of(document) == (5, 15)


def test_activities_that_clash_in_pairs_over_different_resources_run_one_at_a_time():
    work = [activity("a", 2, x=1, y=1), activity("b", 3, y=1, z=1), activity("c", 4, x=1, z=1)]
    assert bounds_of(makespan_project(work, x=1, y=1, z=1)) == (4, 9)


def test_queues_for_different_resources_add_up_along_a_path():
    first = [activity(name, 4, x=1) for name in "abc"]
    second = [activity(name, 4, "m", y=1) for name in "def"]
    document = makespan_project([*first, activity("m", 1, "abc"), *second], x=2, y=2)
    assert bounds_of(document) == (9, 13)


@pytest.mark.parametrize("most_timed", [raising.MOST_TIMED, 0], ids=["small", "as if large"])
def test_the_crashing_that_a_queue_forces_is_priced(most_timed, monkeypatch):
    monkeypatch.setattr(raising, "MOST_TIMED", most_timed)
    work = [
        activity(name, 5, crane=1) | {"min_duration": 2, "crash_cost": cost}
        for name, cost in {"a": 1, "b": 2, "c": 7}.items()
    ]
    document = makespan_project(work, crane=1)
    document["project_types"] = [{"id": "p", "rate": 1, "due": 11, "delay_penalty": 50}]
    assert bounds_of(document) == (0, pytest.approx(3 * 1 + 1 * 2))


def test_work_that_cannot_fit_before_a_deadline_proves_that_there_is_no_plan():
    document = makespan_project([activity(name, 4, crane=1) for name in "abc"], crane=1)
    document["project_types"][0]["deadline"] = 11
    assert bounds_of(document) == (4, math.inf)


@pytest.mark.parametrize("examples", [12, pytest.param(THOROUGH, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    ("types", "deadlines"), [((1, 1), False), ((2, 3), False), ((1, 2), True)], ids=str
)
def test_the_bound_is_never_above_the_least_total(types, deadlines, examples):
    raised = []

    @seeded(examples)
    @given(crowded_instances(types, deadlines), st.booleans())
    def is_true(document, common):
        least = least_total(document, common)
        before, after = bounds_of(document, common)
        with patch.object(raising, "MOST_TIMED", 0):
            _, as_if_large = bounds_of(document, common)
        assert max(after, as_if_large) <= least * (1 + 1e-9) + 1e-9
        raised.append(after > before + 1e-6)

    is_true()
    assert sum(raised) >= examples / 5
