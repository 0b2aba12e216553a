import json
import re

import pytest

from tests.services.exporting.samples import (
    MARKUP,
    csv_rows,
    exported,
    shed,
    shed_named,
    sheets,
)
from tests.stack import Stack

pytestmark = pytest.mark.browser

SHED_FILES = {
    "settings.csv": b"Setting,Value\nname,Shed\ncurrency,EUR\nsafety_factor,2\n",
    "project types.csv": b"id,rate,due,delay_penalty\nshed,1,10,100\n",
    "materials.csv": b"SKU;Name;Lead time (days);Holding cost\r\n007;Steel;4;50,0\r\n",
    "activities.csv": b"id,name,duration,min_duration,crash_cost\nframe,Frame,10,6,5\n",
    "needs.csv": b"activity,material,quantity\nframe,007,1\n",
}
HEADLINE = "100% of projects finish on time"


def test_dropped_files_become_a_report_and_downloads(visitor, service):
    visitor.page.goto(service.url)
    visitor.drop(SHED_FILES)
    visitor.sees_headline(HEADLINE)
    visitor.expect(visitor.report.get_by_role("img", name="Schedule of shed")).to_be_visible()
    # The frame grows to hold the report, so that only the page scrolls.
    visitor.page.wait_for_function(
        "() => { const f = document.querySelector('iframe'); "
        "return f.clientHeight >= f.contentDocument.body.scrollHeight; }"
    )
    name, content = visitor.download("Materials CSV")
    assert name == "Shed-materials.csv"
    assert [(row["id"], row["planned_lead_time"]) for row in csv_rows(content)] == [("007", "4")]
    assert "Schedules" in sheets(visitor.download("Workbook")[1])
    assert HEADLINE.encode() in visitor.download("Report")[1]
    assert visitor.errors == []
    ours = (service.url, f"blob:{service.url}")
    assert [url for url in visitor.requests if not url.startswith(ours)] == []


def test_faults_are_listed_by_row_and_mended_files_are_solved(visitor, service):
    visitor.page.goto(service.url)
    broken = b"id,lead_time,holding_cost\n008,4,1\n007,soon,50\n"
    visitor.drop({**SHED_FILES, "materials.csv": broken})
    cells = visitor.page.get_by_role("table", name="materials.csv").get_by_role("cell")
    visitor.expect(cells).to_contain_text(["3", "lead_time", "soon"])
    visitor.expect(cells.last).not_to_contain_text("materials.csv")
    visitor.drop(SHED_FILES)
    visitor.sees_headline(HEADLINE)
    visitor.expect(visitor.page.get_by_role("alert")).to_be_empty()
    assert visitor.errors == []


def test_faults_in_json_are_listed_by_part_and_field(visitor, service):
    visitor.page.goto(service.url)
    visitor.drop({"shed.json": shed(materials=[{"id": "007", "lead_time": -4, "holding_cost": 1}])})
    visitor.expect(visitor.page.get_by_role("alert")).to_contain_text("Materials › 007 › Lead time")


def test_an_example_is_solved_by_keyboard_and_found_again(visitor, service):
    page = visitor.page
    page.goto(service.url)
    example = service.http.get("/v1/examples").json()["examples"][0]["title"]
    visitor.expect(visitor.button(example)).to_be_visible()
    visitor.button("Choose files").focus()
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    visitor.expect(visitor.report.get_by_role("heading", level=1)).to_have_text(example)
    visitor.expect(page.get_by_role("heading", name=example)).to_be_focused()
    page.goto(service.url)
    page.get_by_role("link", name=example).first.press("Enter")
    visitor.sees_headline("on time")
    assert visitor.errors == []


def test_a_sweep_in_utf_16_gives_its_heat_map(visitor, service):
    axes = [
        {"path": "project_types/*/due", "values": [10, 14]},
        {"path": "activities/frame/crash_cost", "values": [5, 10]},
    ]
    visitor.page.goto(service.url)
    visitor.drop({"sweep.json": json.dumps({"instance": shed(), "axes": axes}).encode("utf-16")})
    visitor.sees_headline("From 0 EUR to 14,600 EUR a year")
    visitor.expect(
        visitor.report.get_by_role("img", name="Cost by the formula").first
    ).to_be_visible()
    assert len(csv_rows(visitor.download("CSV")[1])) == 4
    assert visitor.errors == []


def test_a_running_sweep_shows_progress_and_keeps_its_rows_when_cancelled(visitor, service):
    instance = service.http.get("/v1/examples/prefab-house").json()
    axis = {"path": "materials/timber/unit_cost", "range": {"start": 1, "stop": 100_000}}
    visitor.page.goto(service.url)
    visitor.drop({"sweep.json": {"instance": instance, "axes": [axis]}})
    visitor.page.wait_for_selector("progress[value]:not([value='0'])")
    visitor.expect(visitor.page.get_by_text("of 100,000 points")).to_be_visible()
    visitor.button("Cancel").click()
    visitor.expect(visitor.page.get_by_role("status")).to_contain_text("Cancelled")
    visitor.expect(visitor.report.locator(".badge")).to_contain_text("Stopped at")
    assert visitor.errors == []


def test_users_text_stays_text(visitor, service):
    visitor.page.goto(service.url)
    visitor.drop({"shed.json": {**shed_named(MARKUP), "currency": "EUR"}})
    visitor.sees_headline(HEADLINE)
    visitor.expect(visitor.page.locator("#title")).to_have_text(MARKUP)
    visitor.expect(visitor.page.locator("#recent span").first).to_have_text(MARKUP)
    assert visitor.page.locator("main img, aside img").count() == 0
    assert visitor.report.locator("script, img").count() == 0
    assert visitor.errors == []


def test_a_key_is_asked_for_and_then_sent_in_no_address(visitor):
    key = "a-key-that-is-long-enough-to-pass"
    with Stack(api_keys=f"planner:{key}", workers=1) as locked:
        visitor.page.goto(locked.url)
        visitor.drop({"shed.json": shed()})
        visitor.expect(visitor.page.get_by_role("alert")).to_contain_text("Enter a valid API key")
        visitor.page.keyboard.type(f"{key}\n")
        visitor.drop({"shed.json": shed()})
        visitor.sees_headline(HEADLINE)
        visitor.page.reload()
        visitor.sees_headline(HEADLINE)
    assert [url for url in visitor.requests if key in url] == []


def test_a_saved_report_opens_offline_and_prints(visitor, tmp_path):
    path = tmp_path / "report.html"
    path.write_bytes(exported(shed(), "html"))
    visitor.page.context.set_offline(True)
    visitor.page.goto(path.as_uri())
    visitor.expect(visitor.page.get_by_role("heading", name=HEADLINE)).to_be_visible()
    assert 1 <= visitor.page.pdf(format="A4").count(b"/Type /Page\n") <= 3
    assert (visitor.requests, visitor.errors) == ([path.as_uri()], [])


@pytest.mark.parametrize(
    ("reason", "place", "words"),
    [
        ("compiler", 1, r"solver is compiled.* It is next\.$"),
        ("slot", 3, r"other jobs.* It has 2 jobs ahead of it\.$"),
        ("worker", 1, "no worker is running"),
    ],
)
def test_a_waiting_job_says_for_what_and_behind_how_many(visitor, service, reason, place, words):
    job = service.job(service.submit(shed()))
    waiting = job | {"status": "queued", "waiting_for": reason, "queue_position": place}
    assert waiting.keys() == job.keys()
    visitor.page.route(f"**/v1/jobs/{job['id']}", lambda route: route.fulfill(json=waiting))
    visitor.page.goto(f"{service.url}/#job={job['id']}")
    visitor.expect(visitor.page.get_by_role("status")).to_have_text(re.compile(words))


def test_a_dropped_plan_is_simulated(visitor, service):
    visitor.page.goto(service.url)
    visitor.drop({"judge.json": {"instance": shed(), "plan": service.solve(shed())}})
    visitor.sees_headline(HEADLINE)
    visitor.expect(visitor.page.get_by_role("status")).to_contain_text("Simulated")
