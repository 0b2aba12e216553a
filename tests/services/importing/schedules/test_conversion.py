"""From what MPXJ finds to activities. These need no Java."""

from datetime import datetime

import pytest

from api_schemas.faults import InvalidInputError
from services.importing import reading as importing
from services.importing.schedules.calendars import OFFICE_HOURS
from services.importing.schedules.model import Calendar, Project, ScheduleFile
from tests.services.importing.saved_files import csv, links_of


def at(day, hour=8):
    """In January 2024, which begins on a Monday."""
    return datetime.fromisoformat(f"2024-01-{day:02}T{hour:02}:00")


def task(key, days=1, *relations, **fields):
    usual = {"key": key, "id": str(key), "row": key, "name": f"Task {key}", "calendar": 1}
    return usual | {"duration": {"minutes": days * 480}, "relations": relations} | fields


def after(key, kind="FS", **lag):
    return {"predecessor": key, "type": kind, "lag": lag, "calendar": 1}


@pytest.fixture
def convert(monkeypatch):
    def run(*tasks, tables=(), calendar=OFFICE_HOURS, **fields):
        project = Project(start=at(1), calendars={1: calendar}, tasks=tasks, **fields)
        monkeypatch.setattr(importing, "read_schedule", lambda *_: ScheduleFile("a.xer", [project]))
        result = importing.import_files([("a.xer", b"ERMHDR"), *tables])
        return result.instance, " ".join(warning.detail for warning in result.warnings)

    return run


def test_an_elapsed_lag_counts_the_workdays_it_covers(convert):
    lag = after(1, minutes=55 * 1440, elapsed=True)
    instance, told = convert(task(1, start=at(1), finish=at(1, 17)), task(2, 1, lag))
    assert links_of(instance.activities[1]) == [("1", "FS", 39)]
    assert "task 2: lags in elapsed time" in told


def test_fractions_are_rounded_up_and_their_effect_on_the_finish_is_stated(convert):
    instance, told = convert(task(1, 0.5), task(2, 1.25, after(1)))
    assert [activity.duration for activity in instance.activities] == [1, 2]
    assert "from 1.75 to 3 workdays, by 1.25" in told


def test_a_link_between_summaries_joins_the_last_of_one_to_the_first_of_the_other(convert):
    instance, _ = convert(
        task(1, role="summary"),
        task(2, parent=1),
        task(3, 1, after(2), parent=1),
        task(4, parent=1),
        task(5, 1, after(1, minutes=480), role="summary"),
        task(6, role="summary", parent=5),
        task(7, parent=6),
        task(8, 1, after(7), parent=6),
    )
    first, second = instance.activities[-2:]
    assert links_of(first) == [("3", "FS", 1), ("4", "FS", 1)]
    assert links_of(second) == [("7", "FS", 0)]


def test_a_link_from_a_summarys_start_goes_from_its_first_activity(convert):
    instance, told = convert(
        task(1, role="summary"),
        task(2, parent=1, start=at(3)),
        task(3, parent=1, start=at(1)),
        task(4, 1, after(1, "SS")),
    )
    assert links_of(instance.activities[-1]) == [("3", "SS", 0)]
    assert "task 1: a link from this summary's start" in told


@pytest.mark.parametrize(
    ("kind", "start", "words"),
    [
        ("START_NO_EARLIER_THAN", 7, "became earliest starts"),
        ("FINISH_NO_EARLIER_THAN", 5, "became earliest starts"),
        ("MUST_START_ON", 7, "'must start on' is kept only as 'not earlier than'"),
        ("FINISH_NO_LATER_THAN", 0, "'finish no later than' is left out"),
        ("AS_LATE_AS_POSSIBLE", 0, "'as late as possible' is left out"),
    ],
)
def test_a_constraint_holds_a_task_back_or_is_told(convert, kind, start, words):
    instance, told = convert(task(1, 2, constraints=[{"type": kind, "date": at(10)}]))
    assert instance.activities[0].earliest_start == start
    assert words in told


def test_a_summarys_constraint_holds_back_all_under_it(convert):
    held = [{"type": "START_NO_EARLIER_THAN", "date": at(8)}]
    instance, _ = convert(task(1, role="summary", constraints=held), task(2, parent=1))
    assert instance.activities[0].earliest_start == 5


def test_a_manual_task_is_held_only_where_its_links_do_not_hold_it(convert):
    instance, _ = convert(
        task(1, manual=True, start=at(3)),
        task(2, 1, after(1), manual=True, start=at(4)),
        task(3, 1, after(2), manual=True, start=at(8)),
    )
    assert [activity.earliest_start for activity in instance.activities] == [2, 0, 5]


def test_dates_that_the_network_does_not_explain_are_told(convert):
    _, told = convert(task(1, start=at(8), finish=at(8, 17), levelled=True))
    assert "levelling delays are left out" in told
    assert (
        "its dates run to 6 workdays, but its durations, links and earliest starts give 1" in told
    )


@pytest.mark.parametrize(
    ("days", "unit", "lead_time"), [(5, "workday", 10), (6, "workday", 12), (7, "day", 14)]
)
def test_lead_times_in_days_follow_the_schedules_week(convert, days, unit, lead_time):
    week = Calendar(week=[[(480, 960)]] * days + [[]] * (7 - days))
    materials = csv("materials", "ID,Lead time (days),Holding cost\na,14,1")
    instance, _ = convert(task(1), calendar=week, tables=[materials])
    assert (instance.time_unit, instance.materials[0].lead_time) == (unit, lead_time)


def test_a_holding_rate_is_spread_over_the_workdays_that_the_calendar_has(convert):
    six_days = Calendar(week=[[(480, 960)]] * 6 + [[]])
    tables = [csv("settings", "Holding rate,10%"), csv("items", "ID,Lead time,Price\na,1,3120")]
    instance, told = convert(task(1), calendar=six_days, tables=tables)
    assert instance.annual_holding_rate * 3120 / 260 == pytest.approx(1)
    assert "312 workdays" in told


def test_lead_times_without_a_unit_beside_a_schedule_are_told(convert):
    _, told = convert(task(1), tables=[csv("materials", "ID,Lead time,Holding cost\na,14,1")])
    assert "no unit is given, so these are workdays" in told


def test_a_schedule_is_converted_to_the_time_unit_of_the_settings(convert):
    instance, told = convert(task(1, 10), tables=[csv("settings", "Time unit,week")])
    assert instance.activities[0].duration == 2
    assert "5 workdays = 1 week" in told


def test_modes_replace_a_tasks_duration(convert):
    modes = csv("modes", "Task,Duration,Cost\nTask 1,5,0\nTask 1,3,900")
    instance, told = convert(task(1, 5, cost=70), tables=[modes])
    assert [(mode.duration, mode.cost) for mode in instance.activities[0].modes] == [
        (5, 0),
        (3, 900),
    ]
    assert "modes replace the duration and cost" in told


def test_a_cycle_is_reported_at_a_task(convert):
    with pytest.raises(InvalidInputError, match=r"a\.xer, task \d: "):
        convert(task(1, 1, after(2)), task(2, 1, after(1)))


def test_a_length_of_centuries_is_refused(convert):
    with pytest.raises(InvalidInputError, match="centuries"):
        convert(task(1, duration={"minutes": 1e12, "elapsed": True}))
