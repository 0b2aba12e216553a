"""Costs of very different sizes in one instance do not blur the proof."""

import pytest

from benchmarks.generators import composed_network
from tests.solver_core.judge.solving import solved


@pytest.mark.parametrize("types", [1, 3])
@pytest.mark.parametrize("seed", range(3))
def test_a_prohibitive_penalty_acts_as_a_deadline(types, seed):
    document = composed_network(materials=25, activities=20, types=types, seed=seed)
    kinds = document["project_types"]
    fined = solved(document | {"project_types": [k | {"delay_penalty": 1e15} for k in kinds]})
    bound = solved(document | {"project_types": [k | {"deadline": k["due"]} for k in kinds]})

    assert fined.status == bound.status == "optimal"
    assert fined.cost.total == pytest.approx(bound.cost.total, rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_a_prohibitive_crash_cost_acts_as_a_fixed_duration(seed):
    document = composed_network(materials=25, activities=20, seed=seed)
    some, others = document["activities"][::2], document["activities"][1::2]
    dear = solved(document | {"activities": [a | {"crash_cost": 1e15} for a in some] + others})
    fixed = [activity | {"min_duration": activity["duration"]} for activity in some]
    plain = solved(document | {"activities": fixed + others})

    assert dear.status == plain.status == "optimal"
    assert dear.cost.total == pytest.approx(plain.cost.total, rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_a_prohibitive_holding_cost_acts_as_made_to_order(seed):
    document = composed_network(materials=25, activities=20, seed=seed)
    some, others = document["materials"][::3], document["materials"]
    others = [material for material in others if material not in some]
    dear = solved(document | {"materials": [m | {"unit_cost": 1e15} for m in some] + others})
    plain = solved(document | {"materials": [m | {"stockable": False} for m in some] + others})

    assert dear.status == plain.status == "optimal"
    assert dear.cost.total == pytest.approx(plain.cost.total, rel=1e-6)
