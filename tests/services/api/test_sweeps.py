import csv
import io
import os
import signal

import pytest

from tests.known_cases import known_cases, load_case
from tests.services.work import WAIT, case, due_sweep, endless, problem_kind, submitted
from tests.stack import wait_until

SWEEPS = "/v1/sweeps"


@pytest.fixture(scope="module")
def job(service):
    return service.wait(service.submit(due_sweep(59), SWEEPS))


def rows_done(service, job_id):
    return service.job(job_id)["progress"]["done"]


def slow_points(*time_limits):
    axis = {"path": "options/time_limit", "values": time_limits}
    return {"instance": endless(), "axes": [axis]}


def test_a_sweep_gives_a_row_for_each_point_and_a_summary(service, job):
    result = job["result"]
    assert (job["progress"]["done"], job["progress"]["total"]) == (60, 60)
    assert [(row["index"], row["values"]) for row in result["rows"]] == [
        (n, [n]) for n in range(60)
    ]
    assert result["summary"]["dearest"] == result["rows"][0]
    assert service.http.get(job["result_url"]).json() == result


@pytest.mark.parametrize("limit", [1, 7, 10, 60, 61])
def test_pages_add_up_to_the_whole(service, job, limit):
    rows, offset = [], 0
    while offset is not None:
        page = service.http.get(job["result_url"], params={"offset": offset, "limit": limit}).json()
        assert 0 < len(page["rows"]) <= limit
        assert page["summary"] == job["result"]["summary"]
        rows, offset = rows + page["rows"], page["next_offset"]
    assert rows == job["result"]["rows"]


def test_the_csv_is_streamed_with_a_line_for_each_row(service, job):
    response = service.http.get(job["result_url"], params={"format": "csv"})
    assert response.headers["transfer-encoding"] == "chunked"
    lines = list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))
    assert [int(line["index"]) for line in lines] == list(range(60))


def test_a_point_solved_alone_gives_its_row(service, job):
    point = service.http.get(f"/v1/jobs/{job['id']}/points/12").json()
    assert service.solve(point)["cost"] == pytest.approx(job["result"]["rows"][12]["cost"])
    assert problem_kind(service.http.get(f"/v1/jobs/{job['id']}/points/60")) == (404, "not-found")


def test_an_invalid_point_is_a_row_and_a_wrong_path_is_refused(service):
    axis = {"path": "materials/*/lead_time", "values": [-1, 1]}
    result = service.solve({"instance": case(), "axes": [axis]}, SWEEPS)
    assert [row["status"] for row in result["rows"]] == ["invalid", "optimal"]
    axis["path"] = "materials/*/leadtime"
    response = service.http.post(SWEEPS, json={"instance": case(), "axes": [axis]})
    assert problem_kind(response) == (422, "invalid-input")
    assert "lead_time" in response.json()["detail"]


def test_a_slow_point_holds_up_no_solve_and_cancelling_keeps_the_rows_before_it(service):
    with submitted(service, slow_points(0.05, 0.05, 900, 900), SWEEPS) as job_id:
        wait_until(lambda: rows_done(service, job_id) == 2)
        assert service.solve(case())["status"] == "optimal"
        assert service.job(job_id)["status"] == "running"
        job = service.http.post(f"/v1/jobs/{job_id}/cancel", headers=WAIT).json()
    assert job["status"] == "cancelled"
    assert [row["index"] for row in job["result"]["rows"]] == [0, 1]
    assert (job["result"]["points"], job["result"]["summary"]["rows"]) == (4, 2)


def test_a_worker_killed_in_mid_sweep_loses_and_doubles_no_row(service):
    # Chunks of two. The kill comes between the rows of the second, during its one slow point.
    with submitted(service, slow_points(0.01, 0.01, 0.01, 3, *[0.01] * 20), SWEEPS) as job_id:
        wait_until(lambda: rows_done(service, job_id) >= 3)
        os.kill(service.pids("sweeps")[0], signal.SIGKILL)
        job = service.wait(job_id)
    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert [row["index"] for row in job["result"]["rows"]] == list(range(24))


@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("paper"))
def test_a_due_date_sweep_of_the_paper_gives_both_totals(service, folder, name, expected):
    axis = {"path": "project_types/*/due", "values": [row["due"] for row in expected["by_due"]]}
    rows = service.solve({"instance": load_case(folder, name), "axes": [axis]}, SWEEPS)["rows"]
    for row, known in zip(rows, expected["by_due"], strict=True):
        assert row["cost"]["total"] == pytest.approx(known["total"], rel=2e-6)
        assert row["baseline_total"] == pytest.approx(known["sequential"], rel=2e-6)
