import pytest

import pdsc
from services.exporting.erp.odoo import odoo_tables
from tests.services.exporting.erp.workshop import notes, workshop, written


def kept(**fields):
    return {"metadata": {"odoo": fields}}


def rules(instance, *arguments):
    return written(odoo_tables, instance, *arguments)["Reordering rules"]


def test_a_rule_holds_the_base_stock_in_whole_units_and_unneeded_items_get_none():
    # 12 days of 12 bolts, and 2 deviations of 120 * sqrt(0.1 * 12): 406.9.
    assert [list(row.values()) for row in rules(workshop())] == [
        ["pdsc_FRAME", "FRAME", 0, 0, "auto"],
        ["pdsc_STEEL", "STEEL", 0, 0, "auto"],
        ["pdsc_BOLT", "BOLT", 407, 407, "auto"],
    ]


def test_odoos_own_ids_name_the_rule_the_product_the_vendor_and_the_bill():
    instance = workshop(
        kept(product_id="p.1", bom_id="b.1"),
        kept(product_id="p.2", rule_id="r.2", location="B/Stock", vendors={"fast": "v.2"}),
        kept(product_id="p.3"),
    )
    book = written(odoo_tables, instance)
    columns = ("id", "product_id/id", "location_id", "supplier_id/id")
    assert [[row[name] for name in columns] for row in book["Reordering rules"]] == [
        ["pdsc_FRAME", "p.1", "B/Stock", ""],
        ["r.2", "p.2", "B/Stock", "v.2"],
        ["pdsc_BOLT", "p.3", "B/Stock", ""],
    ]
    assert (book["Bills"], notes(book)) == ([{"id": "b.1", "days_to_prepare_mo": 8}], [])


def test_days_to_prepare_are_calendar_days():
    book = written(odoo_tables, workshop(kept(bom_id="b.1"), time_unit="workday"))
    assert book["Bills"][0]["days_to_prepare_mo"] == 12


def test_ids_that_odoo_would_refuse_become_distinct_ones_that_it_takes():
    materials = [
        {
            "id": key,
            "lead_time": 1,
            "holding_cost": 1,
            "external_demand": {"mean": 1, "std": 1},
            "max_service_time": 0,
        }
        for key in ("M8 x 1.5", "M8 x 1,5")
    ]
    ids = {row["id"] for row in rules(pdsc.Instance(materials=materials))}
    assert len(ids) == 2
    assert all(map(str.isidentifier, ids))


def test_a_chosen_interval_becomes_a_lot_and_a_fixed_one_does_not():
    lots, fixed = (
        rules(workshop(bolt=f))[2] for f in ({"min_order_quantity": 360}, {"review_period": 30})
    )
    assert lots["product_max_qty"] - lots["product_min_qty"] == 29 * 12
    assert fixed["product_min_qty"] == fixed["product_max_qty"] == lots["product_max_qty"]


@pytest.mark.parametrize(
    ("fields", "material", "note"),
    [
        ({}, "FRAME", "Days to prepare Manufacturing Order to 8"),
        ({}, "STEEL", "vendor to fast"),
        ({"bolt": kept(storable=False)}, "BOLT", "Left out"),
        ({"bolt": {"review_period": 7}}, "BOLT", "every 7 days"),
        (
            {"bolt": {"lead_time": 2, "inbound_service_time": 3, "stockable": False}},
            "BOLT",
            "later",
        ),
    ],
)
def test_it_says_what_odoo_will_not_do(fields, material, note):
    told = notes(written(odoo_tables, workshop(**fields)))
    assert any(note in text for key, text in told if key == material)


def test_without_a_plan_there_is_no_rule_and_a_reason():
    book = written(odoo_tables, workshop({"stockable": False, "lead_time": 99}))
    assert book["Reordering rules"] == []
    assert "infeasible" in book["Read me"][0]["note"]


@pytest.mark.parametrize("metadata", [{"odoo": 3}, {"odoo": {"vendors": [1], "location": {}}}])
def test_metadata_of_another_shape_is_passed_over(metadata):
    assert rules(workshop(bolt={"metadata": metadata})) == rules(workshop())
