import json

import pytest

import pdsc
from tests.services.history.records import left_out, purchases, table
from tests.services.importing.saved_files import xlsx

SLASHED = "Item,Ordered,Received"


def lead_time(*files, **options):
    return pdsc.estimate(files, **options).lead_times[0].lead_time


def refusal(*files, **options):
    with pytest.raises(pdsc.InvalidInputError) as caught:
        pdsc.estimate(files, **options)
    return str(caught.value)


def test_a_promised_date_is_not_taken_for_the_receipt():
    header = "Part no,Item name,Vendor terms,Vendor,PO date,Delivery date,Expected arrival,Arrival"
    row = ("P1", "Pipe", "EXW", "Mill", "2027-03-01", "2027-03-03", "2027-03-04", "2027-03-09")
    estimates = pdsc.estimate([table("Purchases of March\n\n" + header, [row])])
    assert list(estimates.readings[0].columns.values()) == [
        "PO date",
        "Arrival",
        "Part no",
        "Vendor",
    ]


def test_an_orders_further_lines_take_its_dates_and_its_status():
    header = "Vendor,Status,Confirmation Date,Arrival,Order Lines/Product"
    done, cancelled = (
        ("Mill", state, "2027-03-01", "2027-03-09") for state in ("Done", "Cancelled")
    )
    rows = [(*done, "A"), (*[""] * 4, "B"), (*cancelled, "C"), (*[""] * 4, "D")]
    estimates = pdsc.estimate([table(header, rows)])
    assert [(each.item, each.lead_time) for each in estimates.lead_times] == [("A", 8), ("B", 8)]
    assert left_out(estimates) == {"its status is 'cancelled'": [4, 5]}


def test_the_order_of_day_and_month_is_proved_or_asked_for():
    open_order = table(SLASHED, [("A", "1/2/27", "3/2/27")])
    assert "row 2, column B (Ordered): '1/2/27' could be" in refusal(open_order)
    assert [lead_time(open_order, date_order=order) for order in ("dmy", "mdy")] == [2, 59]
    assert lead_time(table(SLASHED, [("A", "1/2/27", "1/20/27")])) == 18


def test_a_workbooks_dates_are_read():
    rows = [["Item", "Ordered", "Received"], ["A", 46447, "2027-03-09"]]
    assert lead_time(xlsx({"Orders": rows})) == 8


def test_a_column_in_doubt_is_asked_for_and_can_be_named():
    twice = table(
        "Item,Ordered,Received,Arrival", [("A", "2027-03-01", "2027-03-03", "2027-03-09")]
    )
    assert "'Received' or 'Arrival' could be `received`" in refusal(twice)
    assert lead_time(twice, columns={"received": "arrival"}) == 8
    missing = table("Item,Supplier,Order date,In", [("A", "B", "2027-03-01", "2027-03-03")])
    assert "need a column `received`" in refusal(missing)


def test_a_mapping_names_foreign_headers_and_the_unit():
    history = table("Artikel,Bestellt,Eingang", [("A", "1.3.2027", "15.3.2027")])
    assert "no history was found" in refusal(history)
    columns = {"Artikel": "item", "B": "ordered", "Eingang": "received"}
    mapping = {"mapping": [{"columns": columns}], "settings": {"Time unit": "week"}}
    assert lead_time(history, ("mapping.json", json.dumps(mapping).encode())) == 2


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"columns": {"received": "Reciept"}}, "no table of history has the header 'Reciept'"),
        ({"columns": {"arrived": "Receipt date"}}, "the fields are item"),
        ({"time_unit": "fortnight"}, "must be one of day"),
    ],
)
def test_a_mistyped_option_is_not_passed_over(options, advice):
    assert advice in refusal(purchases(("A", "Mill", [3])), **options)


def test_a_table_without_a_usable_row_is_refused_with_the_reason():
    assert "'Received' is blank" in refusal(table(SLASHED, [("A", "2027-03-01", "")]))


def test_one_name_typed_in_several_ways_is_one_and_a_total_is_none():
    names = ["Béton", "BE\u0301TON", "béton.", "\uff22éton", "Total"]
    rows = [(name, 8, 9) for name in names]
    estimates = pdsc.estimate(
        [table("Task,Planned\uff08h\uff09,Actual", rows)], time_unit="workday"
    )
    assert [(each.activity, each.rows, each.duration) for each in estimates.durations[1:]] == [
        ("Béton", 4, 1)
    ]
    assert left_out(estimates) == {"it is a total": [6]}
