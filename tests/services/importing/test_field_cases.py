"""Files shaped after real exports, and Odoo's own, which are not part of the project."""

import csv
import io
import json

import pytest

import pdsc
from tests.known_cases import SHARED
from tests.services.importing import saved_files

FIELD, ERP = SHARED / "field", SHARED / "erp"
pytestmark = pytest.mark.skipif(not FIELD.is_dir(), reason="needs the outside test data")


def table_cases():
    expected = json.loads((FIELD / "expected.json").read_text()) if FIELD.is_dir() else {}
    return [
        pytest.param(sorted((FIELD / name).iterdir()), figures, id=name)
        for name, figures in expected.items()
        if figures.keys() & {"total", "finish", "source", "inputs"}
        and {path.suffix for path in (FIELD / name).iterdir()} <= {".csv", ".xlsx"}
    ]


@pytest.mark.parametrize(("files", "expected"), table_cases())
def test_a_case_of_tables_gives_its_figures(files, expected):
    instance = pdsc.import_files(files).instance
    instance.options.simulate = False
    plan = pdsc.solve(instance)
    found = {
        "total": pytest.approx(plan.cost.total, rel=0.005),
        "finish": plan.schedules and plan.schedules[0].finish,
        "time_unit": plan.time_unit,
        "source": plan.materials and plan.materials[0].source,
        "inputs": {m.id: saved_files.inputs_of(m) for m in instance.materials if m.inputs},
    }
    compared = expected.keys() & found.keys()
    assert {key: expected[key] for key in compared} == {key: found[key] for key in compared}


@pytest.mark.parametrize("suffix", [".csv", ".import-compatible.csv"])
def test_odoos_untouched_exports_and_a_table_of_activities_give_a_plan(suffix):
    models = (
        "product.product mrp.bom product.supplierinfo stock.warehouse.orderpoint purchase.order"
    )
    exports = [ERP / "odoo-19" / f"{model}{suffix}" for model in models.split()]
    activities = saved_files.csv("activities", "ID,Duration,Materials\nerect,5,FRAME[2]")
    instance = pdsc.import_files([*exports, activities]).instance
    _, frame, steel = instance.materials
    assert saved_files.inputs_of(frame) == {"STEEL": 3, "BOLT": 120}
    assert [(each.lead_time, each.extra_cost) for each in steel.sources] == [(35, 0), (10, 150)]
    assert steel.current_base_stock == 9
    assert pdsc.solve(instance).schedules[0].finish == 35 + 4 + 5


def erpnext_export(doctype, column, *rows):
    """With every column of the DocType, and a value of its type in each."""
    with (ERP / "erpnext-15" / "columns.csv").open() as file:
        fields = [field for field in csv.DictReader(file) if field["doctype"] == doctype]
    numbers = {"Check": "1", "Float": "7", "Int": "7", "Currency": "7", "Percent": "7"}
    usual = {field["api_field"]: numbers.get(field["type"], "x") for field in fields}
    content = io.StringIO()
    writer = csv.writer(content)
    writer.writerow(field[column] for field in fields)
    writer.writerows((usual | row).values() for row in rows)
    return f"{doctype}.csv", content.getvalue().encode()


@pytest.mark.parametrize("column", ["export_header", "api_field"])
def test_no_column_of_erpnexts_is_taken_for_another(column):
    item = {"disabled": "0", "stock_uom": "Nos", "valuation_rate": "40", "lead_time_days": "9"}
    items = [item | {"name": code, "item_code": code} for code in ("DOOR", "HINGE")]
    bill = {"item": "DOOR", "uom": "Nos", "quantity": "2", "process_loss_percentage": "0"}
    bill |= {"items.item_code": "HINGE", "items.stock_qty": "6"}
    price = {"item_code": "HINGE", "uom": "Nos", "valid_from": "2020-01-31", "valid_upto": ""}
    door, hinge = saved_files.materials_of(
        erpnext_export("Item", column, *items),
        erpnext_export("BOM", column, bill),
        erpnext_export("Item Price", column, price | {"lead_time_days": "12"}),
    ).values()
    assert (door.lead_time, door.unit_cost, saved_files.inputs_of(door)) == (9, 40, {"HINGE": 3})
    assert (hinge.lead_time, hinge.min_order_quantity, hinge.current_base_stock) == (12, 7, 14)
