"""Every later version must open what earlier ones stored, and finish the work left in it."""

import shutil
from datetime import datetime

import pytest

from services.jobs.record import FORMAT
from tests.services.embedded.write_data_folder import FOLDERS, KEY
from tests.services.work import CASE_TOTAL
from tests.stack import Stack, wait_until


@pytest.mark.parametrize("stored_format", range(1, FORMAT + 1))
def test_a_stored_data_folder_opens_and_its_unfinished_jobs_end(stored_format, tmp_path):
    data_dir = shutil.copytree(FOLDERS / f"format-{stored_format}", tmp_path / "data")
    with Stack(data_dir=data_dir, api_keys=f"erp:{KEY}") as stack:
        stack.http.headers["X-API-Key"] = KEY
        listed = stack.http.get("/v1/jobs").json()["jobs"]
        jobs = {job["name"]: stack.wait(job["id"]) for job in listed}
        assert {name: (job["status"], job["attempts"]) for name, job in jobs.items()} == {
            "solved": ("succeeded", 1),
            "swept": ("succeeded", 1),
            "imported.csv": ("succeeded", 1),
            "failed.csv": ("failed", 1),
            "cancelled": ("cancelled", 0),
            "running": ("succeeded", 2),
            "queued": ("succeeded", 1),
            "half swept": ("succeeded", 2),
        }
        for name in ("solved", "running", "queued"):
            assert jobs[name]["result"]["cost"]["total"] == pytest.approx(CASE_TOTAL)
        whole, resumed = (
            [row["cost"]["total"] for row in jobs[name]["result"]["rows"]]
            for name in ("swept", "half swept")
        )
        assert (len(whole), resumed) == (24, pytest.approx(whole))
        assert jobs["imported.csv"]["result"]["instance"]["materials"][0]["lead_time"] == 9
        assert jobs["failed.csv"]["error"]["errors"][0]["place"]["row"] == 2
        # An export parses the stored result and input with today's models.
        for name in ("solved", "swept"):
            assert stack.http.get(jobs[name]["result_url"], params={"format": "csv"}).is_success
        assert 'pdsc_owner_stored_bytes{owner="erp"}' in stack.http.get("/metrics").text
        sent = stack.http.get(f"/v1/jobs/{jobs['solved']['id']}/input").json()
        assert stack.submit(sent, headers={"Idempotency-Key": "once"}) == jobs["solved"]["id"]


@pytest.mark.slow
def test_the_folder_of_a_first_release_that_was_killed_at_work_is_finished_in_turns(tmp_path):
    """As SIGKILL left it, in mid-solve and mid-sweep, with its messages still in the queue."""
    data_dir = shutil.copytree(FOLDERS / "killed-0.1.0", tmp_path / "data")
    with Stack(data_dir=data_dir, api_keys="erp:erp-key,shop:shop-key", admins="shop") as stack:
        stack.http.headers["X-API-Key"] = "shop-key"
        wait_until(lambda: len(stack.http.get("/v1/jobs").json()["jobs"]) == 8)
        jobs = {}
        for job in stack.http.get("/v1/jobs").json()["jobs"]:
            stack.http.headers["X-API-Key"] = f"{job['owner']}-key"
            jobs[job["name"]] = stack.wait(job["id"])
    assert {job["status"] for job in jobs.values()} == {"succeeded"}
    assert [jobs[name]["attempts"] for name in ("running", "half swept")] == [2, 2]
    assert [row["index"] for row in jobs["half swept"]["result"]["rows"]] == list(range(600))
    last, second = (datetime.fromisoformat(jobs[f"queued {n}"]["started_at"]) for n in ("last", 2))
    assert last < second
