"""The whole service on servers that are set up as other people's are."""

import os
import signal

import pytest

from services.jobs.database import Database, UnavailableError
from tests.redis_servers import RedisServer, as_user, least_acl
from tests.services.work import case, due_sweep, endless
from tests.services.worker.tls_front import tls_front
from tests.stack import Stack, wait_until

pytestmark = pytest.mark.slow


def test_under_the_least_acl_over_tls_and_in_another_database(tmp_path):
    with RedisServer(tmp_path) as server, tls_front(tmp_path, server.port) as (port, certificate):
        with pytest.raises(UnavailableError) as caught:
            Database(f"rediss://127.0.0.1:{port}").run("ready")
        assert "CERTIFICATE_VERIFY_FAILED" in str(caught.value.__cause__)
        as_user(server.url, least_acl())
        options = f"db=3&ssl_cert_reqs=CERT_REQUIRED&ssl_ca_certs={certificate}"
        with Stack(redis_url=f"rediss://pdsc:hush@127.0.0.1:{port}?{options}") as stack:
            assert stack.solve(case())["status"] == "optimal"
            assert len(stack.solve(due_sweep(29), "/v1/sweeps")["rows"]) == 30
        assert list(server.client.info("keyspace")) == ["db3"]
        # redis-py offers its name and version, and goes on if they are refused.
        refused = {entry["object"] for entry in server.client.acl_log(1000)}
        assert refused <= {"client|setinfo"}


def test_without_info_and_channels_a_dead_workers_job_is_taken_back_and_waits_end(tmp_path):
    with RedisServer(tmp_path) as server:
        url = as_user(server.url, "~* +@all -@dangerous")
        with Stack(redis_url=url, lease_seconds=3) as stack:
            job_id = stack.submit(endless())
            wait_until(lambda: stack.job(job_id)["status"] == "running")
            os.kill(stack.pids("worker")[0], signal.SIGKILL)
            wait_until(lambda: stack.job(job_id)["attempts"] == 2)
            stack.http.post(f"/v1/jobs/{job_id}/cancel")
            # Without a wake-up, the wait would last for its whole hour.
            answer = stack.http.post("/v1/solves", json=case(), headers={"Prefer": "wait=3600"})
            assert answer.json()["status"] == "succeeded"
            assert "pdsc_redis_up 1" in stack.http.get("/metrics").text
            assert "keeper failed" not in stack.log()
