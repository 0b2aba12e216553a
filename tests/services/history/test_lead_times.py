import random
from statistics import fmean, stdev

import pytest

import pdsc
from tests.known_cases import SHARED
from tests.services.history.records import codes, left_out, purchases, table

TEN = [14, 21, 28, 35, 21, 21, 14, 28, 42, 21]
DELIVERIES = SHARED / "history" / "scms-deliveries.csv"


def by_item(*samples, **options):
    estimates = pdsc.estimate([purchases(*samples)], **options)
    return {each.item: each for each in estimates.lead_times}


@pytest.mark.parametrize(("unit", "per_day"), [("day", 1), ("workday", 5 / 7), ("week", 1 / 7)])
def test_enough_rows_give_their_own_mean_and_deviation(unit, per_day):
    beam = by_item(("beam", "Mill", TEN), ("nut", "Mill", [2, 3]), time_unit=unit)["beam"]
    figures = [fmean(TEN), stdev(TEN), stdev(TEN) / 10**0.5]
    found = [beam.lead_time, beam.lead_time_std, beam.lead_time_error]
    assert found == pytest.approx([figure * per_day for figure in figures], rel=1e-3)
    assert (beam.rows, beam.borrowed_from) == (10, None)


def test_a_single_row_leans_on_its_supplier_or_else_on_the_file():
    found = by_item(
        *(("beam", "Mill", TEN), ("post", "Mill", TEN), ("rod", "Mill", [40])),
        *(("nut", "Shop", [5]), ("pin", "Shop", [4])),
    )
    assert fmean(TEN) < found["rod"].lead_time < 40
    assert [found[key].borrowed_from for key in ("rod", "nut")] == ["supplier", "file"]
    assert min(each.lead_time_std for each in found.values()) > 1


def test_items_that_plainly_differ_keep_their_own_lead_times():
    found = by_item(("kiln", "A", [100, 104, 96]), ("nut", "A", [5, 5, 6]), ("pump", "A", [30, 33]))
    assert found["nut"].lead_time == pytest.approx(5.33, abs=0.2)


def test_borrowing_comes_nearer_the_truth_and_covers_new_orders():
    draw = random.Random(1)
    truth = {f"item{n}": draw.uniform(30, 50) for n in range(300)}
    days = {
        key: [round(draw.gammavariate(9, mean / 9)) for _ in "123"] for key, mean in truth.items()
    }
    found = by_item(*((key, "Mill", sample[:2]) for key, sample in days.items()))
    ours = fmean((found[key].lead_time - truth[key]) ** 2 for key in truth)
    assert ours < fmean((fmean(days[key][:2]) - truth[key]) ** 2 for key in truth) / 2
    scores = [(days[key][2] - each.lead_time) / each.lead_time_std for key, each in found.items()]
    assert stdev(scores) == pytest.approx(1, abs=0.15)


def test_impossible_rows_are_listed_and_doubtful_ones_told():
    estimates = pdsc.estimate([purchases(("beam", "Mill", [-3, 0, *TEN]), ("nut", "Shop", [0, 1]))])
    assert list(left_out(estimates).values()) == [[2], [3]]
    assert [each.rows for each in estimates.lead_times] == [10, 2]
    assert codes(estimates) == ["same_day_receipts"]


def test_a_delivery_date_and_a_short_file_are_warned_of():
    history = table("Item,Order date,Delivery date", [("A", "2027-03-01", "2027-03-09")])
    assert codes(pdsc.estimate([history])) == ["receipt_assumed", "few_rows"]


@pytest.mark.skipif(not DELIVERIES.exists(), reason="needs the public purchase history")
def test_a_real_dirty_file_is_read_untouched():
    estimates = pdsc.estimate([DELIVERIES])
    _, same_day, negative = map(len, left_out(estimates).values())
    assert (estimates.readings[0].used + same_day + negative, negative) == (4592, 5)
    days = sum(each.lead_time * each.rows for each in estimates.lead_times)
    assert days / 4592 == pytest.approx(105.56, rel=0.02)
