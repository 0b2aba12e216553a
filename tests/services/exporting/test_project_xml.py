import json
import subprocess
import sys
from datetime import date
from pathlib import Path
from xml.etree import ElementTree

import pytest

import pdsc
from services.exporting.project_xml import write_project_xml
from tests.services.exporting.samples import MARKUP
from tests.services.importing.saved_files import csv, instance_of, links_of

FRIDAY = date(2027, 2, 26)


def house(unit="workday", **fields):
    def after(key, kind="FS", lag=0):
        return [{"activity": key, "type": kind, "lag": lag}]

    crane = [{"resource": "crane"}]
    return pdsc.Instance(
        time_unit=unit,
        calendar={"holidays": ["2027-03-02", "2027-03-15"], "hours_per_day": 7.5},
        project_types=[{"id": "house", "rate": 0.1}, {"id": "shell", "rate": 0.1}],
        resources=[{"id": "crane", "capacity": 1}],
        materials=[{"id": "glass", "lead_time": 14, "holding_cost": 1}],
        activities=[
            {"id": "slab", "duration": 4},
            {"id": "poured", "duration": 0, "predecessors": after("slab")},
            {
                "id": "walls",
                "duration": 5,
                "predecessors": after("poured", lag=2),
                "resources": crane,
            },
            {
                "id": "stairs",
                "duration": 2,
                "predecessors": after("walls", "SS", 1),
                "resources": crane,
            },
            {
                "id": "wires",
                "duration": 3,
                "predecessors": after("walls", "FF", -1),
                "deadline": 30,
            },
            {
                "id": "glaze",
                "duration": 3,
                "predecessors": after("walls") + after("walls", "SS", 1),
                "materials": [{"material": "glass", "quantity": 2.5}],
                "project_types": ["house"],
            },
            {"id": "permit", "duration": 0, "earliest_start": 10},
        ],
        options={"simulate": False, "baseline": False},
        **fields,
    )


def tasks_of(content):
    tasks = ElementTree.fromstring(content).findall("{*}Tasks/{*}Task")
    return {task.findtext("{*}ExtendedAttribute/{*}Value"): task for task in tasks}


def test_a_task_that_waits_for_more_than_its_links_is_held_to_its_date():
    tasks = tasks_of(write_project_xml(pdsc.solve(house()), house(), FRIDAY))
    held = {key: task.findtext("{*}ConstraintDate") for key, task in tasks.items()}
    assert {key for key in held if held[key]} == {"stairs", "glaze", "permit"}
    assert held["glaze"] == "2027-03-22T08:00:00"
    assert tasks["glaze"].findtext("{*}Notes") == "Order 2.5 of glass on 2027-02-26."


def test_a_type_is_picked_by_its_id_and_keeps_what_it_skips_as_a_milestone():
    glaze = tasks_of(write_project_xml(pdsc.solve(house()), house(), FRIDAY, "shell"))["glaze"]
    assert (glaze.findtext("{*}Name"), glaze.findtext("{*}Milestone")) == ("glaze (not done)", "1")


def test_any_name_stays_text():
    instance = house(name=MARKUP + "\x07")
    project = ElementTree.fromstring(write_project_xml(pdsc.solve(instance), instance, FRIDAY))
    assert project.findtext("{*}Title") == f"{MARKUP} : house"


@pytest.mark.java
def test_mpxj_reads_the_plans_dates_and_keeps_them_when_it_schedules_anew(tmp_path):
    expected = []
    for unit in "hour", "day", "workday", "week", "month":
        plan = pdsc.solve(house(unit))
        for schedule in pdsc.with_dates(plan, house(unit), FRIDAY).schedules:
            content = write_project_xml(plan, house(unit), FRIDAY, schedule.project_type)
            (tmp_path / f"{len(expected)}.xml").write_bytes(content)
            expected.append(
                {a.id: [str(a.start_date), str(a.finish_date)] for a in schedule.activities}
            )
    command = [
        sys.executable,
        Path(__file__).with_name("recalculate.py"),
        *sorted(tmp_path.iterdir()),
    ]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    found = [json.loads(line) for line in printed.splitlines() if line.startswith("[{")]
    for days, (read, recalculated) in zip(expected, found, strict=True):
        assert {key: [moment[:10] for moment in ends] for key, ends in read.items()} == days
        assert recalculated == read


@pytest.mark.java
def test_it_imports_again_with_its_calendar_links_crews_and_needs():
    content = write_project_xml(pdsc.solve(house()), house(), FRIDAY)
    glass = csv("materials", "ID,Lead time,Holding cost\nglass,14,1")
    again = instance_of(("plan.xml", content), glass, csv("settings", "Keep task order,no"))
    _, _, walls, _, wires, glaze, _ = again.activities
    assert again.calendar == house().calendar
    assert (links_of(walls), links_of(wires)) == ([("2", "FS", 2)], [("3", "FF", -1)])
    assert (walls.resources[0].amount, glaze.materials[0].quantity, wires.deadline) == (1, 2.5, 30)
