"""Shared work changes no row."""

import pytest

from api_schemas.sweeps.points import read_sweep
from benchmarks.generators import composed_network
from pdsc.examples import load_examples
from solver_core import solve, solve_points
from solver_core.sweeps import points as sweeping

TERMS = [
    {"path": "project_types/*/due", "op": "add", "values": [-9, -4, 0, 7]},
    {"path": "project_types/*/delay_penalty", "op": "scale", "values": [0, 0.3, 5]},
    {"path": "project_types/*/deadline", "values": [1, 16, 1000]},
]
STOCK = {"path": "materials/*/lead_time", "op": "add", "values": [0, 3]}
INSTANCES = {
    "tree": load_examples()["paper-case-2"],
    "network": composed_network(materials=12, activities=10, seed=1),
    "types": composed_network(materials=8, activities=6, types=3, seed=2),
}


@pytest.mark.parametrize("method", ["joint", "sequential", "common_schedule"])
@pytest.mark.parametrize("name", INSTANCES)
def test_each_row_equals_the_single_solve_of_its_point(name, method):
    instance = INSTANCES[name] | {"options": {"method": method, "gap": 1e-8}}
    sweep = read_sweep({"instance": instance, "axes": [*TERMS, STOCK]})
    rows = list(solve_points(sweep, range(sweep.size)))

    assert [row.index for row in rows] == list(range(sweep.size))
    assert {"optimal", "infeasible"} <= {row.status for row in rows}
    for row in (row for row in rows if row.status != "invalid"):
        plan = solve(sweep.checked(row.index))
        assert row.status == plan.status
        if plan.cost:
            assert row.cost.total == pytest.approx(plan.cost.total, rel=1e-7)
            assert row.baseline_total == pytest.approx(plan.baseline.cost.total, rel=1e-7)


def test_due_dates_on_a_tree_are_read_off_one_pass(monkeypatch):
    passes, trace = [], sweeping.trace_curve
    monkeypatch.setattr(sweeping, "trace_curve", lambda *args: passes.append(1) or trace(*args))
    monkeypatch.setattr(sweeping, "optimise", lambda *_: pytest.fail("a point was solved anew"))
    axis = {"path": "project_types/*/due", "range": {"start": 0, "stop": 40}}
    instance = INSTANCES["tree"] | {"options": {"baseline": False}}
    rows = list(solve_points(read_sweep({"instance": instance, "axes": [axis]}), range(41)))

    assert len(passes) == 1
    assert rows[0].cost.total > rows[20].cost.total > rows[40].cost.total
