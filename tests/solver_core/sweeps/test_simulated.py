import csv
import io

import pytest

from api_schemas.faults import Notice
from api_schemas.sweeps.points import read_sweep
from solver_core import solve, solve_points
from solver_core.sweeps.simulated import row_of_plan
from tests.services.exporting.samples import exported_sweep

SHOP = {
    "project_types": [
        {"id": "open", "rate": 1},
        {"id": "loose", "rate": 1, "due": 9},
        {"id": "tight", "rate": 1, "due": 5, "on_time_target": 0.9},
    ],
    "materials": [{"id": "steel", "lead_time": 3, "holding_cost": 1}],
    "activities": [
        {"id": "erect", "duration": 4, "pessimistic_duration": 8, "materials": ["steel"]}
    ],
    "options": {"method": "joint", "simulated_projects": 3000},
}
DUES = {"path": "project_types/tight/due", "values": [5, 20]}
SWITCH = {"path": "options/simulate", "values": [None, True]}


def rows_of(sweep):
    return list(solve_points(sweep, range(sweep.size)))


def test_a_point_is_simulated_on_request_and_then_as_its_own_solve_would_be():
    sweep = read_sweep({"instance": SHOP, "axes": [SWITCH, DUES]})
    rows = rows_of(sweep)

    assert [row.simulation is None for row in rows] == [True, True, False, False]
    for plain, row in zip(rows[:2], rows[2:], strict=True):
        own = solve(sweep.checked(row.index)).simulation
        assert (row.cost, row.finishes) == (plain.cost, plain.finishes)
        assert row.simulation.cost == own.cost
        assert [(each.on_time, each.finish_p95) for each in row.simulation.project_types] == [
            (each.on_time, each.finish_p95) for each in own.project_types
        ]


def test_a_rows_share_is_that_of_the_type_that_fares_worst():
    sweep = read_sweep({"instance": SHOP, "axes": [SWITCH, DUES]})
    early, late = (row.simulation for row in rows_of(sweep)[2:])

    for point, worst in (early, early.project_types[2]), (late, late.project_types[1]):
        assert (point.on_time, point.on_time_error) == (worst.on_time, worst.on_time_error)
    assert early.on_time < late.on_time < 1
    assert (early.target_missed, late.target_missed) == (True, False)


def test_a_point_that_cannot_be_simulated_keeps_its_plan_and_says_why():
    rushed = SHOP | {"options": {"method": "joint", "simulate": True}}
    axis = {"path": "project_types/open/rate", "values": [1e12]}
    (row,) = rows_of(read_sweep({"instance": rushed, "axes": [axis]}))

    assert (row.status, row.simulation) == ("optimal", None)
    assert "not simulated" in row.error


def test_the_table_gains_its_simulated_columns_at_the_end_and_only_if_there_are_any():
    def table(*axes):
        text = exported_sweep({"instance": SHOP, "axes": list(axes)}, "csv").decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    plain, simulated = table(SWITCH | {"values": [False]})[0], table(SWITCH)

    assert "on_time" not in plain
    assert list(simulated[0])[: len(plain)] == list(plain)
    assert simulated[0]["simulated_total"] == simulated[0]["finish_p95/tight"] == ""
    assert simulated[1]["on_time"] == simulated[1]["on_time/tight"] != simulated[1]["on_time/loose"]


@pytest.mark.parametrize("code", ["search_cut_short", "simulation_cut_short", "zero_rate"])
def test_a_row_says_when_time_ran_out(code):
    sweep = read_sweep({"instance": SHOP, "axes": [SWITCH]})
    plan = solve(sweep.checked(1))
    plan.warnings.append(Notice(code=code, detail="", pointers=[]))

    assert row_of_plan(sweep, 1, plan).simulation.cut_short == (code != "zero_rate")
