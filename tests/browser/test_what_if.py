"""The tab "What if", and the points of its answer."""

import pytest

from tests.services.exporting.samples import shed

pytestmark = pytest.mark.browser


def fill(scope, **controls):
    for label, value in controls.items():
        control = scope.get_by_label(label, exact=True)
        if label in ("Field", "Of", "How"):
            control.select_option(label=value)
        else:
            control.fill(str(value))


def test_a_range_is_solved_and_a_point_opens_as_a_plan(visitor, service):
    visitor.solve(service, shed())
    visitor.tab("What if").click()
    fill(visitor.page, From=14, To=10, Step=2)
    visitor.button("Solve them all").click()
    visitor.tab("Open a point").click()
    costs = visitor.page.locator(".listing td:nth-child(2)")
    visitor.expect(costs).to_have_text(["0", "3,650", "7,300"])

    visitor.button("Change the question").click()
    visitor.expect(visitor.page.get_by_label("From")).to_have_value("14")
    visitor.page.go_back()
    visitor.button("Open Due date of shed 12").click()
    visitor.expect(visitor.line("formula")).to_contain_text(["7,300", "3,650"])
    assert visitor.errors == []


def test_a_scenario_stands_beside_today_and_includes_unsolved_edits(visitor, service):
    steel = {"id": "a/b~", "name": "Steel", "lead_time": 4, "holding_cost": 50}
    tiers = [{"after": 9, "penalty": 0}, {"after": 2, "penalty": 50}]
    document = shed(materials=[steel])
    document["activities"][0]["materials"] = ["a/b~"]
    document["project_types"][0]["delay_tiers"] = tiers
    visitor.solve(service, document)
    visitor.open_table("Project types")
    visitor.type_over("shed", "Due date", 14)
    visitor.tab("What if").click()
    fill(visitor.page, Field="Penalty")
    visitor.page.get_by_label("Of", exact=True).select_option(index=1)
    fill(visitor.page, From=0, To=0)
    visitor.button("Add a scenario").click()
    scenario = visitor.page.get_by_role("group", name="Scenario")
    fill(scenario, Name="Strike", Field="Lead time", Of="Steel", How="add to it", Value=2)

    sweep = visitor.submits("Solve them all")

    change = {"path": "materials/a~1b~0/lead_time", "op": "add", "value": 2}
    assert sweep["scenarios"] == [{"name": "Today"}, {"name": "Strike", "changes": [change]}]
    assert sweep["axes"][0]["path"] == "project_types/shed/delay_tiers/1/penalty"
    visitor.tab("Open a point").click()
    visitor.expect(visitor.line("Today").nth(2)).to_have_text("0")
    visitor.expect(visitor.line("Strike").nth(2)).to_have_text("3,650")
    assert visitor.errors == []


@pytest.mark.parametrize(
    ("controls", "complaint"),
    [
        ({"To": "soon"}, "Give “To” a number"),
        ({"To": 10**6}, "100,000"),
        ({"Field": "Deadline", "How": "add to it"}, "Deadline"),
    ],
)
def test_a_question_that_cannot_be_asked_stays_in_its_form(visitor, service, controls, complaint):
    visitor.solve(service, shed())
    visitor.tab("What if").click()
    fill(visitor.page, **controls)
    visitor.button("Solve them all").click()
    said = visitor.page.locator("form .verdict")
    visitor.expect(said).to_contain_text(complaint)
    assert "/" not in said.inner_text()


def test_every_point_of_a_long_sweep_is_listed(visitor, service):
    axis = {"path": "project_types/*/due", "range": {"start": -1, "stop": 58}}
    job = service.submit({"instance": shed(), "axes": [axis]}, "/v1/sweeps")
    visitor.page.goto(f"{service.url}/#job={job}&view=points")
    visitor.button("Show the other 10").click()
    lines = visitor.page.locator(".listing tbody tr")
    visitor.expect(lines).to_have_count(60)
    visitor.expect(lines.last.locator("td").first).to_have_text("58")
    visitor.expect(lines.first).to_contain_text("“Due date” must be at least 0")
    assert "/" not in lines.first.inner_text()


def test_a_point_that_misses_its_target_or_was_cut_short_says_so(visitor, service):
    kinds = [{"id": "shed", "rate": 1, "due": 10, "on_time_target": 0.9}]
    instance = shed(project_types=kinds, options={"method": "joint", "simulate": True})
    axis = {"path": "project_types/*/due", "values": [5, 20]}
    job = service.submit({"instance": instance, "axes": [axis]}, "/v1/sweeps")
    result = service.wait(job)["result"]
    result["rows"][1]["simulation"]["cut_short"] = True
    visitor.page.route("**/result?offset=*", lambda route: route.fulfill(json=result))
    visitor.page.goto(f"{service.url}/#job={job}&view=points")
    remarks = visitor.page.locator(".listing .failed")
    visitor.expect(remarks).to_have_text(["Misses its target.", "Cut short by the time limit."])
