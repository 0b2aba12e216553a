"""`--confirmed` and the formats for other programs, here and through the API."""

import json
from datetime import date
from pathlib import Path

import pytest

from tests.services.exporting.samples import csv_rows, shed, sheets

SHED = shed(time_unit="workday", options={"simulate": False})
MONDAY = ["--confirmed", "2027-03-01"]


def test_every_format_gets_the_dates(cli, where):
    outputs = ["-o", "a.json", "-o", "a.csv", "-o", "a.xlsx", "-o", "a.xml", "--table", "orders"]

    run = cli("solve", SHED, *MONDAY, *outputs, "--json", *where)

    for text in run.stdout, Path("a.json").read_text():
        assert json.loads(text)["schedules"][0]["finish_date"] == "2027-03-12"
    (order,) = csv_rows(Path("a.csv").read_bytes())
    assert (order["order_date"], order["needed_date"]) == ("2027-03-01", "2027-03-05")
    frame = sheets(Path("a.xlsx").read_bytes())["Schedules"][1]
    assert frame[-2:] == [date(2027, 3, 5), date(2027, 3, 12)]
    assert "<Start>2027-03-05T08:00:00</Start>" in Path("a.xml").read_text()


def test_a_files_name_picks_the_erp_system(cli, where):
    outputs = ["-o", "a.odoo.xlsx", "-o", "a.ERPNext.xlsx", "--warehouse", "Yard"]

    run = cli("solve", SHED, *outputs, *MONDAY, *where)

    assert "Saved a.odoo.xlsx. Its sheet Read me" in run.stdout
    assert "Yard" in sheets(Path("a.odoo.xlsx").read_bytes())["Reordering rules"][1]
    assert "Yard" in sheets(Path("a.ERPNext.xlsx").read_bytes())["Item"][1]


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["-o", "a.xml"], "without --confirmed"),
        (["--confirmed", "1/3/2027"], "2027-03-01"),
        (["--warehouse", "Yard"], "-o NAME.odoo.xlsx"),
        (["-o", "a.xml", *MONDAY, "--project-type", "barn"], "It has: shed"),
        (["--confirmed", "9999-12-30"], "past the year 9999"),
    ],
)
def test_a_flag_that_cannot_be_followed_says_why(cli, where, arguments, advice):
    run = cli("solve", SHED, *arguments, *where)

    assert run.exit_code == 2
    assert advice in " ".join(run.stderr.replace("│", "").split())
