"""The changes from the sequential plan account for the whole saving."""

import pytest
from hypothesis import HealthCheck, given, settings

from api_schemas.validation.reading import read_instance
from solver_core import solve
from solver_core.explain.comparison import compare, part_costs
from solver_core.methods import answer
from solver_core.model.compiling import compile_instance
from solver_core.planning import goal_of
from tests.pdsc.samples import paper
from tests.solver_core.judge.solving import solved
from tests.solver_core.judge.strategies import instances


@settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(instances(stock=(2, 4), work=(2, 4), lots=True, sources=True))
def test_the_effects_sum_to_the_saving(document):
    # Dear stock and mild penalties make the two plans differ.
    for material in document["materials"]:
        material.pop("unit_cost", None)
        material["holding_cost"] = 9
    if baseline := solved(document).baseline:
        effects = sum(change.cost_effect for change in baseline.changes)
        assert effects == pytest.approx(-baseline.saving, abs=1e-9 * baseline.cost.total)


def test_a_later_finish_carries_its_penalty():
    document = paper()
    document["project_types"][0]["due"] = 14
    baseline = solved(document).baseline
    (finish,) = (change for change in baseline.changes if change.field == "finish")
    assert 52 * finish.cost_effect == pytest.approx(6240)
    assert 52 * sum(each.cost_effect for each in baseline.changes) == pytest.approx(-5870, abs=0.5)


def test_the_base_stocks_are_the_sequential_plans():
    sequential = solved(paper(), method="sequential")
    levels = [each.base_stock for each in sequential.materials]
    assert solved(paper()).baseline.base_stocks == levels != [0] * len(levels)


@settings(max_examples=25, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(instances(stock=(2, 4), work=(2, 4), lots=True, sources=True))
def test_simulated_effects_sum_to_the_simulated_saving(document):
    for material in document["materials"]:
        material.pop("unit_cost", None)
        material["holding_cost"] = 9
    checked = read_instance(document | {"options": {"simulated_projects": 200}})
    compiled = compile_instance(checked.instance)
    found, plan = answer(compiled, goal_of(checked.instance.options, None)), solve(checked)
    if plan.baseline and plan.simulation:
        solutions = found.baseline.outcome.solution, found.outcome.solution
        runs = plan.baseline.simulation, plan.simulation
        fields = compare(compiled, "optimal", *solutions, runs)
        effects = sum(change["cost_effect"] for change in fields["changes"])
        assert fields["saving"] == pytest.approx(plan.baseline.simulated_saving)
        assert effects == pytest.approx(-fields["saving"], abs=1e-9 * runs[0].cost.total)
        cost, parts = plan.simulation.cost, part_costs(compiled, solutions[1], plan.simulation)
        assert parts["project_type"].sum() == pytest.approx(cost.penalty + cost.indirect)
        ordering = plan.cost.ordering
        assert parts["material"].sum() == pytest.approx(cost.holding + cost.purchasing + ordering)
