from datetime import timedelta

import numpy as np
import pytest

import pdsc
from tests.services.history.records import FIRST, codes, left_out, table


def confirmed(days, **options):
    rows = [("house", FIRST + timedelta(int(day))) for day in days]
    return pdsc.estimate([table("Type,Confirmed", rows)], **options)


def test_three_every_monday_are_three_a_week_without_variance():
    (house,) = confirmed(np.repeat(np.arange(40) * 7, 3), time_unit="week").rates
    assert (house.rate, house.variance, house.rows, house.borrowed_from) == (3, 0, 120, None)


@pytest.mark.parametrize("batch", [1, 4])
def test_the_variance_shows_batches_but_not_weekends(batch):
    workdays = [day for day in range(7 * 300) if day % 7 < 5]
    counts = batch * np.random.default_rng(1).poisson(0.5, len(workdays))
    estimates = confirmed(np.repeat(workdays, counts), time_unit="workday")
    (house,) = estimates.rates
    assert abs(house.rate - batch / 2) < 3 * house.rate_error < batch / 10
    assert house.variance / house.rate == pytest.approx(batch, rel=0.2)
    assert codes(estimates) == []


def test_a_few_regular_dates_do_not_prove_a_small_variance():
    (house,) = confirmed([0, 7, 14]).rates
    assert (house.borrowed_from, house.variance) == (
        "poisson",
        pytest.approx(house.rate * 0.9, 0.01),
    )


def test_a_rate_that_has_changed_is_warned_of():
    assert codes(confirmed([*range(0, 100, 10), *range(100, 200)])) == ["rate_changed"]


def test_a_project_counts_once_and_a_rare_type_over_the_whole_time():
    rows = [(n, "house", FIRST + timedelta(7 * n)) for n in (0, 1, 1, 2, 3)] + [(9, "barn", FIRST)]
    estimates = pdsc.estimate([table("Order no,Type,Order date", rows)], time_unit="week")
    assert [each.rate for each in estimates.rates] == [1, 0.25]
    assert left_out(estimates) == {"its project is counted already": [4]}


def test_one_day_gives_no_rate():
    with pytest.raises(pdsc.InvalidInputError, match="two days"):
        confirmed([0, 0])
