"""The simulator beside the benchmark's own sums for tiny projects."""

import pytest

from benchmarks.enumeration import Projects, TinyPlan
from benchmarks.generators import tiny_project
from benchmarks.simulating import simulated


@pytest.mark.parametrize("seed", [0, 1], ids=["side by side", "one made from the other"])
@pytest.mark.parametrize("plan", [TinyPlan(4, 1, 0, 1, 2, 3), TinyPlan(1, 2, 1, 2, 3, 4)], ids=str)
def test_both_give_a_plan_the_same_share_and_cost(seed, plan):
    case = tiny_project(seed=seed)
    share, cost = Projects(case, 400_000).run(plan)
    run = simulated(case, plan.decisions(), 100_000)
    (kind,) = run.project_types
    assert kind.on_time == pytest.approx(share, abs=5 * kind.on_time_error)
    assert run.cost.total == pytest.approx(cost, abs=5 * run.cost.error)
