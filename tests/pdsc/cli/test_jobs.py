import json
from functools import partial
from pathlib import Path

import pytest

from tests.pdsc.samples import endless, infeasible, paper
from tests.pdsc.servers import problem, serving
from tests.services.work import paused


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


def test_a_waiting_job_shows_its_priority_and_its_place(remote, service):
    with paused(service, "solves"):
        usual = remote("solve", paper(), "--no-wait").stdout.strip()
        urgent = remote("solve", paper(), "--no-wait", "--priority", 9).stdout.strip()
        shown = [remote("jobs", "show", job_id).stdout for job_id in (urgent, usual)]

    assert "Priority  9" in shown[0]
    assert ["number 1 in line" in shown[0], "number 2 in line" in shown[1]] == [True, True]


def test_a_failed_solves_best_plan_is_saved_and_the_exit_says_that_it_failed(cli, service):
    ended = service.wait(service.submit(paper()))
    failed = ended | {"status": "failed", "error": json.loads(problem(500, "out-of-memory"))}

    def answer(request):
        parts = {"result": ended["result"], "input": paper(), ended["id"]: failed}
        request.answer(200, json.dumps(parts[Path(request.path.partition("?")[0]).name]).encode())

    with serving(answer) as url:
        done = cli("jobs", "fetch", ended["id"], "-o", "plan.json", "--url", url)
        as_json = cli("jobs", "fetch", ended["id"], "--json", "--url", url)

    assert (done.exit_code, done.stderr[:10]) == (1, "Error: No.")
    assert json.loads(Path("plan.json").read_text())["cost"] == ended["result"]["cost"]
    assert json.loads(as_json.stdout)["type"].endswith("out-of-memory")
