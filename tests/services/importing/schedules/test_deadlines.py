import pytest

import pdsc
from tests.services.importing.saved_files import csv
from tests.services.importing.schedules.schedule_facts import after, at, dated, limit, task

FRAME = dated(1, 1, 5, 5)


def walls(kind, moment):
    return dated(2, 8, 12, 5, after(1), **limit(kind, moment))


@pytest.mark.parametrize(
    ("kind", "moment", "deadline"),
    [
        ("DEADLINE", at(16, 17), 12),
        ("DEADLINE", at(16, 12), 11),
        ("FINISH_NO_LATER_THAN", at(12, 17), 10),
        ("MUST_FINISH_ON", at(12, 17), 10),
        ("START_NO_LATER_THAN", at(10), 12),
        ("MUST_START_ON", at(8), 10),
    ],
)
def test_a_latest_date_is_a_deadline(convert, kind, moment, deadline):
    instance, _ = convert(FRAME, walls(kind, moment))
    assert [activity.deadline for activity in instance.activities] == [None, deadline]


def test_a_summarys_deadline_binds_all_under_it(convert):
    summary = task(9, role="summary", **limit("DEADLINE", at(12, 17)))
    instance, _ = convert(summary, task(1, parent=9), task(2, parent=9), task(3))
    assert [activity.deadline for activity in instance.activities] == [10, 10, None]


def test_a_deadline_makes_the_plan_stock_what_would_come_late(convert):
    tables = [
        csv("materials", "ID,Lead time,Holding cost\nglass,20,1"),
        csv("needs", "Activity,Material\n2,glass"),
    ]
    instance, _ = convert(FRAME, walls("DEADLINE", at(12, 17)), tables=tables)
    plan = pdsc.solve(instance)
    assert (plan.schedules[0].finish, plan.materials[0].service_time) == (10, 5)


def test_a_deadline_that_the_file_misses_is_moved_and_told(convert):
    instance, told = convert(FRAME, walls("DEADLINE", at(10, 17)))
    assert instance.activities[1].deadline == 10
    assert "task 2: the file itself misses these deadlines" in told


@pytest.mark.parametrize(("shortest", "deadline"), [(3, 8), (4, 10)])
def test_a_missed_deadline_stays_if_crashing_can_meet_it(convert, shortest, deadline):
    crash = csv("activities", f"ID,Min duration,Crash cost\n1,{shortest},10")
    instance, _ = convert(FRAME, walls("DEADLINE", at(10, 17)), tables=[crash])
    assert instance.activities[1].deadline == deadline


def test_rounding_does_not_make_a_met_deadline_impossible(convert):
    last = task(2, 10.5, after(1), **limit("DEADLINE", at(29, 17)))
    instance, told = convert(task(1, 10.5), last, tables=[csv("settings", "Time unit,workday")])
    assert instance.activities[1].deadline == 22
    assert "converted times miss these deadlines" in told
