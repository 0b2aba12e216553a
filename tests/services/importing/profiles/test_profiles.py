import pytest

from services.importing.mapping import table_named
from services.importing.profiles import find_profile, load_profiles
from services.importing.reading import import_files
from tests.services.importing.saved_files import (
    NEED_DOOR,
    SETTINGS,
    csv,
    door_fault,
    inputs_of,
    materials_of,
    only_fault,
    warnings_of,
)

PRODUCTS = csv(
    "product.product",
    """
    External ID,Internal Reference,Name,Track Inventory,Unit,Cost,Sales Price
    p.door,DOOR,Door,True,Units,0.0,900
    p.hinge,HINGE,Hinge,True,Units,0.0,9
    p.trim,TRIM,Trim,,m,8.0,20
    p.red,,Knob,True,Units,2.0,3
    p.blue,,Knob,True,Units,2.0,3
    """,
)
BILLS = csv(
    "mrp.bom",
    """
    External ID,Product,Quantity,Manufacturing Lead Time,BoM Lines/Component,BoM Lines/Quantity,BoM Lines/Unit
    b.first,[DOOR] Door,2.0,4,[HINGE] Hinge,6.0,Units
    ,,,,[TRIM] Trim,1000.0,cm
    b.second,[DOOR] Door,1.0,9,[HINGE] Hinge,4.0,Units
    """,  # noqa: E501
)
PRICES = csv(
    "product.supplierinfo",
    """
    External ID,Vendor,Product Template,Sequence,Lead Time,Quantity,Unit,Unit Price,Currency,End Date
    s.fast,Fast,[HINGE] Hinge,2,2,1.0,Units,7.0,EUR,
    s.slow,Slow,[HINGE] Hinge,1,14,2.0,Dozens,60.0,EUR,
    s.gone,Gone,[HINGE] Hinge,0,1,1.0,Units,1.0,EUR,2001-01-31
    s.knob,Far,Knob,1,3,1.0,Units,2.0,JPY,
    """,  # noqa: E501
)
RULES = csv(
    "rules",
    "id,product_id,location_id,product_min_qty,product_max_qty\nr.1,[HINGE] Hinge,WH/Stock,5,30",
)
ODOO = (PRODUCTS, BILLS, PRICES, RULES)


@pytest.mark.parametrize("profile", load_profiles(), ids=lambda profile: profile.title)
def test_a_profile_is_found_by_its_signatures_and_names_only_fields_of_its_table(profile):
    assert all(find_profile(signature) is profile for signature in profile.signatures)
    table = table_named(profile.table)
    assert table or profile.refusal or profile.left_out
    named = {
        *profile.columns,
        *profile.units,
        *profile.defaults,
        *profile.zero_is_blank,
        *profile.rewrite,
    }
    assert named <= {column.field for column in (table.columns if table else ())}


def test_odoos_exports_give_what_the_project_needs():
    door, hinge, trim = materials_of(*ODOO).values()
    assert (door.lead_time, inputs_of(door)) == (4, {"HINGE": 3, "TRIM": 5})
    assert door.unit_cost == 3 * 5 + 5 * 8
    terms = [(s.id, s.lead_time, s.extra_cost, s.min_order_quantity) for s in hinge.sources]
    assert terms == [("Slow", 14, 0, 24), ("Fast", 2, 2, None)]
    assert hinge.current_base_stock == 30
    assert hinge.metadata["odoo"] == {
        "product_id": "p.hinge",
        "product": "[HINGE] Hinge",
        "storable": True,
        "rule_id": "r.1",
        "location": "WH/Stock",
        "vendors": {"Slow": "s.slow", "Fast": "s.fast"},
    }
    assert (door.metadata["odoo"]["bom_id"], trim.metadata["odoo"]["storable"]) == (
        "b.first",
        False,
    )


def test_figures_that_an_export_lacks_lead_the_warnings():
    first, second, third, *_ = import_files([NEED_DOOR, *ODOO]).warnings
    details = {warning.code: warning.detail for warning in (first, second, third)}
    assert details.keys() == {"lead_time_missing", "cost_assumed", "holding_rate_assumed"}
    assert "'TRIM'" in details["lead_time_missing"]


def test_the_holding_rate_is_asked_for_once_time_has_a_cost():
    types = csv("project types", "ID,Rate,Due,Delay penalty\nhouse,1,2,50")
    assert "(Cost): unit costs need" in only_fault(types, NEED_DOOR, *ODOO).detail


def test_the_users_own_tables_outrank_an_export():
    own = csv("materials", "ID,Lead time,Holding cost\nDOOR,6,\nTRIM,21,0.5")
    late = csv("sources", "Material,Source,Lead time,Lead time std\nHINGE,Slow,19,3")
    door, hinge, trim = materials_of(own, late, *ODOO).values()
    assert (door.lead_time, trim.lead_time, trim.holding_cost, trim.unit_cost) == (6, 21, 0.5, None)
    assert [(s.id, s.lead_time) for s in hinge.sources] == [("Slow", 19), ("Fast", 2)]


def test_an_item_with_a_bill_and_a_vendor_is_made_unless_it_is_said_to_be_bought():
    files = (
        PRODUCTS,
        BILLS,
        (PRICES[0], PRICES[1] + b"s.door,Shop,[DOOR] Door,1,30,1,Units,400,EUR,"),
    )
    assert "'DOOR'" in warnings_of(SETTINGS, NEED_DOOR, *files)["made_not_bought"]
    (door,) = materials_of(*files, csv("materials", "ID,Make or buy\nDOOR,Buy")).values()
    assert (door.lead_time, door.unit_cost, door.inputs) == (30, 400, [])


def test_a_price_in_another_currency_is_refused_only_if_it_is_needed():
    needs = csv("needs", "Activity,Item\nfit,Knob (p.red)")
    assert "'JPY'" in door_fault(*ODOO, needs).detail


def test_erpnexts_exports_give_the_default_bill_and_keep_the_child_rows():
    table = "(Reorder level based on Warehouse)"
    items = csv(
        "Item",
        f"""
        ID,Item Code,Default Unit of Measure,Valuation Rate,Last Purchase Rate,Lead Time in days,Safety Stock,ID {table},Request for {table},Re-order Level {table},Re-order Qty {table}
        DOOR,DOOR,Nos,300,0,4,0,,,,
        HINGE,HINGE,Nos,0,5,9,50,a1,North,10,20
        ,,,,,,,a2,South,5,0
        """,  # noqa: E501
    )
    bills = csv(
        "BOM",
        """
        ID,Item,Quantity,Is Active,Is Default,Item Code (Items),Qty (Items),UOM (Items),Stock Qty (Items),Batch Size (Operations)
        BOM-1,DOOR,1,0,0,HINGE,7,Nos,7,
        BOM-2,DOOR,1,1,0,HINGE,8,Nos,8,
        BOM-3,DOOR,10,1,1,HINGE,1,Box,30,5
        ,,,,,,,,,6
        """,  # noqa: E501
    )
    door, hinge = materials_of(items, bills).values()
    assert inputs_of(door) == {"HINGE": 3}
    assert (hinge.unit_cost, hinge.lead_time, hinge.current_base_stock) == (5, 9, 35)
    kept = hinge.metadata["erpnext"]
    assert [(row["id"], row["warehouse"]) for row in kept["reorder_levels"]] == [
        ("a1", "North"),
        ("a2", "South"),
    ]


@pytest.mark.parametrize(("formula", "days"), [("2W", 14), ("<10D>", 10), ("1M", 31)])
def test_business_centrals_date_formulas_are_lead_times(formula, days):
    items = csv("Items", f"No.,Unit Cost,Unit Price,Lead Time Calculation\nDOOR,300,900,{formula}")
    door = materials_of(items)["DOOR"]
    assert (door.lead_time, door.unit_cost) == (days, 300)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,type,item,duration,duration per\nCut,time_per,DOOR,0,60", "frePPLe operations"),
        (
            "id,planned_lead_time,safety_stock,base_stock,net_lead_time\nDOOR,1,1,1,1",
            "service time",
        ),
    ],
)
def test_a_table_that_only_looks_like_ours_gets_one_message(text, words):
    assert words in only_fault(csv("export", text)).detail


def test_of_odoos_bills_the_first_by_sequence_is_used():
    header = "External ID,Product,Sequence,BoM Lines/Component,BoM Lines/Quantity"
    bills = csv("mrp.bom", f"{header}\nb.1,DOOR,5,HINGE,9\nb.2,DOOR,1,HINGE,3")
    assert inputs_of(materials_of(PRODUCTS, bills, PRICES)["DOOR"]) == {"HINGE": 3}
