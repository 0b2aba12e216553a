"""The converter, on made-up files in the public data sets' layouts."""

import json
import math
from statistics import NormalDist

import pytest
import xlwt

from benchmarks import convert
from tests.known_cases import known_cases, load_case
from tests.solver_core.judge.solving import solved

HEADERS = ["Stage Name", "stageCost", "stageTime", "stdDev stageTime", "avgDemand"]
HEADERS += ["stdDevDemand", "maxServiceTime", "serviceLevel"]
STAGES = [
    ["Retail_1", 1, 0, "", 10, 3, 0, 0.9],
    ["Retail_2", 2, 0, "", 20, 4, 0, 0.99],
    ["Part_1", 100, 4, 1.5, "", "", "", ""],
]
ARCS = [["sourceStage", "destinationStage"], ["Part_1", "Retail_1"], ["Part_1", "Retail_2"]]
PROJECT = """\
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     3       2    0
  3      1     5       2    1
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  R 2
    3    1
************************************************************************
"""


def workbook(folder, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for place, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(place, column, cell)
    book.save(folder / "chains.xls")
    return str(folder / "chains.xls")


def case(folder, name):
    return json.loads((folder / "cases" / f"{name}.json").read_text())


def test_a_chain_has_cumulative_costs_and_pooled_safety_factors(tmp_path):
    file = workbook(tmp_path, {"04_SD": [HEADERS, *STAGES], "04_LL": ARCS})
    convert.main([str(tmp_path), "--willems", file])
    first, second, part = case(tmp_path, "willems/chain-04")["materials"]
    low, high = (NormalDist().inv_cdf(level) for level in (0.9, 0.99))
    assert [row["unit_cost"] for row in (first, second, part)] == [101, 102, 100]
    assert (first["external_demand"], part["lead_time_std"]) == ({"mean": 10, "std": 3}, 1.5)
    assert first["safety_factor"] == pytest.approx(low)
    assert part["safety_factor"] == pytest.approx(math.hypot(3 * low, 4 * high) / 5)
    for name in (
        "composed/chain-04-activities-30",
        "composed-types/chain-04-activities-30-types-3",
    ):
        plan = solved(case(tmp_path, name), gap=1e-4, baseline=False)
        assert (plan.status, len(plan.activities)) == ("optimal", 30)
        assert all(row.demand_mean > 0 for row in plan.materials)


@pytest.mark.parametrize(("name", "folder"), [("j301_1", "psplib"), ("j1201_1", "psplib-120")])
def test_a_project_costs_its_makespan(tmp_path, name, folder):
    (tmp_path / f"{name}.sm").write_text(PROJECT)
    convert.main([str(tmp_path), "--psplib", str(tmp_path / f"{name}.sm")])
    instance = case(tmp_path, f"{folder}/{name}")
    assert instance["activities"][3]["predecessors"] == [{"activity": "2"}, {"activity": "3"}]
    assert solved(instance).cost.total == 8


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"Sheet1": ARCS}, "no sheet with a name like 01_SD"),
        ({"01_SD": [HEADERS[:1], ["Part_1"]], "01_LL": ARCS[:1]}, "lacks the column"),
    ],
)
def test_another_workbook_is_refused_with_what_it_lacks(tmp_path, capsys, sheets, message):
    with pytest.raises(SystemExit):
        convert.main([str(tmp_path), "--willems", workbook(tmp_path, sheets)])
    assert message in capsys.readouterr().err


def as_published(materials):
    """A known chain, turned back into the rows of its two sheets."""
    values = {row["id"]: row["unit_cost"] for row in materials}
    stages, arcs = [], []
    for row in materials:
        parts = [line["material"] for line in row.get("inputs", [])]
        arcs += [dict(zip(ARCS[0], [part, row["id"]], strict=True)) for part in parts]
        cells = [row["id"], row["unit_cost"] - sum(values[part] for part in parts)]
        cells += [row["lead_time"], row.get("lead_time_std", ""), "", "", "", ""]
        if demand := row.get("external_demand"):
            level = NormalDist().cdf(row["safety_factor"]) if "safety_factor" in row else 0.95
            cells[4:] = demand["mean"], demand["std"], row["max_service_time"], level
        stages.append(dict(zip(HEADERS, cells, strict=True)))
    return stages, arcs


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("willems"))
def test_a_converted_chain_gives_its_known_total(folder, name, expected):
    chain = convert.willems_chain(*as_published(load_case(folder, name)["materials"]))
    plan = solved(chain, gap=1e-6, baseline=False)
    assert expected["lower_bound"] * (1 - 1e-5) <= plan.cost.total <= expected["total"] * (1 + 1e-5)
