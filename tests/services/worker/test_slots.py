import json
import os
import signal
import time

import pytest
import redis

from services.worker.runner import threads_for
from tests.services.work import case, endless, paused, submitted
from tests.stack import Stack, wait_until


@pytest.mark.parametrize(
    ("cores", "slots", "load", "threads"),
    [(2, 2, 1, 2), (2, 2, 2, 1), (2, 1, 50, 2), (8, 2, 50, 4), (8, 8, 3, 2), (2, 6, 6, 1)],
)
def test_a_lone_solve_gets_every_core_and_busy_slots_share_them(cores, slots, load, threads):
    assert threads_for(cores, slots, load) == threads


def test_a_job_whose_slot_dies_three_times_fails_with_the_cause(service):
    with submitted(service, endless()) as job_id:
        for attempt in (1, 2, 3):
            wait_until(lambda attempt=attempt: service.job(job_id)["attempts"] == attempt)
            os.kill(service.pids("solves")[0], signal.SIGKILL)
        job = service.wait(job_id)
    assert (job["status"], job["error"]["type"]) == ("failed", "urn:pdsc:problem:worker-lost")
    assert "SIGKILL" in job["error"]["detail"]
    assert service.solve(case())["status"] == "optimal"


@pytest.mark.slow
def test_a_solve_that_keeps_losing_its_slot_ends_with_its_best_plan(service):
    with submitted(service, endless()) as job_id, redis.Redis.from_url(service.redis_url) as client:
        wait_until(lambda: client.exists(f"pdsc:job:{job_id}:checkpoint"))
        for attempt in (1, 2, 3):
            wait_until(lambda attempt=attempt: service.job(job_id)["attempts"] == attempt)
            os.kill(service.pids("solves")[0], signal.SIGKILL)
        job = service.wait(job_id)
        assert service.http.get(job["result_url"], params={"format": "html"}).is_success
    plan = job["result"]
    assert (job["status"], plan["status"], len(plan["activities"])) == ("failed", "feasible", 120)
    assert plan["warnings"][0]["code"] == "solve_interrupted"


@pytest.mark.slow
def test_a_worker_whose_idle_slot_keeps_dying_is_not_healthy_until_it_stops(tmp_path):
    def is_counted():
        return "pdsc_workers 1" in stack.http.get("/metrics").text

    with Stack(health_file=tmp_path / "healthy") as stack:
        wait_until(lambda: (tmp_path / "healthy").exists() and is_counted())
        for _ in range(3):
            (slot,) = wait_until(lambda: stack.pids("sweeps"))
            os.kill(slot, signal.SIGKILL)
            wait_until(lambda slot=slot: slot not in stack.pids("sweeps"))
        wait_until(lambda: not is_counted(), 15)
        (tmp_path / "healthy").unlink()
        assert stack.solve(case())["status"] == "optimal"
        time.sleep(2)
        assert not (tmp_path / "healthy").exists()
        wait_until(lambda: (tmp_path / "healthy").exists() and is_counted())


@pytest.mark.slow
def test_a_lease_outlasts_a_long_parse_but_not_a_frozen_slot():
    materials = [{"id": f"m{n}", "lead_time": 1, "holding_cost": 1} for n in range(50_000)]
    for number, material in enumerate(materials[1000:]):
        material["inputs"] = [{"material": f"m{(number + k) % 1000}"} for k in range(20)]
    with Stack(lease_seconds=1.5) as stack:
        job = stack.wait(stack.submit({"materials": materials, "options": {"time_limit": 1}}))
        assert (job["status"], job["attempts"]) == ("succeeded", 1)
        job_id = stack.submit(endless())
        wait_until(lambda: stack.job(job_id)["status"] == "running")
        with paused(stack, "solves"):
            wait_until(lambda: stack.job(job_id)["status"] == "queued")
        wait_until(lambda: stack.job(job_id)["attempts"] == 2)


def test_a_message_that_is_not_json_is_refused_and_the_slot_works_on(service):
    message = {
        "body": "N.",
        "content-type": "application/x-python-serialize",
        "content-encoding": "binary",
        "headers": {"task": "pdsc.run", "id": "stray"},
        "properties": {
            "delivery_tag": "stray",
            "delivery_info": {"exchange": "", "routing_key": ""},
        },
    }
    with redis.Redis.from_url(service.redis_url) as client:
        client.lpush("pdsc:queue:solves", json.dumps(message))
    assert service.solve(case())["status"] == "optimal"
    assert "Refusing to deserialize" in service.log()
