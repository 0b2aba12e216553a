import json
import os
import signal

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
