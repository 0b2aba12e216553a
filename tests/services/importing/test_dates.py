from datetime import date

import pytest

from services.importing.dates import readings_of


@pytest.mark.parametrize(
    "text",
    [
        *("2027-03-01", "2027-03-01 23:10:00", "2027-03-01T08:00:00Z", "2027/3/1", "20270301"),
        *("1-Mar-27", "1 March 2027", "March 1st, 2027", "Mon, 01 Mar 2027 8:00 AM", "01MAR2027"),
        *("1.3.2027", "01.03.27 14:00", "46447", "46447.5"),
    ],
)
def test_a_date_is_read_however_it_is_written(text):
    assert set(readings_of(text).values()) == {date(2027, 3, 1)}


@pytest.mark.parametrize(
    "text", ["Not captured", "12", "March 2027", "2027-02-30", "9999-12-31", "1900-01-01", "1 x 2"]
)
def test_no_day_is_made_up(text):
    assert readings_of(text) == {}


def test_slashes_leave_the_order_open():
    assert readings_of("Mon 3/1/27") == {"dmy": date(2027, 1, 3), "mdy": date(2027, 3, 1)}
