"""A job that takes its worker down fails with the cause, and only that job does."""

import pytest

from tests.faults import workloads
from tests.faults.deployment import WORKERS
from tests.faults.integrator import until


@pytest.fixture
def bystander(integrator):
    """Keeps one worker busy, so every attempt at the harmful job falls to the other."""
    job_id = integrator.submit(workloads.hard_solve(time_limit=600))
    integrator.wait_for(job_id, status="running")
    return job_id


def assert_only_it_failed(integrator, harmful, bystander, cause):
    integrator.allow(harmful, "failed")
    job = integrator.wait_for(harmful, status="failed")
    assert (job["attempts"], job["error"]["type"]) == (3, f"urn:pdsc:problem:{cause}")

    integrator.wait_for(integrator.submit(workloads.solve(5)), status="succeeded", attempts=1)
    integrator.wait_for(bystander, status="running", attempts=1)
    integrator.cancel(bystander)
    assert integrator.audit() == []


def test_a_job_whose_process_always_dies_fails_after_three_attempts(
    deployment, integrator, bystander
):
    (free_worker,) = set(WORKERS) - {until(lambda: deployment.worker_that_took(bystander))}
    harmful = integrator.submit(workloads.hard_solve(time_limit=600))
    for attempt in (1, 2, 3):
        integrator.wait_for(harmful, status="running", attempts=attempt)
        deployment.kill_solve_slot(free_worker)
    assert_only_it_failed(integrator, harmful, bystander, "worker-lost")


def test_a_job_past_the_memory_cap_fails_after_three_attempts(integrator, bystander):
    harmful = integrator.submit(workloads.memory_hog())
    assert_only_it_failed(integrator, harmful, bystander, "out-of-memory")
