import pytest

from tests.services.importing.saved_files import (
    ITEMS,
    NEED_DOOR,
    SETTINGS,
    csv,
    door_fault,
    inputs_of,
    instance_of,
    materials_of,
)

MEASURED = csv("items", "Item,Lead time,Unit cost,UOM\nDOOR,4,300,pcs\nHINGE,9,5,Nos\nTRIM,6,8,m")


@pytest.mark.parametrize(
    "bill",
    [
        "Parent,Component,Qty\nDOOR,HINGE,3\n,TRIM,5",
        "Parent,Component,Qty\nDOOR,,\n,HINGE,3\n,TRIM,5",
        "Parent,Component,Qty\nDOOR,,10\n,HINGE,30\n,TRIM,50",
        "Parent,Component,Qty\n[DOOR] Oak door,[HINGE] Hinge,3\n,[TRIM] Trim,5",
        "Material Code,Product Code,Qty\nHINGE,DOOR,3\nTRIM,DOOR,5",
        "Product,Material,Qty\nDOOR,HINGE,3\nDOOR,TRIM,5",
        "Item,Part,Qty\nDOOR,HINGE,3\nDOOR,TRIM,5",
        "Material,Item,Component,Qty\nDOOR,0010,HINGE,3\nDOOR,0020,TRIM,5",
        "Parent,Item No.,Part No.,Qty\nDOOR,1,HINGE,3\nDOOR,2,TRIM,5",
        "Parent,Base qty,Component,Qty\nDOOR,100,HINGE,300\nDOOR,,TRIM,500",
        "Parent,Component,Qty,Unit\nDOOR,HINGE,0.25,Dozens\nDOOR,TRIM,500,cm",
        "Parent,Component,Qty,Scrap %\nDOOR,HINGE,3,0\nDOOR,TRIM,4,25",
        "Parent,Component,Qty\nDOOR,HINGE,3 pcs\nDOOR,TRIM,5000 mm",
        "Parent,Component,Qty,Yield\nDOOR,HINGE,3,100%\nDOOR,TRIM,4,80%",
        "Parent,Component,Qty,Active\nDOOR,HINGE,3,yes\nDOOR,HINGE,9,no\nDOOR,TRIM,5,yes",
        "Parent,Component,Qty,Status\nDOOR,HINGE,3,Released\nDOOR,X,9,Obsolete\nDOOR,TRIM,5,",
        (
            "Parent,Component,Qty,Valid to\nDOOR,HINGE,3,31.12.9999\n"
            "DOOR,HINGE,9,1/2/2001\nDOOR,TRIM,5,"
        ),
        (
            "Parent,BOM ID,Is default,Component,Qty\nDOOR,1,no,HINGE,9\n"
            "DOOR,2,yes,HINGE,3\nDOOR,2,,TRIM,5"
        ),
        "Production BOM No.,Line No.,No.,Quantity per\nDOOR,10000,HINGE,3\nDOOR,20000,TRIM,5",
    ],
)
def test_a_bill_in_any_usual_shape_gives_the_quantities_for_one(bill):
    assert inputs_of(materials_of(MEASURED, csv("bom", bill))["DOOR"]) == {"HINGE": 3, "TRIM": 5}


@pytest.mark.parametrize(
    ("bill", "words"),
    [
        ("Part,Item,Qty\nHINGE,DOOR,3", "could be the item that is made"),
        ("Parent,Component,Qty,UOM\nDOOR,TRIM,2,kg", "how many of those make one 'kg'"),
        ("Parent,Component,Qty,UOM\nDOOR,HINGE,2,box", "how many of those make one 'box'"),
        ("Parent,Component,Qty,Base quantity\nDOOR,HINGE,2,0", "above 0"),
        ("Parent,Component,Qty,Scrap %\nDOOR,HINGE,2,0.5", "could be 0.5% or 50%"),
        ("Parent,Component,Qty,Status\nDOOR,HINGE,2,P\nDOOR,TRIM,2,Z", "whether rows with"),
        ("Parent,Alternative,Component,Qty\nDOOR,1,HINGE,2\nDOOR,2,HINGE,3", "several bills"),
        ("Item,Qty,Whole\nHINGE,2,The door", "what takes these quantities"),
        ("Level,Item,Qty\n1,DOOR,8\n2,HINGE,24", "or for as many as that has"),
        ("Parent,Component,Qty\n,HINGE,2", "this cell is empty"),
        ("Parent,Component,Qty\nDOR,HINGE,2", "'DOR' is not an ID"),
    ],
)
def test_a_bill_in_doubt_is_refused(bill, words):
    assert words in door_fault(MEASURED, csv("bom", bill)).detail


def test_a_unit_in_the_header_and_that_of_a_need_are_converted_too():
    bill = csv("bom", "Parent,Component,Qty (mm)\nDOOR,TRIM,2400")
    assert inputs_of(materials_of(MEASURED, bill)["DOOR"]) == {"TRIM": 2.4}
    needs = csv("needs", "Activity,Item,Qty,Unit\nfit,TRIM,10,ft")
    (fit,) = instance_of(SETTINGS, NEED_DOOR, MEASURED, needs).activities
    assert fit.materials[1].quantity == 3.048


def test_lines_in_two_units_need_the_unit_of_stock():
    bill = csv("bom", "Parent,Component,Qty,UOM\nDOOR,TRIM,2,m\nDOOR,TRIM,300,mm")
    assert "as Stock unit" in door_fault(ITEMS, bill).detail
    bill = csv("bom", "Parent,Component,Qty,UOM\nDOOR,TRIM,300,mm")
    assert "hardly priced in that" in door_fault(ITEMS, bill).detail


def test_an_items_own_scrap_is_asked_about_and_then_holds_for_each_use():
    items = csv("items", "Item,LT,Unit cost,Scrap %\nDOOR,4,300,0\nTRIM,6,8,25")
    bill = csv("bom", "Parent,Component,Qty\nDOOR,TRIM,4")
    assert "could be Scrap" in door_fault(items, bill).detail
    told = "mapping.json", b'{"mapping": [{"columns": {"Scrap %": "scrap"}}]}'
    assert inputs_of(materials_of(items, bill, told)["DOOR"]) == {"TRIM": 5}


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Level,Item,Qty", [".1,DOOR,4", "..2,HINGE,3", "...3,TRIM,2"]),
        ("Level,Item,Qty", ["1,DOOR,4", "1.1,HINGE,3", "1.1.1,TRIM,2"]),
        ("Item,Qty", ["DOOR,1", "  HINGE,3", "    TRIM,2"]),
        ("Level,Item,Extended qty", ["0,DOOR,4", "1,HINGE,12", "2,TRIM,24"]),
        ("Level,Item number,Component,Qty", ["1,10,DOOR,4", "2,10,HINGE,3", "3,10,TRIM,2"]),
        (
            "Explosion level,Item Number,Component number,Comp. Qty (CUn)",
            [".1,0030,DOOR,4", "..2,0050,HINGE,12", "...3,0050,TRIM,24"],
        ),
    ],
)
def test_a_multilevel_bill_gives_each_level_for_one_of_its_parent(header, rows):
    text = "\n".join([f"{header},Lead time,Unit cost", *(f"{row},1,1" for row in rows)])
    materials = materials_of(csv("bom", text))
    assert inputs_of(materials["DOOR"]) == {"HINGE": 3}
    assert inputs_of(materials["HINGE"]) == {"TRIM": 2}


@pytest.mark.parametrize(
    "files",
    [
        [ITEMS, csv("bom", "Parent,BOM type,Component\nDOOR,Kit,HINGE")],
        [
            csv("items", "Item,Lead time,Unit cost,Phantom\nDOOR,,,yes\nHINGE,9,5,no"),
            csv("bom", "Parent,Component\nDOOR,HINGE"),
        ],
    ],
)
def test_a_kit_or_a_phantom_takes_no_time_and_is_never_stocked(files):
    door = materials_of(*files)["DOOR"]
    assert (door.lead_time, door.stockable, inputs_of(door)) == (0, False, {"HINGE": 1})
