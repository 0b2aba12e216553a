"""The tab "Dates", and the downloads that take an option."""

import pytest

from tests.services.exporting.samples import csv_rows, shed, sheets

pytestmark = pytest.mark.browser

TYPES = [
    {"id": "shed", "rate": 1, "due": 10, "delay_penalty": 100},
    {"id": "barn", "name": "Barn", "rate": 1, "due": 15, "delay_penalty": 100},
]


@pytest.mark.parametrize("zone", ["Pacific/Honolulu", "Pacific/Auckland"])
def test_a_project_gets_its_dates_in_any_time_zone(new_visitor, service, zone):
    visitor = new_visitor(timezone_id=zone)
    visitor.solve(service, shed(time_unit="workday"))
    visitor.tab("Dates").click()
    visitor.page.get_by_label("Confirmed on").fill("2027-03-01")

    # Steel is ordered at once and takes four workdays; the frame then takes six.
    visitor.expect(visitor.line("Steel")).to_have_text(
        ["Mon 1 Mar 2027", "Steel", "1", "Fri 5 Mar 2027", "Frame"]
    )
    visitor.expect(visitor.page.locator(".finishes time")).to_have_text(["Fri 12 Mar 2027"] * 4)
    name, content = visitor.download("Orders CSV")
    assert name == "Shed-orders-2027-03-01.csv"
    assert [row["needed_date"] for row in csv_rows(content)] == ["2027-03-05"]
    assert visitor.errors == []


def test_the_chosen_type_is_shown_and_exported(visitor, service):
    document = shed(project_types=TYPES)
    document["activities"][1]["project_types"] = ["barn"]
    visitor.solve(service, document)
    visitor.expect(visitor.button("Project XML")).to_have_count(0)
    visitor.tab("Dates").click()
    assert b"Barn" not in visitor.download("Project XML")[1]
    visitor.expect(visitor.line("Fence")).to_have_count(0)

    visitor.page.get_by_label("Project type").select_option("Barn")
    visitor.expect(visitor.line("Fence").first).to_be_visible()
    assert b"Barn" in visitor.download("Project XML")[1]


def test_no_dates_stay_on_show_without_a_day(visitor, service):
    visitor.solve(service, shed())
    visitor.tab("Dates").click()
    visitor.expect(visitor.button("Project XML")).to_be_visible()
    visitor.page.get_by_label("Confirmed on").fill("")
    visitor.expect(visitor.page.locator(".dates")).to_have_text("Give the whole date.")


def test_reorder_rules_are_for_the_warehouse_that_is_typed(visitor, service):
    visitor.solve(service, shed())
    visitor.page.get_by_label("Warehouse").fill("Yard & Sons/Stock")
    name, content = visitor.download("Rules for Odoo")
    assert name == "Shed.odoo.xlsx"
    assert "Yard & Sons/Stock" in str(sheets(content))


def test_a_missed_target_stands_beside_the_dates(visitor, service):
    kinds = [{"id": "shed", "rate": 1, "due": 5, "on_time_target": 0.9}]
    visitor.solve(service, shed(project_types=kinds, options={"method": "joint"}))
    visitor.tab("Dates").click()
    visitor.expect(visitor.page.locator(".dates .warnings")).to_contain_text("90%")
