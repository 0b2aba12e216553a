import gzip
import json
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from api_schemas.limits import MAX_BODY_BYTES
from services.api.weights import LARGE_BYTES
from tests.services.work import case, problem_kind
from tests.stack import wait_until

GZIP = {"Content-Encoding": "gzip"}


def newest_job(service):
    return [job["id"] for job in service.http.get("/v1/jobs?limit=1").json()["jobs"]]


@pytest.mark.parametrize("path", ["/v1/solves", "/v1/validations", "/v1/sweeps"])
@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"[]",
        b"null",
        b'{"service_level": NaN}',
        b"\xff\xfe\xfd",
        b"[" * 100_000,
        rb'{"name": "\ud800"}',
        b'{"instance": 1e999}',
        b'{"instance": {}, "axes": 3}',
    ],
    ids=lambda body: repr(body[:20]),
)
def test_a_broken_body_is_refused_and_queues_nothing(service, path, body):
    before = newest_job(service)
    response = service.http.post(path, content=body)
    assert problem_kind(response) == (422, "invalid-input")
    assert response.json()["errors"][0]["detail"]
    assert newest_job(service) == before


@pytest.mark.parametrize("padding", [0, LARGE_BYTES])
def test_every_fault_is_listed_with_its_place(service, padding):
    instance = case()
    instance["materials"][0]["lead_time"] = -1
    instance["activities"][1]["duraton"] = 3
    response = service.http.post("/v1/solves", content=json.dumps(instance) + " " * padding)
    pointers = {fault["pointer"] for fault in response.json()["errors"]}
    assert pointers == {"/materials/0/lead_time", "/activities/1/duraton"}


def test_the_size_limit_holds_declared_chunked_and_compressed(service):
    too_much = b" " * (MAX_BODY_BYTES + 1)
    for request in (
        {"content": too_much},
        {"content": iter([too_much])},
        {"content": gzip.compress(too_much, 1), "headers": GZIP},
    ):
        assert problem_kind(service.http.post("/v1/solves", **request)) == (413, "too-large")


def test_a_body_must_be_what_its_encoding_says(service):
    for body in (b"{}", gzip.compress(b"{}")[:-3]):
        response = service.http.post("/v1/solves", content=body, headers=GZIP)
        assert problem_kind(response) == (400, "bad-request")
    response = service.http.post("/v1/solves", content=b"{}", headers={"Content-Encoding": "br"})
    assert problem_kind(response) == (415, "unsupported-encoding")


@pytest.mark.parametrize(
    ("method", "path", "expected"),
    [
        ("GET", "/nowhere", (404, "not-found")),
        ("GET", "/v1/jobs/a:input", (404, "not-found")),
        ("GET", "/v1/examples/nothing", (404, "not-found")),
        ("PUT", "/v1/solves", (405, "method-not-allowed")),
        ("GET", "/v1/jobs?limit=0&cursor=x", (422, "invalid-input")),
        ("POST", "/v1/solves?callback_url=http://127.0.0.1/", (422, "invalid-input")),
        ("POST", "/v1/imports", (422, "invalid-input")),
    ],
)
def test_every_error_is_a_problem(service, method, path, expected):
    assert problem_kind(service.http.request(method, path, json=case())) == expected


def test_a_wrong_method_is_told_all_the_right_ones(service):
    assert service.http.put("/v1/jobs/a").headers["allow"] == "GET, DELETE"


def test_other_requests_are_answered_while_a_large_body_is_being_checked(service):
    large = json.dumps(case()) + " " * LARGE_BYTES
    service.http.post("/v1/validations", content=large)
    helpers = wait_until(psutil.Process(service.pids("api")[0]).children)
    with ThreadPoolExecutor() as pool:
        try:
            # With its helpers frozen, the check lasts for as long as this test wants.
            for helper in helpers:
                helper.suspend()
            check = pool.submit(service.http.post, "/v1/validations", content=large)
            assert service.solve(case())["status"] == "optimal"
            assert not check.done()
        finally:
            for helper in helpers:
                helper.resume()
        assert check.result().status_code == 200
