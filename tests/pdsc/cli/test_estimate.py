import json
from pathlib import Path

import pytest

from tests.services.exporting.samples import csv_rows, shed, sheets
from tests.services.history.records import purchases


@pytest.fixture
def history(cli):
    name, content = purchases(("Steel", "Mill", [-1, *[6, 8] * 5]))
    Path(name).write_bytes(content.replace(b"Receipt date", b"Booked in"))
    return [name, "--column", "received=Booked in"]


def test_it_shows_what_it_read_and_saves_estimates_and_the_instance(cli, where, history):
    outputs = ["-o", "a.csv", "-o", "a.xlsx", "--save-instance", "new.json"]

    run = cli("estimate", *history, shed(), *outputs, *where)

    assert "Left out 1 row (2): received before it was ordered." in run.stdout
    assert "Steel Mill 7.0 ± 0.3 1.1 10" in " ".join(run.stdout.split())
    assert csv_rows(Path("a.csv").read_bytes())[0]["lead_time"] == "7"
    assert sheets(Path("a.xlsx").read_bytes())["Left out"][1][2] == 2
    assert json.loads(Path("new.json").read_text())["materials"][0]["lead_time_std"] == 1.054


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["--save-instance", "new.json"], "needs an instance"),
        (["--column", "item"], "a field and a header"),
    ],
)
def test_a_mistyped_command_exits_with_2(cli, history, arguments, advice):
    run = cli("estimate", *history, *arguments)

    assert run.exit_code == 2
    assert advice in run.stderr
