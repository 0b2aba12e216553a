from prometheus_client.parser import text_string_to_metric_families

from tests.services.work import case, paused
from tests.stack import wait_until


def scrape(stack):
    families = text_string_to_metric_families(stack.http.get("/metrics").text)
    return {
        (sample.name, *(sample.labels[label] for label in sorted(sample.labels))): sample.value
        for family in families
        for sample in family.samples
    }


def test_a_job_shows_in_the_queue_and_then_among_the_outcomes(service):
    service.solve(case())
    wait_until(lambda: scrape(service)["pdsc_workers",] == 1)
    before = scrape(service)
    with paused(service, "solves"):
        job_id = service.submit(case())
        wait_until(lambda: scrape(service)["pdsc_queue_oldest_age_seconds", "solves"] > 0)
        assert scrape(service)["pdsc_queue_depth", "solves"] == 1
    service.wait(job_id)
    after = scrape(service)
    assert after["pdsc_queue_depth", "solves"] == 0
    for series in [
        ("pdsc_http_requests_total", "POST", "/v1/solves", "202"),
        ("pdsc_http_request_duration_seconds_count", "/v1/solves"),
        ("pdsc_jobs_submitted_total", "solve"),
        ("pdsc_jobs_finished_total", "solve", "succeeded"),
        ("pdsc_job_duration_seconds_count", "solve"),
    ]:
        assert after[series] == before[series] + 1, series


def test_made_up_paths_and_methods_make_no_new_series(service):
    service.http.request("PURGE", "/made-up")
    assert ("pdsc_http_requests_total", "other", "other", "404") in scrape(service)
