"""Odoo's exports go in, our workbook goes back, and Odoo then buys as the plan expects."""

import json
import math
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pdsc.cli import app
from tests.services.exporting.erp.workshop import workshop

pytestmark = pytest.mark.odoo

RULES = "stock.warehouse.orderpoint"
EXPORTS = {
    "product.product": "id default_code name type is_storable uom_id standard_price",
    "product.supplierinfo": "id partner_id product_tmpl_id product_id sequence delay min_qty "
    "product_uom_id price currency_id",
    "mrp.bom": "id product_tmpl_id product_id type product_qty product_uom_id produce_delay "
    "days_to_prepare_mo bom_line_ids/product_id bom_line_ids/product_qty "
    "bom_line_ids/product_uom_id",
    RULES: "id product_id location_id product_min_qty product_max_qty",
}
OWN_TABLES = {
    "activities.csv": "ID,Duration,Materials\nerect,1,FRAME",
    "project types.csv": "ID,Rate,Deadline\nhall,0.1,13",
    "settings.csv": "Time unit,day\nAnnual holding rate,25%",
}
OURS = [("product_id.default_code", "in", ["FRAME", "STEEL", "BOLT"])]


@pytest.fixture
def products(odoo, tmp_path, monkeypatch):
    """A frame takes 4 days, steel and bolts. The steel's first vendor is too slow to wait for."""
    monkeypatch.chdir(tmp_path)
    ids, templates = {}, {}
    for code, cost in ("FRAME", 9000), ("STEEL", 900), ("BOLT", 0.05):
        fields = {"name": code.lower(), "default_code": code, "standard_price": cost}
        ids[code] = odoo.create("product.product", is_storable=True, **fields)
        (product,) = odoo.call("product.product", "read", [ids[code]], ["product_tmpl_id"])
        templates[code] = product["product_tmpl_id"][0]
    offers = ("STEEL", "Slow", 35, 900), ("STEEL", "Fast", 8, 901), ("BOLT", "Bolts", 20, 0.05)
    for sequence, (code, vendor, delay, price) in enumerate(offers):
        terms = {"delay": delay, "price": price, "sequence": sequence}
        partner = odoo.create("res.partner", name=vendor)
        odoo.create(
            "product.supplierinfo", product_tmpl_id=templates[code], partner_id=partner, **terms
        )
    lines = [
        [0, 0, {"product_id": ids[c], "product_qty": n}] for c, n in (("STEEL", 3), ("BOLT", 120))
    ]
    odoo.create("mrp.bom", product_tmpl_id=templates["FRAME"], produce_delay=4, bom_line_ids=lines)
    return ids


def solve(*files):
    run = CliRunner().invoke(app, ["solve", *files, "--json", "-o", "rules.odoo.xlsx"])
    assert run.exit_code == 0, run.output
    return {each["id"]: each for each in json.loads(run.stdout)["materials"]}


def plan_tonight(odoo):
    for model, fields in EXPORTS.items():
        Path(f"{model}.csv").write_bytes(odoo.export(model, fields))
    for name, text in OWN_TABLES.items():
        Path(name).write_text(text)
    plan = solve(*map(str, Path().glob("*.csv")))
    odoo.load(RULES, Path("rules.odoo.xlsx"))
    odoo.load("mrp.bom", Path("rules.odoo.xlsx"), "Bills")
    return plan


def levels(odoo, domain=OURS):
    rules = odoo.find(RULES, domain, "product_id", "product_min_qty", "product_max_qty")
    return {
        r["product_id"][1]: (r["id"], r["product_min_qty"], r["product_max_qty"]) for r in rules
    }


def place(odoo, usage):
    return odoo.find("stock.location", [("usage", "=", usage)], "id")[0]["id"]


def stock_place(odoo):
    return odoo.find("stock.warehouse", [], "lot_stock_id")[0]["lot_stock_id"][0]


def confirm_need(odoo, product, days_ahead):
    """A delivery to the site, then the scheduler. Gives each purchase's vendor, units and day."""
    today = datetime.now(UTC).date()
    places = {"location_id": stock_place(odoo), "location_dest_id": place(odoo, "customer")}
    move = {"product_id": product, "product_uom_qty": 1} | places
    outgoing = odoo.find("stock.picking.type", [("code", "=", "outgoing")], "id")[0]["id"]
    picking = odoo.create(
        "stock.picking", picking_type_id=outgoing, move_ids=[[0, 0, move]], **places
    )
    when = f"{today + timedelta(days_ahead)} 12:00:00"
    odoo.call("stock.picking", "write", [picking], {"scheduled_date": when})
    odoo.call("stock.picking", "action_confirm", [picking])
    for _level_of_the_bill in range(2):
        odoo.call("stock.rule", "run_scheduler")
    lines = odoo.find("purchase.order.line", OURS, "partner_id", "product_qty", "date_planned")
    return sorted(
        (
            line["partner_id"][1],
            line["product_qty"],
            (date.fromisoformat(line["date_planned"][:10]) - today).days,
        )
        for line in lines
    )


def test_a_confirmed_need_raises_the_purchases_that_the_plan_expects(odoo, products):
    others = levels(odoo, ["!", *OURS])
    odoo.create(RULES, product_id=products["STEEL"], product_min_qty=9, product_max_qty=9)
    plan = plan_tonight(odoo)
    first_night = levels(odoo)
    assert [plan[code]["service_time"] for code in products] == [12, 8, 8]
    bolts = math.ceil(plan["BOLT"]["base_stock"])
    assert {name: rule[1:] for name, rule in first_night.items()} == {
        "[FRAME] frame": (0, 0),
        "[STEEL] steel": (0, 0),
        "[BOLT] bolt": (bolts, bolts),
    }

    assert plan_tonight(odoo)["BOLT"]["base_stock"] == plan["BOLT"]["base_stock"]
    assert (levels(odoo), levels(odoo, ["!", *OURS])) == (first_night, others)

    odoo.call("res.company", "write", [1], {"horizon_days": 0})
    odoo.create(
        "stock.quant", product_id=products["BOLT"], location_id=stock_place(odoo), quantity=bolts
    )
    assert confirm_need(odoo, products["FRAME"], 13) == []
    assert confirm_need(odoo, products["FRAME"], 12) == [("Bolts", 120, 20), ("Fast", 3, 8)]


def test_rules_by_product_code_import_again_without_an_export(odoo, products):
    Path("instance.json").write_text(workshop().model_dump_json(exclude_defaults=True))
    solve("instance.json")
    first, second = (odoo.load(RULES, Path("rules.odoo.xlsx")) for _ in "12")
    assert first == second
    assert levels(odoo)["[BOLT] bolt"][1:] == (407, 407)
