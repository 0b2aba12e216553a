"""What a promise costs, by a sweep of the target or the date."""

import pytest

import pdsc
from api_schemas.sweeps.points import read_sweep
from pdsc.local_sweep import run_sweep
from solver_core.sweeps import points

pytestmark = pytest.mark.slow

SHED = {
    "project_types": [{"id": "shed", "rate": 0.5, "due": 8, "on_time_target": 0.9}],
    "materials": [{"id": "kit", "lead_time": 12, "holding_cost": 1}],
    "activities": [{"id": "erect", "duration": 4, "materials": ["kit"]}],
    "options": {"baseline": False, "simulated_projects": 5000},
}


def curve(field, *values):
    return {"instance": SHED, "axes": [{"path": f"project_types/*/{field}", "values": [*values]}]}


def rows_here(sweep):
    checked = read_sweep(sweep)
    return run_sweep(checked, workers=2, should_stop=lambda: False, on_progress=int).rows


def test_a_later_date_costs_less_and_each_search_starts_from_the_last_plan(monkeypatch):
    neighbours, plans = [], []

    def solve(checked, *, neighbour, solve=points.solve, **rest):
        neighbours.append(neighbour)
        plans.append(solve(checked, neighbour=neighbour, **rest))
        return plans[-1]

    monkeypatch.setattr(points, "solve", solve)
    early, invalid, late = rows_here(curve("due", 5, -1, 13))

    assert neighbours == [None, plans[0]]
    assert (early.status, invalid.status, late.status) == ("feasible", "invalid", "feasible")
    assert early.cost.total == pytest.approx(early.simulation.cost.total)
    assert late.cost.total < early.cost.total


def test_a_surer_promise_costs_more_and_a_service_gives_the_same_rows(service):
    sweep = curve("on_time_target", 0.6, 0.9, 0.99)
    with pdsc.Client(service.url) as client:
        rows = client.sweep(sweep).rows

    assert rows == rows_here(sweep)
    assert rows[0].cost.total < rows[1].cost.total < rows[2].cost.total
    assert all(row.simulation.on_time > row.values[0] - 0.01 for row in rows)
