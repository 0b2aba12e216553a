from pathlib import Path

import pytest

from api_schemas.validation.reading import read_instance
from benchmarks.paper import studies
from benchmarks.paper.__main__ import tables
from tests.known_cases import known_cases, load_case


def test_the_page_shows_the_tables_that_the_solver_gives_today():
    page = Path(__file__).parents[2] / "docs" / "paper.md"
    assert tables() in page.read_text(encoding="utf-8")


def test_fixed_durations_save_nothing_in_case_2_as_the_paper_says():
    assert max(studies.savings_with_fixed_durations(2, 20).values()) == pytest.approx(0)


@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("paper-types"))
def test_the_typed_in_tables_match_the_known_cases(folder, name, expected):
    row, column = (int(part[-1]) - 1 for part in name.split("-")[1:])
    ours = studies.customized(studies.DUE_DATES[row], studies.LEAD_TIMES[column])
    known = load_case(folder, name)
    labels = {"name": None, "metadata": None}
    assert read_instance(ours | labels) == read_instance(known | labels)
    assert studies.PUBLISHED_TABLE_4[row][column] == expected["published_table4_percent"]
    assert studies.PUBLISHED_TABLE_5[row][column] == expected["published_table5_percent"]
