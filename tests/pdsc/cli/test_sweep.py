import json
import uuid
from pathlib import Path

import pytest

from tests.pdsc.samples import by_due, infeasible, paper


def test_it_prints_the_rows_and_what_stands_out(cli, where):
    run = cli("sweep", by_due(10, 18, 30), *where)

    assert run.exit_code == 0
    assert "145.00" in run.stdout
    assert "Cheapest by the formula: 70.00 a week, at point 2 (Due date: 30)" in run.stdout
    assert "343.09" in run.stdout  # how far the due date moves the cost


def test_under_cron_a_good_night_is_silent_and_a_doubtful_one_is_not(cli, where):
    good = cli("sweep", by_due(*range(40)), "-o", "rows.csv", *where)
    rows = Path("rows.csv").read_text().splitlines()
    doubtful = cli("sweep", by_due(18, -1), "-o", "rows.csv", *where)

    assert (good.exit_code, good.output, len(rows)) == (0, "", 41)
    assert (doubtful.exit_code, doubtful.stderr) == (0, "2 points: 1 optimal, 1 invalid.\n")


def test_tonights_instance_is_swapped_in(cli, where):
    sweep = by_due(*range(40))
    del sweep["instance"]

    run = cli(
        "sweep", sweep, "--instance", paper(name="tonight"), "--no-baseline", "--json", *where
    )

    result = json.loads(run.stdout)
    assert (result["name"], len(result["rows"])) == ("tonight", 40)
    assert result["summary"]["largest_saving"] is None


@pytest.mark.parametrize(
    ("sweep", "status"),
    [
        (by_due(-1, -2), 2),
        (by_due(-1, 5, instance=infeasible()), 3),
        (by_due(axes=[{"path": "materials/M3/lead_time", "values": [1]}]), 2),
        (paper(), 2),
    ],
)
def test_the_exit_status_says_why_there_is_no_plan(cli, where, sweep, status):
    assert cli("sweep", sweep, *where).exit_code == status


def test_a_rerun_with_the_same_key_attaches_to_the_first_job(cli, service):
    name = str(uuid.uuid4())
    flags = ["--url", service.url, "--idempotency-key", name]

    job_id = cli("sweep", by_due(18, name=name), *flags, "--no-wait").stdout.strip()
    rerun = cli("sweep", by_due(18, name=name), *flags)
    changed = cli("sweep", by_due(19, name=name), *flags)

    assert (rerun.exit_code, changed.exit_code) == (0, 2)
    jobs = json.loads(cli("jobs", "list", "--json", "--url", service.url).stdout)["jobs"]
    assert [job["id"] for job in jobs if job["name"] == name] == [job_id]
