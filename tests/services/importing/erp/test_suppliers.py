import pytest

from tests.services.importing.saved_files import (
    ITEMS,
    csv,
    door_fault,
    materials_of,
)


def sources_of(material):
    return [(each.id, each.lead_time, each.extra_cost) for each in material.sources]


@pytest.mark.parametrize(
    "files",
    [
        [csv("items", "Item,Vendor,Lead time,Unit cost\nDOOR,Oak,20,300\nDOOR,Elm,5,340")],
        [csv("items", "Item,Supplier,Lead time,Price\nDOOR,Oak,20,300\n,Elm,5,340")],
        [csv("items", "Item,Supplier,LT,Price,Per\nDOOR,Oak,20,3000,10\nDOOR,Elm,5,340,1")],
        [csv("suppliers", "Item,Supplier,Lead time,Price\nDOOR,Oak,20,300\nDOOR,Elm,5,340")],
        [ITEMS, csv("suppliers", "Item,Supplier,Lead time,Price\nDOOR,Oak,20,200\nDOOR,Elm,5,240")],
        [ITEMS, csv("sources", "Material,Source,Lead time,Extra cost\nDOOR,Oak,20,\n,Elm,5,40")],
        [
            csv("items", "Item,Description\nDOOR,Oak door"),
            csv(
                "vendors",
                (
                    "Item,Vendor,Lead time,Price,Blocked\nDOOR,Oak,20,300,\nDOOR,Ash,1,1,x\n"
                    "DOOR,Elm,5,340,"
                ),
            ),
        ],
    ],
)
def test_several_suppliers_become_sources_that_cost_more_than_the_cheapest(files):
    door = materials_of(*files)["DOOR"]
    assert sources_of(door) == [("Oak", 20, 0), ("Elm", 5, 40)]
    assert (door.unit_cost, door.lead_time) == (300, None)


def test_one_supplier_is_no_choice():
    items = csv("items", "Item,Unit cost\nDOOR,300")
    door = materials_of(items, csv("buying", "Item,Supplier,Lead time,Price\nDOOR,Oak,20,280"))[
        "DOOR"
    ]
    assert (door.sources, door.lead_time, door.unit_cost) == ([], 20, 300)


def test_a_price_for_larger_orders_is_a_source_of_its_own():
    items = csv("items", "Item,Supplier,LT,Price,MOQ\nDOOR,Oak,9,280,50\nDOOR,Oak,9,300,")
    door = materials_of(items)["DOOR"]
    assert sources_of(door) == [("Oak (from 50)", 9, 0), ("Oak", 9, 20)]
    assert door.sources[0].min_order_quantity == 50


def test_a_supplier_without_a_price_cannot_be_compared():
    items = csv("items", "Item,Supplier,Lead time,Price\nDOOR,Oak,20,300\nDOOR,Elm,5,")
    assert "has no price" in door_fault(items).detail


@pytest.mark.parametrize(
    ("header", "cells", "cost"),
    [
        ("Standard price,Price unit", "85,1000", 0.085),
        ("Price,Per", "85,100 PC", 0.85),
        ("Unit cost (per 100)", "85", 0.85),
        ("Price/unit", "85", 85),
        ("Price per unit", "85", 85),
        ("Price,Price unit,Base unit", "800,t,kg", 0.8),
        ("Price,Price unit", "85,EA", 85),
    ],
)
def test_a_price_is_for_its_price_unit(header, cells, cost):
    assert materials_of(csv("items", f"Item,LT,{header}\nDOOR,1,{cells}"))["DOOR"].unit_cost == cost


@pytest.mark.parametrize(
    ("header", "rows", "level"),
    [
        ("Reorder point", ["6"], 6),
        ("Reorder level,Reorder qty", ["6,4"], 10),
        ("Min stock,Max stock", ["6,12"], 12),
        ("Warehouse,Reorder point", ["north,6", "south,1"], 7),
    ],
)
def test_todays_reorder_levels_are_the_current_base_stock(header, rows, level):
    text = "\n".join([f"Item,LT,Unit cost,{header}", *(f"DOOR,1,1,{row}" for row in rows)])
    assert materials_of(csv("items", text))["DOOR"].current_base_stock == level


@pytest.mark.parametrize("door", ["Door", "DOOR."])
def test_an_item_that_is_spelled_two_ways_does_not_lose_a_supplier(door):
    items = csv("items", f"Item,Supplier,Lead time,Price\nDOOR,Oak,20,300\n{door},Elm,5,340")
    assert "spell it the same" in door_fault(items).detail
