"""What an import keeps of a system's exports is what its workbook names."""

from services.exporting.erp.erpnext import erpnext_tables
from services.exporting.erp.odoo import odoo_tables
from tests.services.exporting.erp.workshop import written
from tests.services.importing.saved_files import csv, instance_of

PROJECT = [
    csv("activities", "ID,Duration,Materials\nerect,1,BOLT"),
    csv("project types", "ID,Rate,Deadline\nhall,1,1"),
    csv("settings", "Time unit,day\nAnnual holding rate,25%\nSafety factor,2"),
]


def test_odoos_exports_give_a_rule_with_its_own_ids():
    instance = instance_of(
        csv(
            "product.product",
            "id,default_code,name,is_storable,standard_price\np.1,BOLT,Bolt,True,5",
        ),
        csv(
            "product.supplierinfo",
            "id,partner_id,product_tmpl_id,delay,price\n"
            "v.0,Far,[BOLT] Bolt,40,5\nv.1,Mill,[BOLT] Bolt,4,5",
        ),
        csv(
            "stock.warehouse.orderpoint",
            "id,product_id,location_id,product_min_qty,product_max_qty\n"
            "r.1,[BOLT] Bolt,B/Stock,1,2",
        ),
        *PROJECT,
    )
    (rule,) = written(odoo_tables, instance)["Reordering rules"]
    assert list(rule.values()) == ["r.1", "p.1", "B/Stock", 8, 8, "auto", "v.1"]


def test_erpnexts_export_gives_back_the_rows_of_other_warehouses():
    fields = ("ID", "Request for", "Re-order Level", "Re-order Qty", "Material Request Type")
    levels = ",".join(f"{field} (Reorder level based on Warehouse)" for field in fields)
    items = (
        f"ID,Item Code,Lead Time in days,Valuation Rate,{levels}\n"
        "BOLT,BOLT,4,5,a1,Stores,1,2,Purchase\n"
        ",,,,a2,Site,3,6,Transfer"
    )
    rows = written(erpnext_tables, instance_of(csv("Item", items), *PROJECT))["Item"]
    assert [list(row.values()) for row in rows] == [
        ["BOLT", "", "Stores", 7, 1, "Purchase"],
        ["", "", "Site", "3", "6", "Transfer"],
    ]
