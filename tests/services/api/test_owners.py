"""Several owners on one service, and the operator's view of them."""

import pytest
import redis

from tests.services.api.test_metrics import scrape
from tests.services.work import WAIT, case, endless, paused, problem_kind
from tests.stack import Stack, wait_until

KEYS = "# integrations\r\nerp:erp-key\r\nshop:shop-key, ops:ops-key\r\n"
ERP, SHOP, OPS = ({"X-API-Key": f"{name}-key"} for name in ("erp", "shop", "ops"))


@pytest.fixture(scope="module")
def keys_file(tmp_path_factory):
    file = tmp_path_factory.mktemp("keys") / "keys"
    file.write_text(KEYS, encoding="utf-8-sig")
    return file


@pytest.fixture(scope="module")
def shared(keys_file):
    with Stack(api_keys_file=keys_file, admins="ops", max_stored_mb_per_owner=1) as stack:
        yield stack


def get(stack, who, path, **query):
    return stack.http.get(path, headers=who, params=query).raise_for_status().json()


def cancel(stack, who, job_id):
    return stack.http.post(f"/v1/jobs/{job_id}/cancel", headers=who).raise_for_status().json()


def test_a_small_solve_waits_for_one_job_of_anothers_backlog(shared):
    first, *backlog = [shared.submit(endless(), headers=ERP) for _ in range(4)]
    wait_until(lambda: get(shared, ERP, f"/v1/jobs/{first}")["status"] == "running")
    urgent = shared.submit(case(), headers=ERP, params={"priority": 1})
    small = shared.submit(case(), headers=SHOP)
    waiting = get(shared, OPS, "/v1/jobs", status="queued")["jobs"]
    in_order = sorted(waiting, key=lambda job: job["queue_position"])
    assert [job["id"] for job in in_order] == [small, urgent, *backlog]
    figures = scrape(shared)
    assert figures["pdsc_owner_queued_jobs", "erp"] == 4
    assert [figures["pdsc_owner_running_tasks", name] for name in ("erp", "shop")] == [1, 0]

    cancel(shared, ERP, first)
    for who, job_id in ((SHOP, small), (ERP, urgent)):
        assert get(shared, who | WAIT, f"/v1/jobs/{job_id}")["outcome"] == "optimal"
    for job_id in backlog:
        cancel(shared, OPS, job_id)
    assert scrape(shared)["pdsc_owner_jobs_finished_total", "shop", "succeeded"] >= 1


def test_an_administrator_lists_and_cancels_for_all_but_reads_no_data(shared):
    done = shared.http.post("/v1/solves", json=case(), headers=SHOP | WAIT).json()["id"]
    with paused(shared, "solves"):
        queued = shared.submit(case(), headers=ERP)
        assert cancel(shared, OPS, queued)["status"] == "cancelled"
    newest = get(shared, OPS, "/v1/jobs", limit=2)["jobs"]
    assert [(job["id"], job["owner"]) for job in newest] == [(queued, "erp"), (done, "shop")]
    assert get(shared, OPS, "/v1/jobs", owner="shop")["jobs"][0]["id"] == done
    assert "result" not in get(shared, OPS | WAIT, f"/v1/jobs/{done}")
    for method, tail in (("GET", "/result"), ("GET", "/input"), ("DELETE", "")):
        answer = shared.http.request(method, f"/v1/jobs/{done}{tail}", headers=OPS)
        assert problem_kind(answer) == (404, "not-found")
    for other in ("shop", "*", ""):
        assert get(shared, ERP, "/v1/jobs", owner=other)["jobs"] == []


def test_a_job_past_the_quota_is_refused(shared):
    axis = {"path": "project_types/*/due", "range": {"start": 1, "stop": 20_000}}
    answer = shared.http.post("/v1/sweeps", json={"instance": case(), "axes": [axis]}, headers=SHOP)
    assert problem_kind(answer) == (429, "storage-quota")


def test_a_job_fails_if_its_owners_results_have_far_outgrown_the_quota(shared):
    with redis.Redis.from_url(shared.redis_url) as client:
        with paused(shared, "solves"):
            job_id = shared.submit(case(), headers=SHOP)
            client.hincrby("pdsc:stored", "shop", 2**21)
        job = get(shared, SHOP | WAIT, f"/v1/jobs/{job_id}")
        client.hincrby("pdsc:stored", "shop", -(2**21))
    assert (job["status"], job["error"]["type"]) == ("failed", "urn:pdsc:problem:storage-quota")


def test_keys_change_without_a_restart_and_a_spoilt_file_changes_none(shared, keys_file):
    def status(key):
        return shared.http.get("/v1/jobs", headers={"X-API-Key": key}).status_code

    api = shared.pids("api")
    keys_file.write_text(KEYS.replace("shop-key", "new-key"))
    wait_until(lambda: status("new-key") == 200)
    assert status("shop-key") == 401
    keys_file.write_text("")
    wait_until(lambda: status("new-key") != 200 or "holds no key" in shared.log())
    assert (status("new-key"), status(""), shared.pids("api")) == (200, 401, api)
    assert "new-key" not in shared.log()
    keys_file.write_text(KEYS)
    wait_until(lambda: status("shop-key") == 200)
