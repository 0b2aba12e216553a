"""Schedules as their programs saved them, kept outside the project."""

import json
import re

import pytest

import pdsc
from services.importing.reading import import_files
from tests.known_cases import SHARED

FILES = SHARED / "files"
pytestmark = [pytest.mark.java, pytest.mark.skipif(not FILES.is_dir(), reason="no known files")]

# Workdays from each project's start to its last finish, counted on its calendar from its own dates.
FINISHES = {
    "mpp/mpxj-sample.mpp": 50,
    "mpp/mpxj-task-links-project2019-mpp14.mpp": 12,
    "mspdi/mpxj-mspdiduration.xml": 22,
    "mspdi/mpxj-mspdinulltasks.xml": 9.375,
    "mspdi/mpxj-mspdirelations.xml": 3,
    "mspdi/mpxj-sample.xml": 50,
    "mspdi/mpxj-task-links-project2019-mspdi.xml": 12,
    "mspdi/schependomlaan.xml": 187,
    "p6xml/aspose-PrimaveraProject.xml": 100.858,
    "p6xml/mpxj-PredecessorCalendar.xml": 209,
    "xer/airport.xer": 303,
    "xer/aspose-MultiprojectWithExternal.xer": 5,
    "xer/aspose-encoding1251.xer": 5,
    "xer/mpxj-PredecessorCalendar.xer": 3,
    "xer/mpxj-percent-complete-8.4.xer": 100,
}
PLACED_BY_DATE = "mspdi/schependomlaan.xml"
WITH_PLACED_TASKS = {PLACED_BY_DATE, "mpp/mpxj-sample.mpp", "mspdi/mpxj-sample.xml"}
BLANK_ROWS = {"mspdi/mpxj-mspdinulltasks.xml": 3, "mspdi/schependomlaan.xml": 36}


@pytest.mark.parametrize("name", FINISHES)
def test_it_imports_solves_and_finishes_when_the_file_does(name):
    result = import_files([(name, (FILES / name).read_bytes())])
    counts, activities = json.loads((FILES / "counts.json").read_text()), result.instance.activities
    assert counts.keys() == FINISHES.keys()
    assert len(activities) == counts[name]["tasks_not_summaries"] - BLANK_ROWS.get(name, 0)
    added = sum(len(activity.predecessors) for activity in activities) - counts[name]["links"]
    assert added > 0 if name in WITH_PLACED_TASKS else added == 0
    plan = pdsc.solve(result.instance)
    told = {warning.code: warning.detail for warning in result.warnings}
    stated = re.search(r"by ([\d.]+)\.$", told.get("finish_rounded", "by 0."))
    assert plan.status == "optimal"
    assert plan.schedules[0].finish == pytest.approx(FINISHES[name] + float(stated[1]))
    assert "finish_differs" not in told


def test_a_real_bar_chart_keeps_its_order_when_a_material_is_late():
    instance = import_files([(PLACED_BY_DATE, (FILES / PLACED_BY_DATE).read_bytes())]).instance
    instance.options.simulate = False
    before = pdsc.solve(instance).schedules[0].activities
    late = next(each for each in instance.activities if "wapening" in (each.name or "").lower())
    instance.materials = [pdsc.Material(id="bars", lead_time=60, holding_cost=1)]
    late.materials = [pdsc.Need(material="bars")]
    after = {each.id: each for each in pdsc.solve(instance).schedules[0].activities}
    finish = next(each.finish for each in before if each.id == late.id)
    later = [after[each.id].start for each in before if each.start >= finish]
    assert min(later) >= after[late.id].finish > 60
