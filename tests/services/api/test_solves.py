import gzip
import json
import re
import uuid
from random import Random

import pytest

from tests.known_cases import known_cases, load_case
from tests.services.work import CASE_TOTAL, WAIT, case, endless, paused, problem_kind, submitted
from tests.stack import wait_until

TOLERANCE = 2e-6


def test_a_solve_is_accepted_and_its_plan_can_be_fetched(service):
    response = service.http.post("/v1/solves", json=case())
    assert (response.status_code, response.json()["status"]) == (202, "queued")
    job = service.http.get(response.headers["location"], headers=WAIT).json()
    assert (job["kind"], job["status"], job["attempts"]) == ("solve", "succeeded", 1)
    assert job["created_at"] <= job["started_at"] <= job["finished_at"] < job["expires_at"]
    assert job["result"]["cost"]["total"] == pytest.approx(CASE_TOTAL)
    assert service.http.get(job["result_url"]).json() == job["result"]
    assert "result" not in service.job(job["id"])


def test_prefer_wait_puts_the_plan_in_the_first_answer(service):
    response = service.http.post(
        "/v1/solves", json=case(), headers={"Prefer": "respond-async, Wait = 300"}
    )
    assert (response.status_code, response.json()["result"]["status"]) == (200, "optimal")


def test_a_wait_that_runs_out_answers_as_without_it(service):
    with paused(service, "solves"):
        response = service.http.post("/v1/solves", json=case(), headers={"Prefer": "wait=0.1"})
        assert (response.status_code, response.json()["result_url"]) == (202, None)
        result = service.http.get(f"{response.headers['location']}/result")
        assert problem_kind(result) == (409, "no-result")


def test_an_infeasible_instance_is_a_job_that_succeeded(service):
    instance = case()
    instance["project_types"][0]["deadline"] = 1
    assert service.solve(instance)["status"] == "infeasible"


@pytest.mark.parametrize(
    ("encode", "headers"),
    [
        (lambda text: text.encode(), {"Content-Type": "application/x-www-form-urlencoded"}),
        (lambda text: text.encode("utf-8-sig"), {}),
        (lambda text: text.encode("utf-16"), {"Content-Type": "text/plain"}),
        (lambda text: gzip.compress(text.encode()), {"Content-Encoding": "gzip"}),
        (lambda text: iter([text[:9].encode(), text[9:].encode()]), {}),
    ],
)
def test_any_usual_form_of_body_is_solved_and_given_back_as_sent(service, encode, headers):
    text = json.dumps(case() | {"name": "Größe"}, ensure_ascii=False, indent=3)
    job = service.http.post("/v1/solves", content=encode(text), headers=headers | WAIT).json()
    assert (job["name"], job["result"]["cost"]["total"]) == ("Größe", pytest.approx(CASE_TOTAL))
    given_back = service.http.get(f"/v1/jobs/{job['id']}/input")
    assert given_back.content == text.encode()
    assert given_back.headers["content-encoding"] == "gzip"


def test_a_retry_with_the_same_key_gets_the_first_job(service):
    key = {"Idempotency-Key": uuid.uuid4().hex}
    first = service.submit(case(), headers=key)
    respaced = json.dumps(case(), sort_keys=True, indent=1)
    again = service.http.post("/v1/solves", content=respaced, headers=key | WAIT)
    assert (again.json()["id"], again.headers["idempotent-replayed"]) == (first, "true")
    other = service.http.post("/v1/solves", json=case() | {"name": "x"}, headers=key)
    assert problem_kind(other) == (422, "idempotency-key-reused")


def test_cancelling_keeps_the_best_plan_and_its_bound(service):
    with submitted(service, endless()) as job_id:
        wait_until(lambda: (service.job(job_id)["progress"] or {}).get("best_total"))
        job = service.http.post(f"/v1/jobs/{job_id}/cancel", headers=WAIT).json()
    plan = job["result"]
    assert (job["status"], plan["status"]) == ("cancelled", "feasible")
    assert plan["lower_bound"] < plan["cost"]["total"] == job["progress"]["best_total"]


def test_deleting_a_running_job_frees_its_worker(service):
    with submitted(service, endless()) as job_id:
        wait_until(lambda: service.job(job_id)["status"] == "running")
    assert problem_kind(service.http.get(f"/v1/jobs/{job_id}")) == (404, "not-found")
    assert service.solve(case())["status"] == "optimal"


def test_jobs_are_listed_newest_first_in_pages(service):
    ids = [service.wait(service.submit(case()))["id"] for _ in range(3)]
    query = {"kind": "solve", "status": "succeeded", "limit": 2}
    first = service.http.get("/v1/jobs", params=query).json()
    second = service.http.get("/v1/jobs", params=query | {"cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["jobs"] + second["jobs"][:1]] == ids[::-1]


def test_every_example_can_be_posted_unchanged(service):
    examples = service.http.get("/v1/examples").json()["examples"]
    assert len(examples) >= 3
    for example in examples:
        answer = service.http.post(
            "/v1/validations", content=service.http.get(example["url"]).content
        )
        assert (answer.status_code, answer.json()["name"]) == (200, example["title"])


def assert_total(service, instance, expected):
    options = instance.get("options", {}) | {"gap": 1e-6, "time_limit": 280}
    plan = service.solve(instance | {"options": options})
    if expected.get("total") is None:
        assert plan["status"] == "infeasible"
        return plan
    assert plan["status"] == "optimal"
    least, most = expected.get("lower_bound", expected["total"]), expected["total"]
    assert least * (1 - TOLERANCE) <= plan["cost"]["total"] <= most * (1 + TOLERANCE)
    return plan


@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("paper", "textbook", "small"))
def test_a_known_case_gives_its_total(service, folder, name, expected):
    assert_total(service, load_case(folder, name), expected)


@pytest.mark.slow
@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("willems"))
def test_a_real_chain_gives_its_total(service, folder, name, expected):
    assert_total(service, load_case(folder, name), expected)


@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("paper"))
def test_each_due_date_of_the_paper_gives_both_totals(service, folder, name, expected):
    instance = load_case(folder, name)
    for row in expected["by_due"]:
        instance["project_types"][0]["due"] = row["due"]
        baseline = assert_total(service, instance, row)["baseline"]
        assert baseline["cost"]["total"] == pytest.approx(row["sequential"], rel=TOLERANCE)


def test_the_wait_may_be_on_any_of_several_prefer_lines(service):
    lines = [("Prefer", "return=representation"), *WAIT.items(), ("Prefer", "wait=0")]
    response = service.http.post("/v1/solves", json=case(), headers=lines)
    assert response.json()["result"]["cost"]["total"] == pytest.approx(CASE_TOTAL)


def test_an_offer_to_upgrade_to_http_2_is_passed_over_in_silence(service):
    as_java_sends = {
        "Connection": "Upgrade, HTTP2-Settings",
        "Upgrade": "h2c",
        "HTTP2-Settings": "",
    }
    response = service.http.post("/v1/solves", json=case(), headers=as_java_sends | WAIT)
    assert response.json()["result"]["cost"]["total"] == pytest.approx(CASE_TOTAL)
    assert not re.search("upgrade request|WebSocket", service.log())


def test_a_long_input_and_its_result_come_back_whole(service):
    notes = {"notes": "é" + Random(0).randbytes(600_000).hex()}
    body = json.dumps(case() | {"metadata": notes}, ensure_ascii=False).encode("utf-16")
    job = service.http.post("/v1/solves", content=body, headers=WAIT).json()

    fetched = (service.http.get(f"/v1/jobs/{job['id']}/{part}") for part in ("result", "input"))
    documents = [job["result"], *(json.loads(each.content.decode()) for each in fetched)]
    assert [each["metadata"] == notes for each in documents] == [True] * 3
