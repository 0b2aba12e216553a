"""Through MPXJ, on files of our own making."""

import sys

import pytest

from services.importing.reading import import_files
from tests.services.importing.saved_files import csv, instance_of, links_of, only_fault, xlsx
from tests.services.importing.schedules.schedule_files import (
    GANTT_PROJECT,
    assignment,
    calendar,
    link,
    p6_xml,
    project_xml,
    resource,
    task,
    xer,
)


def test_without_the_extra_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "mpxj", None)
    assert "pip install '.[schedules]'" in only_fault(project_xml(task(1, 1))).detail


@pytest.mark.java
def test_without_java_the_message_says_what_to_install(monkeypatch, tmp_path):
    (tmp_path / "lib" / "server").mkdir(parents=True)
    (tmp_path / "lib" / "server" / "libjvm.so").write_bytes(b"")
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    assert "Install a Java runtime" in only_fault(project_xml(task(1, 1))).detail


@pytest.mark.java
def test_durations_and_lags_of_any_unit_become_workdays():
    instance = instance_of(
        project_xml(
            task(1, 2, "w"),
            task(2, 16, "h", link(1, "SS", 55, "ed")),
            task(3, 7, "ed", link(1, "FS", 5)),
            task(4, 0, "d", link(1, "FF", -1, "w"), link(1, "SS", 50, "%"), Milestone=1),
        )
    )
    assert instance.time_unit == "workday"
    assert [activity.duration for activity in instance.activities] == [10, 2, 5, 0]
    assert [links_of(activity) for activity in instance.activities[1:]] == [
        [("1", "SS", 40)],
        [("1", "FS", 5)],
        [("1", "FF", -5), ("1", "SS", 5)],
    ]


@pytest.mark.java
def test_dates_and_other_calendars_are_measured_on_the_main_calendar():
    hours = [("08:00:00.000", "16:00:00.000")]
    calendars = calendar(1, hours=hours, holiday="2024-01-03") + calendar(2, days=7, hours=hours)
    instance = instance_of(
        project_xml(
            task(1, 1, ConstraintType=4, ConstraintDate="2024-01-08T08:00:00"),
            task(2, 1),
            task(3, 14, CalendarUID=2),
            calendars=calendars,
        )
    )
    assert instance.activities[0].earliest_start == 4
    assert instance.activities[2].duration == 10
    assert instance.calendar.holidays == ["2024-01-03"]


@pytest.mark.java
def test_summaries_blank_rows_and_inactive_tasks_are_not_activities():
    instance = instance_of(
        project_xml(
            task(1, Summary=1),
            task(2, 3, level=2),
            "<Task><UID>3</UID><ID>3</ID><IsNull>1</IsNull></Task>",
            task(4, 5, level=2),
            task(5, 1, "d", link(1)),
            task(6, 9, Active=0),
        )
    )
    assert [activity.id for activity in instance.activities] == ["2", "4", "5"]
    assert links_of(instance.activities[2]) == [("2", "FS", 0), ("4", "FS", 0)]


@pytest.mark.java
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
def test_an_xer_is_read_by_its_own_calendar_and_code_page(encoding):
    result = import_files([xer(encoding), csv("settings", "Time unit,workday")])
    assert [(a.id, a.name, a.duration, links_of(a)) for a in result.instance.activities] == [
        ("A10", "Фундамент", 4, []),
        ("A20", "Стены", 3, [("A10", "SS", 5)]),
        ("A30", "Сдача", 0, [("A20", "FS", 0)]),
    ]
    told = " ".join(warning.detail for warning in result.warnings)
    assert "not 'SHED'" in told
    assert "task A40: level-of-effort" in told
    assert "task A20: links from other projects" in told


@pytest.mark.java
def test_a_setting_picks_the_project():
    instance = instance_of(xer(), csv("settings", "Schedule project,shed"))
    assert [activity.id for activity in instance.activities] == ["B10"]


@pytest.mark.java
def test_an_xer_that_went_through_an_editor_is_read():
    name, content = xer()
    assert len(instance_of((name, content.replace(b"\r\n", b"  \n"))).activities) == 3


@pytest.mark.java
def test_p6_xml_is_read():
    first, second = instance_of(p6_xml()).activities
    assert (first.duration, second.duration, links_of(second)) == (2, 3, [("A1", "FS", 5)])


@pytest.mark.java
def test_a_workbook_adds_to_a_schedule_by_id_or_name():
    workbook = xlsx(
        {
            "Types": [["ID", "Rate"], ["house", "26/year"]],
            "Items": [["Item", "Lead time (days)", "Holding cost"], ["steel", 21, 2]],
            "Needs": [["Task", "Item", "Qty"], ["Task 2", "steel", 3]],
            "Crashing": [["Task", "Min duration", "Crash cost"], [1, 2, 500]],
        }
    )
    instance = instance_of(workbook, project_xml(task(1, 4), task(2, 1, "d", link(1))))
    first, second = instance.activities
    assert (first.duration, first.min_duration, first.crash_cost) == (4, 2, 500)
    assert second.materials[0].quantity == 3
    assert instance.materials[0].lead_time == 15
    assert instance.project_types[0].rate == 0.1


@pytest.mark.java
def test_a_schedule_cut_short_is_refused():
    name, content = project_xml(task(1, 4))
    assert "damaged" in only_fault((name, content[:-40])).detail


def test_an_xer_cut_short_is_refused_even_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "mpxj", None)
    name, content = xer()
    assert "cut short" in only_fault((name, content[: content.index(b"%T\tTASKPRED")])).detail


@pytest.mark.java
def test_projects_crews_materials_and_deadlines_are_read():
    schedule = project_xml(
        task(1, 5, Deadline="2024-01-10T17:00:00"),
        Resources=resource(1, "Masons", Type=1, MaxUnits=3)
        + resource(2, "Brick", Type=0, StandardRate=0.5),
        Assignments=assignment(1, 1, 2, 80) + assignment(1, 2, 900, 900),
    )
    tables = csv("materials", "ID,Lead time\nBrick,4"), csv("settings", "Holding rate,20%")
    instance = instance_of(schedule, *tables)
    (activity,) = instance.activities
    assert (activity.deadline, activity.resources[0].amount) == (8, 2)
    assert (activity.materials[0].quantity, instance.materials[0].unit_cost) == (900, 0.5)
    assert (instance.resources[0].id, instance.resources[0].capacity) == ("Masons", 3)


@pytest.mark.java
def test_primaveras_crews_and_materials_are_read():
    tables = {
        "RSRC rsrc_id rsrc_short_name rsrc_name rsrc_type": [
            (1, "MAS", "Masons", "RT_Labor"),
            (2, "BRK", "Brick", "RT_Mat"),
        ],
        "RSRCRATE rsrc_rate_id rsrc_id max_qty_per_hr cost_per_qty start_date": [
            (1, 1, 3, 40, "2020-01-01 00:00"),
            (2, 2, 0, 0.5, "2020-01-01 00:00"),
        ],
        "TASKRSRC taskrsrc_id task_id proj_id rsrc_id target_qty remain_qty target_qty_per_hr "
        "remain_qty_per_hr": [(1, 11, 1, 1, 80, 80, 2, 2), (2, 11, 1, 2, 900, 900, 22.5, 22.5)],
    }
    result = import_files([xer(**tables)])
    (crew,), (brick,) = result.instance.resources, result.incomplete_materials
    assert (crew.id, crew.name, crew.capacity) == ("MAS", "Masons", 3)
    assert result.instance.activities[0].resources[0].amount == 2
    assert (brick.id, brick.unit_cost, brick.needs[0].quantity) == ("BRK", 0.5, 900)


@pytest.mark.java
def test_a_ganttproject_file_is_read_as_ganttproject_shows_it():
    instance = instance_of(GANTT_PROJECT)
    assert [(a.name, a.duration, a.earliest_start, links_of(a)) for a in instance.activities] == [
        ("Slab", 3, 0, []),
        ("Walls", 3, 0, [("2", "FS", 1)]),
        ("Handover", 0, 9, [("3", "FS", 0)]),
    ]
    assert instance.calendar.holidays[:2] == ["2024-01-03", "2025-01-03"]
    assert (instance.resources[0].capacity, instance.activities[1].resources[0].amount) == (1, 0.5)


@pytest.mark.java
def test_a_projectlibre_file_is_read_by_the_xml_in_it():
    _, xml = project_xml(task(1, 4))
    content = b"\xac\xed\x00\x05t\x00@@@@@@@@@@ProjectLibreSeparator_MSXML@@@@@@@@@@" + xml
    assert instance_of(("house.pod", content)).activities[0].duration == 4


def test_a_projectlibre_file_without_xml_gets_advice():
    assert "ProjectLibre 1.5.5 or later" in only_fault(("a.pod", b"\xac\xed\x00\x05t")).detail


def test_a_ganttproject_file_cut_short_is_refused():
    name, content = GANTT_PROJECT
    assert "cut short" in only_fault((name, content[:-40])).detail
