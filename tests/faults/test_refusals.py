"""What cannot be kept is not accepted, the caller is told when to retry, and service returns."""

from tests.faults import workloads
from tests.faults.deployment import WORKERS
from tests.faults.integrator import until


def assert_refused(answer, status):
    assert answer.status_code == status, answer.text
    assert int(answer.headers["Retry-After"]) > 0
    assert answer.headers["Content-Type"] == "application/problem+json"


def offer_until_refused(integrator, make_work):
    for cost in range(1, 500):
        answer = integrator.offer(make_work(cost))
        if not answer.is_success:
            return answer
    raise AssertionError("every job was accepted")


def occupy_the_workers(integrator):
    jobs = [integrator.submit(workloads.hard_solve(time_limit=600)) for _ in WORKERS]
    for job_id in jobs:
        integrator.wait_for(job_id, status="running")
    return jobs


def assert_service_returns(integrator, work):
    until(lambda: integrator.http.get("/readyz").status_code == 200)
    integrator.submit(work)
    assert integrator.audit() == []


def test_with_redis_down_the_api_answers_503(deployment, integrator):
    earlier = integrator.submit(workloads.solve(1))
    work = workloads.solve(2)
    deployment.kill("redis")

    assert_refused(integrator.offer(work), 503)
    assert_refused(integrator.http.get(f"/v1/jobs/{earlier}"), 503)
    assert integrator.http.get("/readyz").status_code == 503
    assert integrator.http.get("/healthz").status_code == 200
    assert "pdsc_redis_up 0" in integrator.http.get("/metrics").text

    deployment.start("redis")
    assert_service_returns(integrator, work)


def test_with_redis_silent_the_api_answers_503_and_the_retry_makes_one_job(deployment, integrator):
    # Redis still carries out the unanswered write when it wakes.
    work = workloads.solve(3)
    with deployment.frozen("redis"):
        assert_refused(integrator.offer(work), 503)
    assert_service_returns(integrator, work)


def test_with_the_queue_full_the_api_answers_429(integrator):
    occupiers = occupy_the_workers(integrator)
    assert_refused(offer_until_refused(integrator, workloads.solve), 429)

    for job_id in occupiers:
        integrator.cancel(job_id)
    assert_service_returns(integrator, workloads.solve(4))


def test_with_redis_full_the_api_answers_503_and_accepted_jobs_still_end(integrator):
    def large(cost):
        return workloads.solve(cost, padding=1_000_000)

    occupiers = occupy_the_workers(integrator)
    assert_refused(offer_until_refused(integrator, large), 503)

    # Each plan echoes its padding, so the results need as much room again.
    for job_id in occupiers:
        integrator.cancel(job_id)
    assert integrator.audit() == []

    for job_id in list(integrator.accepted):
        integrator.delete(job_id)
    assert_service_returns(integrator, large(5))
