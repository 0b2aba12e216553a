"""The simulator beside a SimPy model that shares no code with it."""

import pytest

from benchmarks.peers import simpy_model
from benchmarks.simulating import simulated
from tests.solver_core.simulation.drawn_cases import drawn_case

FIGURES = {
    "cost": ("total", "holding", "ordering", "purchasing", "direct", "indirect", "penalty"),
    "project_types": ("on_time", "mean_finish", "mean_delay"),
    "materials": ("fill_rate", "mean_stock"),
    "activities": ("criticality",),
}
MOST_ERRORS = 5  # the slow tests compare some thousands of figures


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(s, marks=pytest.mark.slow) for s in range(quick, slow))]


def figures_of(ours, theirs):
    """The name of each figure, our value, their value and their standard error."""
    ours = ours.model_dump()
    for section, names in FIGURES.items():
        sides = ours[section], theirs[section]
        for mine, other in [sides] if section == "cost" else zip(*sides, strict=True):
            for name in names:
                where = f"{mine.get('id', section)}.{name}"
                yield where, mine[name], other[name], other[f"{name}_error"]


@pytest.mark.parametrize("seed", seeds(12, 150))
def test_where_nothing_is_left_to_chance_the_figures_are_the_same(seed):
    instance, plan = drawn_case(seed, certain=True)
    theirs = simpy_model.simulate(instance, plan, projects=180)
    ours = simulated(instance, plan, 20_000)
    # A run may begin and end at any point of a review period.
    assert [
        (where, mine, other)
        for where, mine, other, error in figures_of(ours, theirs)
        if mine != pytest.approx(other, rel=1e-3, abs=0.01 + error)
    ] == []


@pytest.mark.parametrize("seed", seeds(3, 40))
def test_with_chance_the_figures_agree_within_their_errors(seed):
    instance, plan = drawn_case(seed)
    projects = 2000 if seed < 3 else 6000
    theirs = simpy_model.simulate(instance, plan, projects=projects, seed=seed)
    ours = simulated(instance, plan, 30 * projects, seed=seed)
    # What is too rare for the short run to meet has no error there.
    assert [
        (where, mine, other, error)
        for where, mine, other, error in figures_of(ours, theirs)
        if abs(mine - other) > MOST_ERRORS * error + 20 / projects * (error < 20 / projects)
    ] == []


def test_the_quick_cases_use_every_simulated_field():
    cases = [drawn_case(seed, certain=True) for seed in range(12)]
    text = str([*cases, *map(drawn_case, range(3))])
    fields = """delay_tiers indirect_cost variance unit_cost transit_time inbound_service_time
        order_cost review_period external_demand lead_time_std stockable sources modes lag SS FF SF
        optimistic_duration pessimistic_duration earliest_start resource project_types"""
    assert [name for name in fields.split() if f"'{name}'" not in text] == []
