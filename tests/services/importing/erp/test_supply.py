import pytest

from tests.services.importing.saved_files import (
    NEED_DOOR,
    SETTINGS,
    csv,
    door_fault,
    faults_of,
    materials_of,
    warnings_of,
)

MASTER = csv(
    "items",
    """
    Item,Lead time,Unit cost,Status
    DOOR,4,300,active
    DOOR,90,1,obsolete
    HINGE,9,5,obsolete
    SPARE,2,2,active
    BLANK,,,active
    VAGUE,ask,1,active
    GATE,1,1,active
    OLD,1,1,obsolete
    """,
)
BILL = csv("bom", "Parent,Component\nDOOR,HINGE\nGATE,BLANK")


def test_what_nothing_needs_may_be_incomplete_and_is_then_left_out():
    materials = materials_of(MASTER, BILL)
    assert list(materials) == ["DOOR", "HINGE", "SPARE"]
    assert materials["DOOR"].lead_time == 4
    warnings = warnings_of(SETTINGS, NEED_DOOR, MASTER, BILL)
    assert "items.csv, rows 6, 7, 8, 9" in warnings["item_unneeded"]
    assert "row 4" in warnings["inactive_needed"]


@pytest.mark.parametrize(("item", "row"), [("BLANK", 6), ("VAGUE", 7), ("GATE", 6)])
def test_what_is_needed_must_be_complete(item, row):
    needs = csv("needs", f"Activity,Item\nfit,{item}")
    assert {f.place.row for f in faults_of(SETTINGS, NEED_DOOR, MASTER, BILL, needs)} == {row}


def test_an_unreadable_outside_demand_does_not_pass_for_none():
    items = csv("items", "Item,LT,Unit cost,External demand\nDOOR,1,1,\nKEY,1,1,some")
    assert door_fault(items).place.row == 3


def test_a_missing_column_is_one_fault_that_names_the_unread_ones():
    items = csv("items", "Item,Colour,WBZ,Unit cost\nDOOR,red,4,300\nHINGE,grey,9,5")
    fault = door_fault(items, csv("bom", "Parent,Component\nDOOR,HINGE"))
    assert "no column gives Lead time, which 2 rows need" in fault.detail
    assert "('WBZ')" in fault.detail
