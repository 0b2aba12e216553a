"""Whatever dies, each accepted job ends once, and work resumes within 30 s."""

import pytest

from tests.faults import workloads
from tests.faults.deployment import PARTS, WORKERS
from tests.faults.integrator import until
from tests.faults.load import under_load

RESUMES_WITHIN = 30


@pytest.fixture
def long_job(integrator):
    """A solve that is running, and will be until it is cancelled."""
    job_id = integrator.submit(workloads.hard_solve(time_limit=600))
    integrator.wait_for(job_id, status="running")
    return job_id


@pytest.fixture
def its_worker(deployment, long_job):
    return until(lambda: deployment.worker_that_took(long_job))


def resume(integrator, job_id):
    integrator.wait_for(job_id, status="running", attempts=2, seconds=RESUMES_WITHIN)


def solve_another(integrator):
    job_id = integrator.submit(workloads.solve(7))
    integrator.wait_for(job_id, status="succeeded", seconds=RESUMES_WITHIN)


def test_a_killed_child_loses_no_job(deployment, integrator, long_job, its_worker):
    with under_load(integrator):
        deployment.kill_solve_slot(its_worker)
        resume(integrator, long_job)
    integrator.cancel(long_job)
    assert integrator.audit() == []


def test_another_worker_takes_over_from_a_killed_one(deployment, integrator, long_job, its_worker):
    with under_load(integrator):
        deployment.kill(its_worker)
        resume(integrator, long_job)
    integrator.cancel(long_job)
    assert integrator.audit() == []


def test_a_killed_api_disturbs_no_job(deployment, integrator, long_job):
    with under_load(integrator):
        deployment.crash("api")
        solve_another(integrator)
    assert integrator.job(long_job)["attempts"] == 1
    integrator.cancel(long_job)
    assert integrator.audit() == []


def test_a_killed_redis_forgets_no_job_and_workers_find_it_again(deployment, integrator, long_job):
    with under_load(integrator):
        deployment.crash("redis")
        solve_another(integrator)
    integrator.wait_for(long_job, status="running", seconds=RESUMES_WITHIN)
    integrator.cancel(long_job)
    assert integrator.audit() == []


def test_killing_everything_at_once_loses_no_job(deployment, integrator, long_job):
    with under_load(integrator):
        starts = deployment.times_ready()
        deployment.crash(*PARTS)
        # How long Python takes to start is the machine's affair.
        until(lambda: deployment.times_ready() > starts)
        resume(integrator, long_job)
    integrator.cancel(long_job)
    assert integrator.audit() == []


def test_a_worker_that_was_cut_off_changes_nothing_and_works_again(
    deployment, integrator, long_job, its_worker
):
    with deployment.cut_off(its_worker):
        with under_load(integrator):
            resume(integrator, long_job)
        integrator.cancel(long_job)
        result_url = integrator.wait_for(long_job, status="cancelled")["result_url"]
        result = result_url and integrator.get(result_url).json()
        (other_worker,) = set(WORKERS) - {its_worker}
        deployment.stop(other_worker)

    # The worker has one slot, so by now it has tried to hand in its stale attempt or dropped it.
    solve_another(integrator)
    assert integrator.job(long_job)["result_url"] == result_url
    assert (result_url and integrator.get(result_url).json()) == result
    assert integrator.audit() == []


def test_a_rolling_restart_under_load_costs_no_attempt(
    deployment, integrator, long_job, its_worker
):
    with under_load(integrator):
        for part in (its_worker, *set(WORKERS) - {its_worker}, "api"):
            assert deployment.stop(part) == 0
            deployment.start(part)
            until(lambda: integrator.metric("pdsc_workers") >= len(WORKERS))
            integrator.wait_for(long_job, status="running", seconds=RESUMES_WITHIN)
    integrator.cancel(long_job)
    assert integrator.audit() == []
    assert {integrator.job(job_id)["attempts"] for job_id in integrator.accepted} == {1}
