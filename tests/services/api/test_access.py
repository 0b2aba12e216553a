import json

import httpx
import pytest
from starlette.datastructures import Headers

from services.api.guard import foreign_request
from services.api.listening import check_can_listen
from services.settings import Settings, SetupError
from tests.services.work import WAIT, case, due_sweep, paused, problem_kind
from tests.stack import Stack, wait_until

ERP = {"Authorization": "Bearer erp-old-secret"}
ERP_ROTATED = {"X-API-Key": "erp-new:secret"}
SHOP = {"Authorization": "bearer shop-secret"}


@pytest.fixture(scope="module")
def keyed():
    keys = "erp:erp-old-secret, erp:erp-new:secret, shop:shop-secret"
    with Stack(api_keys=keys, max_queued_jobs_per_owner=2, max_time_limit=50) as stack:
        yield stack


@pytest.mark.parametrize(
    "headers",
    [{}, {"X-API-Key": "erp"}, {"Authorization": "Basic shop-secret"}, {"X-API-Key": b"\xe9"}],
)
def test_without_a_known_key_every_route_for_jobs_is_closed(keyed, headers):
    paths = keyed.http.get("/openapi.json").json()["paths"]
    closed = [path for path in paths if path.startswith("/v1/") and "examples" not in path]
    assert len(closed) >= 15
    for path in closed:
        for method in paths[path]:
            url = path.format(id="a", index=0, format="csv")
            response = keyed.http.request(method, url, headers=headers)
            assert problem_kind(response) == (401, "unauthorized")
            assert response.headers["www-authenticate"] == "Bearer"


def test_a_name_owns_its_jobs_under_each_of_its_keys(keyed):
    job = keyed.http.post("/v1/sweeps", json=due_sweep(1), headers=ERP | WAIT).json()
    routes = [("GET", tail) for tail in ("", "/result", "/input", "/points/0")]
    for method, tail in [*routes, ("POST", "/cancel"), ("DELETE", "")]:
        url = f"/v1/jobs/{job['id']}{tail}"
        assert problem_kind(keyed.http.request(method, url, headers=SHOP)) == (404, "not-found")
        assert keyed.http.request(method, url, headers=ERP_ROTATED).is_success


def test_an_owner_with_a_full_share_is_told_to_retry_and_others_are_not(keyed):
    with paused(keyed, "solves"):
        ids = [keyed.submit(case(), headers=SHOP) for _ in range(2)]
        refused = keyed.http.post("/v1/solves", json=case(), headers=SHOP)
        assert problem_kind(refused) == (429, "too-many-jobs")
        assert int(refused.headers["retry-after"]) > 0
        keyed.submit(case(), headers=ERP)
    keyed.http.get(f"/v1/jobs/{ids[1]}", headers=SHOP | WAIT)
    assert keyed.http.post("/v1/solves", json=case(), headers=SHOP | WAIT).status_code == 200


def test_no_solve_and_no_point_may_pass_the_cap_on_time(keyed):
    doubled = {"path": "options/time_limit", "op": "scale", "values": [1, 2]}
    for path, document, pointer in [
        ("/v1/solves", case() | {"options": {"time_limit": 51}}, "/options/time_limit"),
        ("/v1/sweeps", {"instance": case(), "axes": [doubled]}, "/axes/0"),
    ]:
        response = keyed.http.post(path, json=document, headers=ERP)
        assert [fault["pointer"] for fault in response.json()["errors"]] == [pointer]


def test_logs_are_json_with_request_and_job_ids_and_never_a_key(keyed):
    response = keyed.http.post(
        "/v1/solves", json=case(), headers=ERP | WAIT | {"X-Request-ID": "r7"}
    )
    assert response.headers["x-request-id"] == "r7"
    wait_until(lambda: '"r7"' in keyed.log())
    lines = [json.loads(line) for line in keyed.log().splitlines()]
    about = [line for line in lines if line.get("job_id") == response.json()["id"]]
    assert {line["logger"].split(".")[1] for line in about} == {"api", "worker"}
    assert [line["owner"] for line in about if line.get("request_id") == "r7"] == ["erp"]
    assert "secret" not in keyed.log()


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "shop.example"},
        {"Host": "127.0.0.1.shop.example"},
        {"Host": "192.0.2.1"},
        {"Origin": "http://shop.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_without_keys_a_foreign_site_cannot_write(service, headers):
    response = service.http.post("/v1/validations", json=case(), headers=headers)
    assert problem_kind(response) == (403, "forbidden")


def test_without_keys_the_services_own_page_can_write(service):
    localhost = f"localhost:{httpx.URL(service.url).port}"
    for headers in ({"Origin": service.url}, {"Host": localhost, "Origin": f"http://{localhost}"}):
        assert service.http.post("/v1/validations", json=case(), headers=headers).status_code == 200


@pytest.mark.parametrize(
    ("host", "allowed"), [("API:8000", True), ("10.1.2.3", True), ("[::1]:80", True), ("x", False)]
)
def test_an_open_service_answers_to_addresses_and_to_listed_names(host, allowed):
    settings = Settings(allow_unauthenticated=True, allowed_hosts="api")
    assert (foreign_request("GET", Headers({"host": host}), settings) is None) == allowed


def test_without_keys_the_service_will_not_listen_beyond_loopback():
    with pytest.raises(SetupError, match="PDSC_ALLOW_UNAUTHENTICATED"):
        check_can_listen(Settings(host="0.0.0.0"))
