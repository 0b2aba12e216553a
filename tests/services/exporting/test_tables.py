import csv
import gc
import io
import subprocess
import sys
import zipfile

import pytest

from api_schemas.sweeps.points import read_sweep
from api_schemas.sweeps.summary import summarize
from pdsc import solve
from services.exporting import export_sweep
from services.exporting.csv_file import write_csv
from services.exporting.tables import Table
from services.exporting.workbook import write_workbook
from tests.services.exporting.samples import (
    csv_rows,
    exported,
    exported_sweep,
    made_up_rows,
    shed,
    shed_named,
    sheets,
)

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1+1", "\t=1+1", "\r=1", "a;=1+1", "{=1+1}"]


def one_cell(writer, cell):
    table = Table("Sheet", ["cell", "next"], [[cell, 1]])
    return b"".join(writer([table] if writer is write_workbook else table))


def test_the_materials_csv_has_what_an_mrp_system_loads():
    content = exported(shed(options={"method": "sequential"}), "csv")
    assert content.startswith(
        b"id,name,planned_lead_time,safety_stock,base_stock,review_period,time_unit,"
        b"replenishment_time,net_lead_time,demand_mean,demand_std,cost,critical,"
    )
    assert content.splitlines()[1].startswith(b"007,Steel,0,4,8,1,day,4,4,1,1,200,")


def test_the_suppliers_lead_time_stands_beside_the_planned_one():
    sources = [{"id": "far", "lead_time": 9}, {"id": "near", "lead_time": 2, "extra_cost": 900}]
    steel = {"id": "007", "sources": sources, "holding_cost": 50, "max_service_time": 3}
    (row,) = csv_rows(exported(shed(materials=[steel]), "csv"))
    assert (row["planned_lead_time"], row["lead_time"]) == ("3", "9")
    assert row["instruction"] == "Call it off 3 days before it is needed. Keep its lead time at 9."


def test_the_table_chooses_activities_schedules_or_changes():
    frame, _ = csv_rows(exported(shed(), "csv", "activities"))
    assert (frame["duration"], frame["crashed_by"], frame["mode"]) == ("6", "4", "")
    frame, fence = csv_rows(exported(shed(), "csv", "schedules"))
    assert (frame["start"], frame["waits_for"], frame["on_critical_path"]) == ("4", "007", "true")
    assert (fence["slack"], fence["on_critical_path"]) == ("8", "false")
    changes = [list(row.values())[:5] for row in csv_rows(exported(shed(), "csv", "changes"))]
    assert ["activity", "frame", "duration", "10", "6"] in changes


def test_without_materials_the_csv_is_of_the_activities():
    rows = csv_rows(exported(shed(materials=[], activities=[{"id": "a", "duration": 3}]), "csv"))
    assert [(row["id"], row["duration"]) for row in rows] == [("a", "3")]


def test_an_infeasible_plan_gives_a_bare_header_and_a_sheet_of_conflicts():
    document = shed(project_types=[{"id": "shed", "rate": 1, "deadline": 3}])
    assert exported(document, "csv").count(b"\n") == 1
    book = sheets(exported(document, "xlsx"))
    assert ["status", "infeasible"] in book["Summary"]
    assert "deadline" in book["Conflicts"][1][1]


def test_the_workbook_has_every_table_with_numbers_as_numbers():
    book = sheets(exported(shed_named("Shed"), "xlsx"))
    tables = {"Changes", "Costs", "Materials", "Activities", "Projects", "Schedules", "Resources"}
    assert tables < set(book)
    assert ["annual_saving", 180 * 365] in book["Summary"]
    assert ["total", 20, 200, 180] in book["Costs"]
    assert book["Materials"][1][:4] == ["007", "Shed", 4, 0]


@pytest.mark.parametrize(
    ("number", "written"),
    [(3.0, "3"), (-0.0, "0"), (-2.5, "-2.5"), (1e-7, "0.0000001"), (1e17, "1" + "0" * 17)],
)
def test_csv_numbers_are_plain_decimals(number, written):
    assert csv_rows(one_cell(write_csv, number))[0]["cell"] == written


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("text", FORMULAS)
def test_no_csv_cell_starts_a_formula_whatever_the_separator(text, separator):
    lines = io.StringIO(one_cell(write_csv, text).decode(), newline="")
    cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
    assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


@pytest.mark.parametrize("text", ["-12", "A-1", 'a "b", c', "two\nlines", "鋼", "007"])
def test_harmless_text_reaches_the_csv_unchanged(text):
    assert csv_rows(one_cell(write_csv, text))[0]["cell"] == text


@pytest.mark.parametrize("text", [*FORMULAS, "mailto:a", "<r><f>1+1</f></r>", "007", "a\x01b"])
def test_workbook_text_stays_text(text):
    content = one_cell(write_workbook, text)
    assert sheets(content)["Sheet"][1][0].strip() == text.strip()
    xml = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in xml
    assert b"hyperlink" not in xml


def test_a_sweep_has_a_row_for_every_point_with_or_without_a_plan():
    axis = {"path": "project_types/shed/deadline", "values": [10, 3, -1]}
    sweep = {"instance": shed(), "scenarios": [{"name": "=now"}], "axes": [axis]}
    rows = csv_rows(exported_sweep(sweep, "csv"))
    columns = ("scenario", axis["path"], "status", "total", "finish/shed")
    assert [[row[name] for name in columns] for row in rows] == [
        ["'=now", "10", "optimal", "20", "10"],
        ["'=now", "3", "infeasible", "", ""],
        ["'=now", "-1", "invalid", "", ""],
    ]
    assert "deadline" in rows[2]["error"]
    book = sheets(exported_sweep(sweep, "xlsx"))
    assert [row[1:4] for row in book["Points"][1:3]] == [
        ["=now", 10, "optimal"],
        ["=now", 3, "infeasible"],
    ]
    assert ["cheapest_total", 20] in book["Summary"]


def test_axes_on_one_path_get_distinct_columns():
    axis = {"path": "materials/007/lead_time", "op": "add", "values": [1]}
    (row,) = csv_rows(exported_sweep({"instance": shed(), "axes": [axis, axis]}, "csv"))
    assert len([name for name in row if name.startswith(axis["path"])]) == 2


@pytest.mark.parametrize("fmt", ["csv", "xlsx"])
def test_a_sweeps_rows_are_not_kept(fmt):
    axis = {"path": "project_types/shed/due", "range": {"start": 1, "stop": 3000}}
    sweep = read_sweep({"instance": shed(), "axes": [axis]})
    head = sweep.head(summarize(sweep.axes, []))

    blocks = {}

    def rows():
        for row in made_up_rows(sweep):
            if row.index in (500, 2500):
                gc.collect()
                blocks[row.index] = sys.getallocatedblocks()
            yield row

    assert sum(map(len, export_sweep(head, rows(), sweep.base.instance, fmt))) > 100_000
    # Keeping anything of a row takes at least a block; the CSV buffer alone may hold 1,000 rows.
    assert blocks[2500] - blocks[500] < 1500


def test_exports_load_no_solver_and_no_charts_until_a_report_is_asked_for():
    script = """
import sys, services.exporting
assert "matplotlib" not in sys.modules
from services.report import plan_report, sweep_report
assert not {"numba", "solver_core", "matplotlib.pyplot"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_plans_simulation_is_a_csv_table_and_stands_in_its_workbook():
    steel = shed()["materials"][0] | {"current_base_stock": 3}
    document = shed(materials=[steel], options={"simulated_projects": 300})
    plan = solve(document)
    rows = csv_rows(exported(document, "csv", "simulation"))
    assert [row["plan"] for row in rows] == ["planned", "sequential", "current"]
    assert float(rows[0]["on_time"]) == plan.simulation.project_types[0].on_time
    assert float(rows[2]["total"]) == plan.current.simulation.cost.total
    book = sheets(exported(document, "xlsx"))
    assert ["simulated_total_error", pytest.approx(plan.simulation.cost.error)] in book["Summary"]
    assert {"Orders", "Simulated projects", "Simulated materials", "Edit materials"} < set(book)


def test_an_instance_that_does_not_fit_in_cells_does_not_cost_the_results():
    book = sheets(exported(shed(metadata={"x": "y" * 40_000}), "xlsx"))
    assert "Edit settings" not in book
    assert "instance_left_out" in [row[0] for row in book["Warnings"]]
