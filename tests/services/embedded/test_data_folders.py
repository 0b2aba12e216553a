"""Every later version must open what earlier ones stored, and finish the work left in it."""

import shutil

import pytest

from services.jobs.record import FORMAT
from tests.services.embedded.write_data_folder import FOLDERS, KEY
from tests.services.work import CASE_TOTAL
from tests.stack import Stack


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
