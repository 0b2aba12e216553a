import csv

import pytest

from services.exporting.erp.erpnext import erpnext_tables
from tests.known_cases import SHARED
from tests.services.exporting.erp.workshop import notes, workshop, written

COLUMNS = SHARED / "erp" / "erpnext-15" / "columns.csv"
LEVEL, QUANTITY = "reorder_levels.warehouse_reorder_level", "reorder_levels.warehouse_reorder_qty"
SITE = {"warehouse": "Site", "warehouse_reorder_level": 5, "warehouse_reorder_qty": 9}
STEEL = {
    "item_code": "ST-1",
    "reorder_levels": [SITE | {"id": "a1", "material_request_type": "Transfer"}],
    "item_defaults": [{"company": "Us", "default_supplier": "slow", "expense_account": "Steel"}],
}


def items(*arguments, **fields):
    return written(erpnext_tables, workshop(**fields), *arguments)["Item"]


def test_one_projects_request_brings_the_stock_back_to_the_plans():
    bolt = items("Stores")[2]
    level, quantity, projected = bolt[LEVEL], bolt[QUANTITY], 407 - 120
    assert projected <= level < 407
    assert projected + max(quantity, level - projected) == 407


def test_an_item_without_stock_has_its_reordering_off_and_a_note():
    book = written(erpnext_tables, workshop(), "Stores")
    assert list(book["Item"][0].values()) == ["FRAME", "Stores", "Stores", 0, 0, "Manufacture"]
    assert [(key, note[:8]) for key, note in notes(book)] == [
        ("FRAME", "No stock"),
        ("STEEL", "No stock"),
        ("STEEL", "Set its "),
    ]


def test_rows_that_the_import_would_replace_are_written_back():
    _, site, stores, _ = items("Stores", steel={"metadata": {"erpnext": STEEL}})
    assert (site["name"], site["reorder_levels.warehouse"], site[QUANTITY]) == ("ST-1", "Site", 9)
    assert (stores["name"], stores["reorder_levels.warehouse"]) == ("", "Stores")
    defaults = site["item_defaults.default_supplier"], site["item_defaults.expense_account"]
    assert defaults == ("fast", "Steel")


def test_the_warehouse_is_the_items_own_or_the_usual_one_and_is_never_made_up():
    rows = items(steel={"metadata": {"erpnext": STEEL}})
    assert [row["reorder_levels.warehouse"] for row in rows] == ["Site"] * 3
    book = written(erpnext_tables, workshop())
    assert book["Item"] == []
    assert "no warehouse" in notes(book)[0][1]


@pytest.mark.skipif(not COLUMNS.exists(), reason="needs ERPNext's list of columns")
def test_every_column_is_one_of_erpnexts():
    with COLUMNS.open() as file:
        known = {row["api_field"] for row in csv.DictReader(file) if row["doctype"] == "Item"}
    assert items(steel={"metadata": {"erpnext": STEEL}})[0].keys() <= known
