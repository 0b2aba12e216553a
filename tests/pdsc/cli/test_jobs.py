import json
from functools import partial
from pathlib import Path

import pytest

from tests.pdsc.samples import endless, infeasible, paper


@pytest.fixture
def remote(cli, service):
    return partial(cli, env={"PDSC_URL": service.url})


def test_a_job_can_be_left_waited_for_found_and_fetched(remote):
    job_id = remote("solve", paper(name="[red]mine"), "--no-wait").stdout.strip()

    assert "proved optimal" in remote("jobs", "wait", job_id).stdout
    assert "succeeded" in remote("jobs", "show", job_id).stdout
    listed = remote("jobs", "list", "--kind", "solve", "--limit", 1).stdout.splitlines()[-1].split()
    assert (listed[0], listed[-1]) == (job_id, "[red]mine")
    assert remote("jobs", "fetch", job_id, "-o", "plan.json").exit_code == 0
    assert json.loads(Path("plan.json").read_text())["name"] == "[red]mine"


def test_waiting_exits_as_the_command_itself_would_have(remote):
    job_id = remote("solve", infeasible(), "--no-wait").stdout.strip()

    assert remote("jobs", "wait", job_id).exit_code == 3
    (listed,) = (line for line in remote("jobs", "list").stdout.splitlines() if job_id in line)
    assert listed.split()[2] == "infeasible"
    assert "succeeded" not in remote("jobs", "show", job_id).stdout


def test_a_running_job_has_no_result_and_can_be_cancelled(remote):
    job_id = remote("sweep", endless(), "--no-wait").stdout.strip()

    waited, fetched = (
        remote("jobs", "wait", job_id, "--timeout", 0),
        remote("jobs", "fetch", job_id),
    )
    cancelled = remote("jobs", "cancel", job_id, "--json")

    assert (waited.exit_code, fetched.exit_code, cancelled.exit_code) == (1, 1, 0)
    assert "is still" in waited.stderr
    assert "has no result" in fetched.stderr
    assert json.loads(cancelled.stdout)["status"] == "cancelled"
    assert remote("jobs", "wait", job_id).exit_code == 1


def test_an_unknown_job_is_a_failure(remote):
    assert remote("jobs", "show", "no-such-job").exit_code == 1
