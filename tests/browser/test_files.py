"""The tab "Files": how an import read each column, and correcting that."""

import json

import pytest

from tests.services.exporting.samples import shed

pytestmark = pytest.mark.browser

PROJECT = {
    "settings.csv": b"Setting,Value\nname,Shed\nsafety_factor,2\n",
    "project types.csv": b"id,rate,due,delay_penalty\nshed,1,10,100\n",
    "activities.csv": b"id,name,duration\nframe,Frame,10\n",
    "needs.csv": b"activity,material\nframe,007\n",
}


def choice(visitor, header):
    return visitor.page.get_by_label(f"Read {header} as")


def read_again(visitor):
    """The first material of the instance that is then solved."""
    return visitor.submits("Read again and solve")["materials"][0]


def test_a_refused_import_is_mended_step_by_step(visitor, service):
    page = visitor.page
    page.goto(service.url)
    visitor.drop({**PROJECT, "Teile für März.csv": b"SKU,Wait,Unit cost\n007,2,50\n"})
    visitor.expect(page.get_by_role("alert")).to_contain_text("under Files")
    choice(visitor, "Wait").select_option("lead_time")
    page.get_by_label("Unit of Wait").fill("weeks")
    visitor.button("Read again and solve").click()

    visitor.expect(page.get_by_role("alert")).to_contain_text("olding")
    visitor.expect(choice(visitor, "Wait")).to_have_value("lead_time")
    page.get_by_label("Annual holding rate").fill("25%")
    sent = visitor.submits("Read again and solve")
    assert (sent["materials"][0]["lead_time"], sent["annual_holding_rate"]) == (14, 0.25)
    assert visitor.errors == []


def test_a_correction_is_compared_saved_and_used_on_the_next_export(visitor, service):
    visitor.page.goto(service.url)
    parts = b"SKU,Lead time,Holding cost,Real wait\n007,4,50,9\n"
    visitor.drop({**PROJECT, "parts.csv": parts})
    visitor.tab("Plan").wait_for()
    visitor.tab("Files").click()
    visitor.expect(choice(visitor, "Real wait")).to_have_value("ignore")
    choice(visitor, "Real wait").select_option("lead_time")
    name, mapping = visitor.download("Save the corrections")
    assert read_again(visitor)["lead_time"] == 9
    visitor.expect(visitor.line("Lead time")).to_contain_text(["4", "9"])

    moved = b"Real wait,SKU,Lead time,Holding cost\n8,007,4,50\n"
    with visitor.page.expect_request("**/v1/solves") as sent:
        visitor.drop({**PROJECT, "parts in May.csv": moved, name: mapping})
    assert sent.value.post_data_json["materials"][0]["lead_time"] == 8
    assert visitor.errors == []


def test_a_correction_keeps_what_a_dropped_mapping_says(visitor, service):
    entry = {"file": "par*", "columns": {"B": "lead_time"}, "units": {"B": "weeks"}}
    mapping = json.dumps({"mapping": [entry]}).encode("utf-16")
    parts = b"SKU,Wait,Holding cost,Fee\n007,1,50,3\n"
    visitor.page.goto(service.url)
    visitor.drop({**PROJECT, "parts.csv": parts, "mine.json": mapping})
    visitor.tab("Plan").wait_for()
    visitor.tab("Files").click()
    choice(visitor, "Fee").select_option("order_cost")
    form = visitor.page.get_by_role("group", name="parts.csv")
    form.get_by_text("What a blank cell").click()
    form.get_by_label("Review period").fill("2")
    expected = {"lead_time": 7, "order_cost": 3, "review_period": 2}
    assert read_again(visitor).items() >= expected.items()


def test_a_table_is_left_out(visitor, service):
    visitor.page.goto(service.url)
    visitor.drop({"shed.json": shed(), "old parts.csv": b"SKU,Lead time\n007,9\n"})
    visitor.tab("Plan").wait_for()
    visitor.tab("Files").click()
    visitor.page.get_by_label("Table", exact=True).select_option("ignore")
    assert read_again(visitor)["lead_time"] == 4


def test_a_downloaded_workbook_can_be_dropped_back(visitor, service):
    visitor.solve(service, shed())
    name, workbook = visitor.download("Workbook")
    with visitor.page.expect_request("**/v1/solves") as sent:
        visitor.drop({name: workbook})
    assert sent.value.post_data_json["materials"] == shed()["materials"]
