import json

import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.readings import mapping_of
from services.importing.reading import import_files
from tests.services.importing.saved_files import (
    ITEMS,
    NEED_DOOR,
    SETTINGS,
    csv,
    door_fault,
    inputs_of,
    materials_of,
    warnings_of,
)

GERMAN = csv("teile-0301", "Stand März\n\nTeil,WBZ,Wert,Farbe\nDOOR,2,300,rot\nHINGE,,5,grau")
ENTRY = {
    "table": "materials",
    "columns": {"Teil": "id", "WBZ": "Lead time", "C": "unit_cost", "Farbe": "ignore"},
    "units": {"WBZ": "weeks"},
    "defaults": {"lead_time": "3 days"},
}


def mapping(*entries, **settings):
    return "mapping.json", json.dumps({"mapping": entries, "settings": settings}).encode()


def refused_readings(*files):
    with pytest.raises(InvalidInputError) as caught:
        import_files(files)
    return caught.value.readings


@pytest.mark.parametrize("file", ["teile-0301.csv", "Teile-*.csv", "teile-0228.csv", None])
def test_a_mapping_finds_its_table_by_name_or_else_by_its_headers(file):
    door, hinge = materials_of(GERMAN, mapping(ENTRY | {"file": file})).values()
    assert (door.lead_time, door.unit_cost, hinge.lead_time) == (14, 300, 3)


def test_the_reading_gives_each_columns_field_unit_and_sample():
    told = mapping(ENTRY, time_unit="workday", annual_holding_rate=0.2)
    (reading,) = import_files([GERMAN, told]).readings
    assert (reading.table, reading.header_row, reading.rows) == ("Materials", 3, 2)
    assert [(c.letter, c.field, c.basis, c.unit, c.sample, c.value) for c in reading.columns] == [
        ("A", "id", "mapping", None, "DOOR", None),
        ("B", "lead_time", "mapping", "weeks", "2", "10 workdays"),
        ("C", "unit_cost", "mapping", None, "300", None),
        ("D", None, "mapping", None, "rot", None),
    ]


def test_a_table_that_is_not_recognised_still_shows_its_columns():
    (reading,) = refused_readings(GERMAN)
    assert reading.table is None
    assert [column.header for column in reading.columns] == ["Teil", "WBZ", "Wert", "Farbe"]


@pytest.mark.parametrize(("answer", "quantity"), [("quantity", 3), ("ignore", 1), (None, 1)])
def test_a_saved_mapping_asks_again_until_it_is_answered(answer, quantity):
    files = (ITEMS, csv("bom", "Parent,Component,Menge\nDOOR,HINGE,3"))
    saved = mapping_of(refused_readings(SETTINGS, NEED_DOOR, *files)).model_dump()["mapping"]
    assert "could be Quantity" in door_fault(*files, mapping(*saved)).detail
    saved[-1]["columns"]["Menge"] = answer
    assert inputs_of(materials_of(*files, mapping(*saved))["DOOR"]) == {"HINGE": quantity}


def test_a_mapping_settles_a_bills_direction_an_odd_time_and_a_table_to_leave_out():
    items = csv("items", "Item,Lead time,Unit cost\nDOOR,86400,300\nHINGE,172800,5")
    told = mapping(
        {"file": "bom.csv", "columns": {"Item": "parent", "Part": "component"}},
        {"file": "items.csv", "units": {"Lead time": "seconds"}},
        {"file": "teile*", "table": "ignore"},
    )
    door = materials_of(items, csv("bom", "Part,Item\nHINGE,DOOR"), GERMAN, told)["DOOR"]
    assert (door.lead_time, inputs_of(door)) == (1, {"HINGE": 1})


def test_a_mapping_outranks_a_profile():
    items = csv("items", "No.,Unit Cost,Mine,Lead Time Calculation\nDOOR,1,300,2W")
    assert materials_of(items, mapping({"columns": {"Mine": "unit_cost"}}))["DOOR"].unit_cost == 300


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"table": "Things"}, "'Things' is none of"),
        ({"columns": {"Item": "lead_tim"}}, "'lead_tim' is no field"),
        ({"columns": {"Item": "id", "Lead time": "duration"}}, "no field of Materials"),
        ({"columns": {"Days": "lead_time"}}, "'Days', which is not here"),
        ({"columns": {"Lead time": "unit_cost", "Unit cost": "unit_cost"}}, "to two columns"),
        ({"units": {"Lead time": "kg"}}, "does not fit"),
        ({"colums": {}}, "no such field"),
        ({"header_row": "top"}, "/mapping/0/header_row"),
    ],
)
def test_a_mapping_that_does_not_fit_is_refused(change, words):
    entry = {"file": "items.csv", "table": "Materials"} | change
    assert words in door_fault(ITEMS, mapping(entry)).detail


def test_an_entry_that_fits_no_table_is_told():
    assert "entry 1" in warnings_of(SETTINGS, ITEMS, mapping(ENTRY))["mapping_unused"]
