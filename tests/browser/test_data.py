"""The tab "Data": editing an instance, and solving it again."""

import json

import pytest

from pdsc.examples import load_examples
from tests.services.exporting.samples import shed

pytestmark = pytest.mark.browser

STEEL = {"id": "007", "name": "Steel", "lead_time": 4, "holding_cost": 50}
BOLTS = {"id": "bolt", "name": "Bolts", "lead_time": 1, "holding_cost": 0.1 + 0.2}
PASTE = """text => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const event = new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true});
  document.activeElement.dispatchEvent(event);
}"""


def verdict(visitor):
    return visitor.expect(visitor.page.locator(".editor .verdict"))


def test_an_edit_is_solved_and_set_beside_the_previous_plan(visitor, service):
    visitor.solve(service, shed())
    visitor.open_table("Project types")
    visitor.type_over("shed", "Due date", 12)
    verdict(visitor).to_have_text("1 change, and no fault.")
    visitor.button("Solve again").click()

    # Two days more save two of the four days of crashing, at 5 a day for each of 365 projects.
    for _ in "as solved", "reloaded":
        visitor.expect(visitor.line("Due date")).to_contain_text(["shed", "10", "12", "+2"])
        visitor.expect(visitor.line("formula")).to_contain_text(["7,300", "3,650", "−3,650"])
        visitor.expect(visitor.line("Frame: duration")).to_contain_text(["6", "8", "+2"])
        visitor.page.reload()
    assert visitor.errors == []


def test_a_changed_mode_goes_by_its_name(visitor, service):
    modes = [{"name": "By hand", "duration": 10}, {"duration": 6, "cost": 20}]
    frame = {"id": "frame", "modes": modes, "materials": ["007"]}
    visitor.solve(service, shed(activities=[frame]))
    visitor.open_table("Project types")
    visitor.type_over("shed", "Due date", 14)
    visitor.button("Solve again").click()
    visitor.expect(visitor.line("frame: mode")).to_contain_text(["6 periods for 20", "By hand"])


@pytest.mark.parametrize("name", load_examples())
def test_the_tables_give_an_instance_back_as_it_was(visitor, service, name):
    document = service.http.get(f"/v1/examples/{name}").json()
    job = service.submit(document)
    service.http.post(f"/v1/jobs/{job}/cancel")
    visitor.page.goto(f"{service.url}/#job={job}&view=data")
    visitor.page.route("**/v1/solves", lambda route: route.abort())
    assert visitor.submits("Solve again") == document


def test_what_the_tables_do_not_show_is_kept(visitor, service):
    mode = {"duration": "3", "resources": [{"resource": "crew", "amount": 1}]}
    document = shed(
        metadata={"order": 2**63 - 1},
        resources=[{"id": "crew", "capacity": 1}],
        materials=[{**BOLTS, "id": 7, "inputs": None, "metadata": {"bin": ["A", 1]}}],
        activities=[{"id": 1, "modes": [mode], "materials": [7]}],
    )
    visitor.solve(service, document)
    visitor.open_table("Materials")
    visitor.type_over("Bolts", "Holding cost", "0.3")
    visitor.type_over("Bolts", "Lead time", 2)

    del document["materials"][0]["inputs"]
    document["materials"][0]["lead_time"] = 2
    document["activities"][0]["materials"] = [{"material": 7}]
    assert visitor.submits("Solve again") == document


def test_a_fault_is_marked_at_its_cell_and_stops_the_solve(visitor, service):
    visitor.solve(service, shed())
    visitor.open_table("Materials")
    visitor.type_over("Steel", "Lead time", "1,5")
    cell = visitor.expect(visitor.cell("Steel", "Lead time"))
    cell.to_have_attribute("aria-invalid", "true")
    visitor.expect(visitor.line("Steel")).to_contain_text(["Lead time", "a decimal point"])

    visitor.tab("Activities").click()
    visitor.button("Solve again").click()
    visitor.expect(visitor.page.locator(".place")).to_contain_text("Steel › Lead time: 1,5.")
    visitor.page.keyboard.press("Control+z")
    cell.to_have_text("4")
    cell.to_have_attribute("aria-invalid", "false")
    assert visitor.errors_but_refusals() == []


def test_a_setting_is_edited_and_marked_in_its_form(visitor, service):
    visitor.solve(service, shed())
    visitor.open_table("Settings")
    level = visitor.page.get_by_label("Service level")
    factor = visitor.page.get_by_label("Safety factor")
    level.fill("97.5%")
    level.press("Enter")
    visitor.expect(factor).to_have_attribute("aria-invalid", "true")
    factor.fill("")
    visitor.page.get_by_label("Method").select_option("common schedule")
    sent = visitor.submits("Solve again")
    assert (sent["service_level"], sent["options"]) == (0.975, {"method": "common_schedule"})
    assert "safety_factor" not in sent


def test_references_follow_a_new_id_but_not_onto_another_part(visitor, service):
    visitor.solve(service, shed(materials=[STEEL, {**BOLTS, "inputs": ["007"]}]))
    visitor.open_table("Materials")
    visitor.type_over("Steel", "ID", "bolt")
    visitor.type_over("Steel", "ID", "007")
    visitor.type_over("Steel", "ID", "S-1")
    sent = visitor.submits("Solve again")
    assert [each.get("inputs") for each in sent["materials"]] == [None, [{"material": "S-1"}]]
    assert sent["activities"][0]["materials"] == [{"material": "S-1"}]


def test_rows_are_added_and_removed_and_none_is_dropped_unseen(visitor, service):
    visitor.solve(service, shed())
    visitor.open_table("Needs")
    visitor.button("Add a row").click()
    visitor.expect(visitor.page.get_by_label("Cells of Needs")).to_be_focused()
    for text in "fenc", "007", "3":
        visitor.page.keyboard.type(text)
        visitor.page.keyboard.press("Tab")
    visitor.button("Solve again").click()
    visitor.expect(visitor.line("fenc")).to_contain_text(["Activity", "Give the ID"])
    assert not any(url.endswith("/solves") for url in visitor.requests)

    visitor.type_over("fenc", "Activity", "fence")
    visitor.tab("Activities").click()
    visitor.cell("Frame", "Name").click()
    visitor.button("Remove rows").click()
    (fence,) = visitor.submits("Solve again")["activities"]
    assert fence["materials"] == [{"material": "007", "quantity": 3}]


def test_cells_are_pasted_and_copied_as_in_a_spreadsheet(visitor, service):
    page = visitor.page
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    visitor.solve(service, shed(materials=[STEEL, BOLTS]))
    visitor.open_table("Materials")
    visitor.cell("Steel", "Name").click()
    page.evaluate(PASTE, "a\t1\r\nb\t2\r\nc\t3\r\n")
    visitor.expect(page.locator(".place")).to_contain_text("Nothing was pasted")

    page.evaluate("text => navigator.clipboard.writeText(text)", '=1+1\t7\r\n"a\tb ""c"""\t8\r\n')
    for key in "Control+v", "Shift+ArrowRight", "Shift+ArrowDown", "Control+c":
        page.keyboard.press(key)
    assert page.evaluate("navigator.clipboard.readText()") == '\'=1+1\t7\n"a\tb ""c"""\t8'
    sent = visitor.submits("Solve again")["materials"]
    assert [(each["name"], each["lead_time"]) for each in sent] == [("=1+1", 7), ('a\tb "c"', 8)]


def test_of_2000_rows_few_are_drawn_and_any_is_reached(visitor, service):
    page = visitor.page
    parts = [{**BOLTS, "id": f"p{at}", "name": f"Part {at}."} for at in range(1999)]
    visitor.solve(service, shed(materials=[STEEL, *parts], options={"simulate": False}))
    visitor.open_table("Materials")
    visitor.cell("Steel", "Lead time").click()
    page.keyboard.press("Control+ArrowDown")
    visitor.expect(visitor.cell("Part 1998.", "Lead time")).to_be_in_viewport()
    page.keyboard.type("-1\n")
    page.keyboard.press("Control+Home")
    visitor.expect(visitor.cell("Steel", "ID")).to_be_in_viewport()
    visitor.button("Materials › Part 1998. › Lead time").click()
    cell = visitor.expect(visitor.cell("Part 1998.", "Lead time"))
    cell.to_be_in_viewport()
    cell.to_have_attribute("aria-invalid", "true")
    assert page.locator(".tabulator-row").count() < 100

    page.get_by_role("searchbox", name="Find").fill("part 1234.")
    visitor.expect(page.locator(".tabulator-row")).to_have_count(1)
    assert visitor.errors_but_refusals() == []


def test_without_a_plan_the_page_says_so_and_marks_the_limits(visitor, service):
    page = visitor.page
    visitor.solve(service, shed(project_types=[{"id": "shed", "rate": 1, "deadline": 3}]))
    visitor.expect(page.get_by_role("status")).to_have_text("No plan is possible")
    visitor.expect(page.locator("#recent [aria-current=true]")).to_contain_text("No plan")
    visitor.tab("Data").click()
    visitor.expect(visitor.cell("shed", "Deadline")).to_have_attribute("aria-invalid", "true")
    visitor.type_over("shed", "Deadline", 10)
    visitor.button("Solve again").click()
    visitor.expect(visitor.line("proved")).to_contain_text(["none", "proved optimal"])


def test_edits_outlast_a_look_at_another_job(visitor, service):
    other = service.submit(shed(name="Another"))
    visitor.solve(service, shed())
    visitor.open_table("Project types")
    visitor.type_over("shed", "Due date", 12)
    visitor.page.locator(f"#recent [href$='{other}']").click()
    visitor.expect(visitor.report.get_by_role("heading", name="Another")).to_be_visible()
    visitor.page.go_back()
    visitor.expect(visitor.cell("shed", "Due date")).to_have_text("12")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_as_old_tools_save_it_can_be_edited(visitor, service, encoding):
    visitor.page.goto(service.url)
    text = json.dumps(shed(name="Gerätehaus"), ensure_ascii=False) + "\r\n\x1a"
    visitor.drop({"shed.json": text.encode(encoding)})
    visitor.tab("Data").click()
    assert visitor.submits("Solve again") == shed(name="Gerätehaus")
