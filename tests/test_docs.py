"""The manual's links lead somewhere, and the pages for contributors match the code."""

import json
import re
from pathlib import Path

import pytest

import pdsc

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(name):
    return (ROOT / "docs" / name).read_text()


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    broken = []
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(f"{path}#{anchor}")
    assert broken == []


def test_the_walk_through_names_real_files_and_quotes_them():
    page = text_of("contributing.md")
    paths = [ROOT / path for path in re.findall(r"`(\w+/[\w/.]+)`", page)]
    assert [path for path in paths if not path.exists()] == []
    code = "".join(path.read_text() for path in paths if path.suffix == ".py")
    quotes = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert quotes
    assert [quote for quote in quotes if quote not in code] == []


def test_the_method_pages_table_is_the_cost_of_each_finish():
    page = text_of("method.md")
    instance = json.loads(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1])
    instance["options"] = {"simulate": False}
    plan = pdsc.solve(instance)
    assert (plan.cost.total, round(plan.baseline.cost.total, 1)) == (18, 28.3)
    assert (plan.materials[0].base_stock, plan.activities[0].duration) == (0, 3)

    row = re.findall(r"[\d.]+", re.search(r"The frame can finish(.*)", page)[1])
    kinds = ([{"id": "cabin", "rate": 1, "deadline": week}] for week in range(3, 10))
    totals = [pdsc.solve(instance | {"project_types": kind}).cost.total for kind in kinds]
    assert [f"{total:.3g}" for total in totals] == row
