from datetime import date

import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.instance import WEEKDAYS, Instance
from services.dates import Timeline

MONDAY = date(2027, 3, 1)
TUESDAY_OFF = {"holidays": ["2027-03-02"]}


def timeline(unit, calendar=None, confirmed=MONDAY):
    return Timeline(Instance(time_unit=unit, calendar=calendar), confirmed)


@pytest.mark.parametrize(
    ("unit", "calendar", "period", "finish", "start"),
    [
        ("workday", None, 0, "03-01 08:00", "03-01 08:00"),
        ("workday", None, 5, "03-05 16:00", "03-08 08:00"),
        ("workday", TUESDAY_OFF, 1, "03-01 16:00", "03-03 08:00"),
        ("workday", {"workdays": WEEKDAYS[:6]}, 6, "03-06 16:00", "03-08 08:00"),
        ("day", None, 6, "03-06 16:00", "03-07 08:00"),
        ("day", TUESDAY_OFF, 1, "03-01 16:00", "03-02 08:00"),
        ("day", TUESDAY_OFF | {"workdays": WEEKDAYS}, 1, "03-01 16:00", "03-03 08:00"),
        ("hour", None, 11, "03-02 11:00", "03-02 11:00"),
        ("hour", {"hours_per_day": 7.5}, 15, "03-02 15:30", "03-03 08:00"),
        ("hour", {"hours_per_day": 24}, 120, "03-06 00:00", "03-08 00:00"),
        ("week", TUESDAY_OFF, 2, "03-12 16:00", "03-15 08:00"),
        ("month", None, 2, "04-30 16:00", "05-03 08:00"),
    ],
)
def test_a_period_ends_with_its_work_and_the_next_starts_with_its_own(
    unit, calendar, period, finish, start
):
    periods = timeline(unit, calendar)
    moments = periods.finish(period), periods.start(period)
    assert [f"{moment:%m-%d %H:%M}" for moment in moments] == [finish, start]


def test_work_until_midnight_ends_on_the_day_before():
    assert timeline("hour", {"hours_per_day": 24}).last_day(120) == date(2027, 3, 5)


def test_a_project_confirmed_on_a_day_off_starts_on_the_next_workday():
    assert timeline("workday", confirmed=date(2027, 2, 27)).start(0).date() == MONDAY


def test_a_month_after_the_31st_is_that_months_last_day():
    assert timeline("month", confirmed=date(2027, 3, 31)).start(1).date() == date(2027, 4, 30)


@pytest.mark.parametrize("unit", ["hour", "day", "workday", "week", "month"])
def test_dates_past_the_last_year_are_refused(unit):
    with pytest.raises(InvalidInputError, match="past the year 9999"):
        timeline(unit, confirmed=date(9999, 12, 1)).start(1000)
