"""From dropped files to a dated download, by keyboard alone and with markup in every text."""

import csv
import io

import pytest

from tests.services.exporting.samples import MARKUP, csv_rows

pytestmark = pytest.mark.browser

# Notes any element that the markup would make, however briefly it is in the page.
WATCH = """new MutationObserver((records) => {
  for (const node of records.flatMap((record) => [...record.addedNodes])) {
    const made = "img[src=x], script:not([src])";
    if (node.matches?.(made) || node.querySelector?.(made)) console.error("Text became markup");
  }
}).observe(document, {childList: true, subtree: true});"""
FILE = "<img src=x onerror=alert(3)>.csv"


def table(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


FILES = {
    "settings.csv": table(["Setting", "Value"], ["Name", MARKUP], ["Time unit", "workday"]),
    "project types.csv": table(
        ["ID", "Name", "Rate", "Due", "Delay penalty"], ["shed", MARKUP, 1, 10, 100]
    ),
    "activities.csv": table(
        ["ID", "Name", "Duration", "Min duration", "Crash cost"], ["frame", MARKUP, 10, 6, 5]
    ),
    FILE: table(["SKU", "Name", "<img src=x>", "Holding cost"], [MARKUP, MARKUP, 4, 50]),
    "needs.csv": table(["Activity", "Material"], ["frame", MARKUP]),
}


def press(visitor, label):
    visitor.reach(visitor.button(label))
    visitor.page.keyboard.press("Enter")


def turn_to(visitor, title, among="Views"):
    tabs = visitor.page.get_by_role("tablist", name=among)
    visitor.reach(
        tabs.get_by_role("tab", selected=True), "Shift+Tab" if among != "Tables" else "Tab"
    )
    visitor.reach(visitor.tab(title), "ArrowRight")


def type_into(visitor, control, text):
    visitor.reach(control)
    visitor.page.keyboard.type(text)


def fits_the_window(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("width", [1280, 375])
def test_from_dropped_files_to_a_dated_download(new_visitor, service, width):
    visitor = new_visitor(viewport={"width": width, "height": 800}, locale="en-US")
    page, expect = visitor.page, visitor.expect
    page.goto(service.url)
    page.evaluate(WATCH)
    visitor.drop(FILES)

    # A corrected column.
    type_into(visitor, page.get_by_label("Read <img src=x> as"), "Lead time")
    expect(page.get_by_role("group", name=FILE)).to_contain_text("<script>")
    assert fits_the_window(page)
    press(visitor, "Read again and solve")
    expect(visitor.report.get_by_role("heading", level=1)).to_have_text(MARKUP)

    # An edit, and a second solve.
    turn_to(visitor, "Data")
    turn_to(visitor, "Needs", among="Tables")
    expect(visitor.cell("frame", "Material")).to_have_text(MARKUP)
    turn_to(visitor, "Project types", among="Tables")
    visitor.reach(page.get_by_label("Cells of Project types"))
    while "Due date" not in page.locator(".place b").inner_text():
        page.keyboard.press("ArrowRight")
    expect(page.locator(".place")).to_contain_text(MARKUP)
    page.keyboard.type("12\n")
    assert fits_the_window(page)
    press(visitor, "Solve again")
    expect(visitor.line("Due date")).to_contain_text([MARKUP, "10", "12"])
    expect(visitor.line("formula")).to_contain_text(["5,200", "2,600"])
    assert fits_the_window(page)

    # A what-if, and one of its points as a plan.
    turn_to(visitor, "What if")
    press(visitor, "Add a scenario")
    page.keyboard.type(MARKUP)
    type_into(visitor, page.get_by_label("Value"), "5")
    assert fits_the_window(page)
    press(visitor, "Solve them all")
    turn_to(visitor, "Open a point")
    expect(visitor.line("script").first).to_have_text(MARKUP)
    assert fits_the_window(page)
    press(visitor, f"Open Scenario {MARKUP}, Due date of shed 14")
    expect(visitor.line("Lead time")).to_contain_text(["4", "5"])

    # Its dates.
    turn_to(visitor, "Dates")
    type_into(visitor, page.get_by_label("Confirmed on"), "03012027")
    expect(visitor.line("Mon 1 Mar 2027")).to_contain_text([MARKUP, "Mon 8 Mar 2027", MARKUP])
    assert fits_the_window(page)
    with page.expect_download() as download:
        press(visitor, "Schedules CSV")
    (frame,) = csv_rows(download.value.path().read_bytes())
    assert (frame["start_date"], frame["finish_date"]) == ("2027-03-08", "2027-03-18")
    assert visitor.errors == []
