"""From what MPXJ finds to activities. These need no Java."""

from datetime import date

import pytest

from api_schemas.faults import InvalidInputError
from services.importing.schedules.calendars import OFFICE_HOURS
from services.importing.schedules.model import FileCalendar
from tests.services.importing.saved_files import csv, links_of
from tests.services.importing.schedules.schedule_facts import after, at, dated, limit, task, uses

EVERY_DAY = FileCalendar(week=[OFFICE_HOURS.week[0]] * 7)


@pytest.mark.parametrize("last_day", [1, 3, 5])
@pytest.mark.parametrize(
    ("kind", "days", "workdays"),
    [
        *[("FS", 2, 2), ("FS", 7, 5), ("FS", -7, -5)],
        # Six days from an evening cover four workdays at most; from Monday morning, five.
        *[("FS", 55, 39), ("SS", 55, 40), ("FS", -2, -1), ("SS", -2, 0)],
    ],
)
def test_an_elapsed_lag_holds_on_whatever_day_it_begins(convert, last_day, kind, days, workdays):
    lag = after(1, kind, minutes=days * 1440, elapsed=True)
    instance, told = convert(dated(1, 1, last_day, last_day), task(2, 1, lag))
    assert links_of(instance.activities[1]) == [("1", kind, workdays)]
    assert "task 2: lags in elapsed time" in told


def test_a_night_of_drying_takes_no_workday_but_may_take_working_hours(convert):
    tasks = dated(1, 1, 1, 1), task(2, 1, after(1, minutes=12 * 60, elapsed=True))
    in_days, _ = convert(*tasks)
    in_hours, _ = convert(*tasks, tables=[csv("settings", "Time unit,hour")])
    assert [each.activities[1].predecessors[0].lag for each in (in_days, in_hours)] == [0, 8]


@pytest.mark.parametrize(
    "curing", [{"duration": {"minutes": 2880, "elapsed": True}}, {"calendar": 2}]
)
def test_a_task_that_cures_over_a_weekend_keeps_its_length(convert, curing):
    cure = task(2, 2, after(1), start=at(6), finish=at(7, 17), **curing)
    instance, _ = convert(dated(1, 1, 5, 5), cure, task(3, 1, after(2)), calendars={2: EVERY_DAY})
    assert instance.activities[1].duration == 2


def test_fractions_are_rounded_up_and_their_effect_on_the_finish_is_stated(convert):
    settings = csv("settings", "Time unit,workday")
    instance, told = convert(task(1, 0.5), task(2, 1.25, after(1)), tables=[settings])
    assert [activity.duration for activity in instance.activities] == [1, 2]
    assert "from 1.75 to 3 workdays, by 1.25" in told


def test_a_schedule_that_days_would_distort_is_counted_in_hours(convert):
    instance, told = convert(task(1, 0.5), task(2, 1.25, after(1, minutes=60)))
    assert (instance.time_unit, [each.duration for each in instance.activities]) == (
        "hour",
        [4, 10],
    )
    assert links_of(instance.activities[1]) == [("1", "FS", 1)]
    assert "counted in working hours" in told


def test_short_tasks_that_share_a_crew_are_counted_in_hours(convert):
    short = [task(key, 0.25, **uses((1, 1))) for key in range(2, 18)]
    instance, _ = convert(task(1, 5), *short, resources={1: {"id": "fitter", "limit": 1}})
    assert instance.time_unit == "workday"  # undated, they all start at once: a crew of sixteen
    chained = [
        each | {"start": at(1 + n // 4, 8 + n % 4), "finish": at(1 + n // 4, 9 + n % 4)}
        for n, each in enumerate(short)
    ]
    instance, _ = convert(task(1, 5), *chained, resources={1: {"id": "fitter", "limit": 1}})
    assert instance.time_unit == "hour"


def test_one_half_day_in_a_long_schedule_leaves_it_in_workdays(convert):
    assert convert(task(1, 20), task(2, 0.5, after(1)))[0].time_unit == "workday"


def test_plain_numbers_in_tables_stay_workdays_when_the_schedule_brings_hours(convert):
    types = csv("project types", "ID,Rate,Due,Delay penalty\np,2,3,80")
    materials = csv("materials", "ID,Lead time,Holding cost\na,5,16\nb,1 wk,16")
    instance, _ = convert(task(1, 0.25), tables=[types, materials])
    (kind,) = instance.project_types
    assert (instance.time_unit, kind.rate, kind.due, kind.delay_penalty) == ("hour", 0.25, 24, 10)
    assert [(each.lead_time, each.holding_cost) for each in instance.materials] == [(40, 2)] * 2


def test_the_main_calendar_goes_into_the_instance(convert):
    long_day = [(420, 1020)]
    calendar = FileCalendar(
        week=[long_day] * 4 + [[], [], long_day],
        exceptions={date(2024, 1, 2): [], date(2024, 1, 5): [], date(2024, 1, 6): long_day},
    )
    instance, _ = convert(task(1, 1.25), calendar=calendar)
    assert instance.calendar.model_dump() == {
        "workdays": ["monday", "tuesday", "wednesday", "thursday", "sunday"],
        "holidays": ["2024-01-02"],
        "hours_per_day": 10,
    }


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
        ("MUST_START_ON", 7, "a latest start became a hard deadline"),
        ("FINISH_NO_LATER_THAN", 0, "became hard deadlines"),
        ("AS_LATE_AS_POSSIBLE", 0, "'as late as possible' is left out"),
    ],
)
def test_a_constraint_holds_a_task_back_or_is_told(convert, kind, start, words):
    instance, told = convert(task(1, 2, **limit(kind, at(10))))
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
    week = FileCalendar(week=[[(480, 960)]] * days + [[]] * (7 - days))
    materials = csv("materials", "ID,Lead time (days),Holding cost\na,14,1")
    instance, _ = convert(task(1), calendar=week, tables=[materials])
    assert (instance.time_unit, instance.materials[0].lead_time) == (unit, lead_time)


def test_a_holding_rate_is_spread_over_the_workdays_that_the_calendar_has(convert):
    six_days = FileCalendar(week=[[(480, 960)]] * 6 + [[]])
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
