import json
from datetime import date
from pathlib import Path

import pytest

import pdsc
from pdsc.examples import load_examples
from services.exporting.project_xml import write_project_xml
from tests.pdsc.samples import PAPER_TOTAL, paper
from tests.services.exporting.samples import shed, sheets


def test_validate_gives_the_size_and_the_warnings(cli, where):
    instance = paper()
    instance["materials"][0]["lead_time"] = 9.5

    run = cli("validate", instance, *where)

    assert run.exit_code == 0
    assert "is valid: 1 project type, 2 materials, 5 activities" in run.stdout
    assert "/materials/0/lead_time" in run.stderr


def test_an_instance_survives_the_trip_through_a_workbook(cli, where):
    assert cli("template", paper(), "-o", "paper.xlsx").exit_code == 0

    imported = json.loads(cli("import", "paper.xlsx", *where).stdout)

    assert pdsc.Instance(**imported) == pdsc.Instance(**paper())


def test_planners_files_are_solved_as_they_are(cli):
    cli("template", paper(), "-o", "paper.xlsx")

    plan = json.loads(cli("solve", "paper.xlsx", "--json").stdout)

    assert plan["cost"]["total"] == pytest.approx(PAPER_TOTAL)


def test_a_fault_in_a_file_is_named_by_its_row(cli, where):
    Path("materials.csv").write_text("Item;Lead time;Holding cost\nsteel;soon;4\n")

    run = cli("import", "materials.csv", "-o", "instance.json", *where)

    assert run.exit_code == 2
    assert "  materials.csv, row 2" in run.stderr
    assert not Path("instance.json").exists()


def test_the_default_template_is_never_written_over(cli):
    Path("template.xlsx").write_text("an afternoon's work")

    assert cli("template").exit_code == 2
    assert Path("template.xlsx").read_text() == "an afternoon's work"


def test_examples_are_listed_and_printed(cli):
    listing = cli("examples").stdout

    for name, example in load_examples().items():
        assert name in listing
        assert json.loads(cli("examples", name).stdout) == example
    assert cli("examples", "castle").exit_code == 2


@pytest.mark.java
def test_a_template_lists_a_schedules_materials_for_their_lead_times(cli):
    plan = pdsc.solve(shed())
    Path("shed.xml").write_bytes(write_project_xml(plan, pdsc.Instance(**shed()), date(2027, 3, 1)))

    assert cli("template", "shed.xml").exit_code == 0

    assert sheets(Path("template.xlsx").read_bytes())["Materials"][1][0] == "Steel"
