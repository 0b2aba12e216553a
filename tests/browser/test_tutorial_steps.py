"""Follows docs/tutorial.md in the page. PDSC_TEST_PICTURES=docs/images retakes its pictures."""

import io
import os
import re
from pathlib import Path

import pytest
from PIL import Image

from tests.services.exporting.samples import csv_rows, sheets

pytestmark = pytest.mark.browser

DOCS = Path(__file__).parents[2] / "docs"


def picture(part, name, most_height=542):
    if folder := os.environ.get("PDSC_TEST_PICTURES"):
        image = Image.open(
            io.BytesIO(part.screenshot(style=".foot { position: static !important }"))
        )
        image = image.crop((0, 0, image.width, min(image.height, most_height))).convert("RGB")
        image.quantize(64).save(Path(folder) / f"tutorial-{name}.png", optimize=True)


def figures(cells):
    """The first number in each cell."""
    cells.first.wait_for()
    found = (re.search(r"\d[\d,.]*", text) for text in cells.all_inner_texts())
    return [float(match[0].replace(",", "")) if match else None for match in found]


def test_its_steps_give_what_it_says(new_visitor, service):
    visitor = new_visitor(viewport={"width": 1240, "height": 900}, locale="en-GB")
    page, expect = visitor.page, visitor.expect
    page.goto(service.url)
    visitor.drop({file.name: file.read_bytes() for file in sorted((DOCS / "tutorial").iterdir())})

    expect(page.get_by_role("status")).to_have_text("Not accepted")
    page.get_by_label("Read Supplier needs as").select_option(label="Lead time")
    page.get_by_label("Unit of Supplier needs").fill("weeks")
    picture(page.get_by_role("group", name="parts.csv"), "files")
    visitor.button("Read again and solve").click()

    expect(page.get_by_text("2 warnings about your files")).to_be_visible()
    headline = visitor.report.locator(".lead h2")
    assert figures(headline)[0] < 10
    expect(visitor.report.locator(".lead")).to_contain_text(re.compile(r"levels, with which 6\d"))

    visitor.open_table("Project types")
    visitor.type_over("studio", "On-time target", "95%")
    visitor.button("Solve again").click()
    assert 94 < figures(visitor.line("share on time"))[2] < 97
    _, cost_before, cost, _ = figures(visitor.line("Simulated cost"))
    assert cost < cost_before
    assert 27 <= figures(visitor.line("planned finish"))[2] <= 31
    expect(visitor.report.get_by_role("heading", name="What to change")).to_be_visible()
    picture(page.locator(".changes"), "changes")

    visitor.tab("What if").click()
    for label, value in ("From", "30"), ("To", "40"), ("Step", "5"):
        page.get_by_label(label, exact=True).fill(value)
    visitor.button("Solve them all").click()
    visitor.tab("Open a point").click(timeout=300_000)
    at_30, at_35, at_40 = figures(page.locator(".listing td:nth-child(2)"))
    assert at_30 > 3 * at_35
    assert at_40 / at_35 == pytest.approx(0.5, abs=0.1)
    picture(page.locator("main"), "what-if", most_height=420)
    visitor.button("Open Due date of studio 40").click()

    visitor.tab("Dates").click()
    page.get_by_label("Confirmed on").fill("2027-03-01")
    expect(page.locator(".finishes div", has_text="Due date")).to_contain_text("Fri 23 Apr 2027")
    picture(page.locator(".view:visible .card"), "dates")
    assert len(csv_rows(visitor.download("Orders CSV")[1])) == 8
    assert b"Lay the foundation" in visitor.download("Project XML")[1]

    visitor.tab("Plan").click()
    assert {"Reordering rules", "Read me"} <= set(sheets(visitor.download("Rules for Odoo")[1]))
    assert "base_stock" in csv_rows(visitor.download("Materials CSV")[1])[0]
    assert visitor.errors == []
