"""Each guard is fed the bad plan that it is there to stop."""

import math
from dataclasses import replace
from time import monotonic

import numpy as np
import pytest

from api_schemas.validation.reading import read_instance
from benchmarks.generators import composed_network
from pdsc.examples import load_examples
from solver_core import solve
from solver_core.clock import Clock
from solver_core.methods import optimise, status_of
from solver_core.model import solution
from solver_core.model.compiling import compile_instance
from solver_core.model.solution import (
    Decisions,
    Goal,
    Outcome,
    SolverError,
    cheapest,
    confirm,
    evaluate,
)
from solver_core.resources.engine import solve_with_resources
from solver_core.sweeps.finish_curve import trace_curve

QUICK = {"baseline": False, "simulate": False, "time_limit": 60}
ONE_CRANE = {
    "project_types": [{"id": "house", "rate": 1, "indirect_cost": 1}],
    "resources": [{"id": "crane", "capacity": 1}],
    "activities": [
        {"id": name, "duration": duration, "resources": ["crane"]}
        for name, duration in [("walls", 3), ("roof", 2)]
    ],
}


def compiled_from(document):
    return compile_instance(read_instance(document | {"options": QUICK}).instance)


def goal(gap=1e-6):
    return Goal(Clock(monotonic() + 600), gap)


def misprice(monkeypatch, factor, only=lambda decisions: True):
    """Makes the formulas and the engines disagree, as a fault in either would."""
    honest = solution.Solution

    def priced(*fields, **named):
        plan = honest(*fields, **named)
        return plan._replace(total=plan.total * factor) if only(plan.decisions) else plan

    monkeypatch.setattr(solution, "Solution", priced)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_a_total_must_lie_between_the_bound_and_what_the_engine_said(scale):
    claimed, bound = 100 * scale, 90 * scale
    for total in (bound * (1 - 1e-8), 95 * scale, claimed * (1 + 1e-8)):
        confirm(total, claimed, bound)
    for total in (bound * (1 - 1e-6), claimed * (1 + 1e-6), math.inf, math.nan):
        with pytest.raises(SolverError, match="its engine said"):
            confirm(total, claimed, bound)


def test_a_free_plan_is_confirmed_only_if_it_is_free():
    confirm(0, 0, 0)
    with pytest.raises(SolverError):
        confirm(1e-12, 0, 0)


@pytest.mark.parametrize("factor", [0.999, 1.001])
@pytest.mark.parametrize("example", ["paper-case-1", "prefab-house"], ids=["tree", "cycles"])
def test_a_plan_that_costs_other_than_its_engine_said_is_no_result(monkeypatch, example, factor):
    checked = read_instance(load_examples()[example] | {"options": QUICK})
    assert solve(checked).status == "optimal"
    misprice(monkeypatch, factor)
    with pytest.raises(SolverError, match="its engine said"):
        solve(checked)


def test_a_plan_with_resources_is_priced_again_too(monkeypatch):
    misprice(monkeypatch, 1.5, only=lambda decisions: decisions.handovers is not None)
    with pytest.raises(SolverError, match="its engine said"):
        solve_with_resources(compiled_from(ONE_CRANE), goal())


def test_a_point_that_is_read_off_a_sweeps_curve_is_priced_again_too(monkeypatch):
    compiled = compiled_from(load_examples()["paper-case-1"])
    curve = trace_curve(compiled, False, goal().clock)
    assert curve.solve(compiled, goal()).total == pytest.approx(145)
    misprice(monkeypatch, 1.001)
    with pytest.raises(SolverError, match="its engine said"):
        curve.solve(compiled, goal())


def test_a_plan_that_overloads_a_resource_is_no_result():
    compiled = compiled_from(ONE_CRANE)
    both_at_once = Decisions(np.empty(0, np.int64), np.array([3, 2]), np.array([-1, -1]))
    overloaded = evaluate(compiled, both_at_once, False)
    assert (overloaded.total, optimise(compiled, goal()).total) == (3, 5)
    with pytest.raises(SolverError, match="resource"):
        optimise(compiled, replace(goal(), start=overloaded))


LIMITED = {
    "safety_factor": 1,
    "project_types": [{"id": "house", "rate": 2, "deadline": 12}],
    "materials": [{"id": "concrete", "lead_time": 2, "holding_cost": 1, "stockable": False}],
    "activities": [
        {
            "id": "slab",
            "duration": 5,
            "min_duration": 3,
            "crash_cost": 1,
            "materials": ["concrete"],
        },
        {
            "id": "dry",
            "modes": [{"duration": 6}, {"duration": 4, "cost": 7}],
            "predecessors": ["slab"],
        },
        {"id": "fence", "modes": [{"duration": 4}]},
    ],
}


def priced(service_time=2, durations=(4, 6, 4), modes=(-1, 0, 2)):
    decisions = Decisions(np.array([service_time]), np.array(durations), np.array(modes))
    return evaluate(compiled_from(LIMITED), decisions, False)


@pytest.mark.parametrize(
    "fault",
    [
        pytest.param({"service_time": 1}, id="made to order, and promised too soon"),
        pytest.param({"durations": (2, 6, 4)}, id="shorter than it can be"),
        pytest.param({"durations": (6, 4, 4), "modes": (-1, 1, 2)}, id="longer than normal"),
        pytest.param({"durations": (4, 5, 4)}, id="not its mode's duration"),
        pytest.param({"durations": (4, 4, 4), "modes": (-1, 2, 2)}, id="the next one's mode"),
        pytest.param({"modes": (-1, 0, 1)}, id="the last one's mode"),
        pytest.param({"modes": (-1, -1, 2)}, id="no mode"),
        pytest.param({"durations": (5, 6, 4)}, id="past the deadline"),
    ],
)
def test_decisions_that_break_a_limit_are_never_the_cheapest(fault):
    sound, faulty = priced(), priced(**fault)
    assert (sound.total, faulty.total) == (2, math.inf)
    assert cheapest(faulty) is None
    assert cheapest(faulty, None, sound) is sound


@pytest.mark.parametrize(
    ("bound", "status"), [(2, "optimal"), (1.981, "optimal"), (1.979, "feasible"), (0, "feasible")]
)
def test_a_plan_is_optimal_only_with_a_bound_within_the_gap(bound, status):
    assert status_of(Outcome("tree", priced(), bound), goal(gap=0.01)) == status


@pytest.mark.parametrize(("bound", "status"), [(math.inf, "infeasible"), (1e300, "unknown")])
def test_finding_no_plan_is_not_proof_that_there_is_none(bound, status):
    assert status_of(Outcome("tree", None, bound), goal()) == status


@pytest.mark.parametrize(("stopped", "codes"), [(False, []), (True, ["baseline_unproved"])])
def test_a_saving_over_an_unproved_baseline_carries_a_warning(stopped, codes):
    document = composed_network(materials=25, activities=15, seed=2)
    checked = read_instance(document | {"options": QUICK | {"baseline": True}})
    plan = solve(checked, should_stop=lambda: stopped)
    assert plan.baseline.status == ("feasible" if stopped else "optimal")
    assert [warning.code for warning in plan.warnings if "baseline" in warning.code] == codes
