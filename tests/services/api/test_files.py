import io
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from tests.services.work import WAIT, case, due_sweep, problem_kind

BOM = b"Item;Lead time;Holding cost\r\n007;9;1,5\r\n"


def upload(service, name, content, **headers):
    return service.http.post(
        "/v1/imports", files={"files": (name, content)}, headers=headers | WAIT
    )


@pytest.fixture(scope="module")
def result_url(service):
    return service.wait(service.submit(case() | {"name": 'Häuser "A"\r\nX: y'}))["result_url"]


def test_an_import_gives_an_instance_that_can_be_posted_unchanged(service):
    job = upload(service, "materials.csv", BOM).json()
    assert (job["kind"], job["name"]) == ("import", "materials.csv")
    (material,) = job["result"]["instance"]["materials"]
    assert material == {"id": "007", "lead_time": 9, "holding_cost": 1.5}
    assert service.solve(job["result"]["instance"])["status"] == "optimal"
    with zipfile.ZipFile(
        io.BytesIO(service.http.get(f"/v1/jobs/{job['id']}/input").content)
    ) as sent:
        assert sent.read("materials.csv") == BOM
    workbook = service.http.get(job["result_url"], params={"format": "xlsx"}).content
    assert upload(service, "all.xlsx", workbook).json()["result"]["instance"]["materials"] == [
        material
    ]


def test_a_fault_in_a_file_fails_the_job_and_names_the_row(service):
    job = upload(service, "materials.csv", BOM.replace(b"9", b"soon")).json()
    assert (job["status"], job["attempts"], job["result"]) == ("failed", 1, None)
    place = job["error"]["errors"][0]["place"]
    assert (place["file"], place["row"]) == ("materials.csv", 2)
    assert problem_kind(service.http.get(f"/v1/jobs/{job['id']}/result")) == (409, "no-result")


def test_a_retried_upload_is_one_job_although_its_boundary_differs(service):
    ids = {
        upload(service, "materials.csv", BOM, **{"Idempotency-Key": "up"}).json()["id"]
        for _ in "12"
    }
    assert len(ids) == 1


def test_a_part_under_another_name_is_refused_not_dropped(service):
    response = service.http.post("/v1/imports", files={"files": ("a.csv", BOM), "file": ("b", BOM)})
    assert problem_kind(response) == (422, "invalid-input")


def test_a_plan_comes_as_csv_under_a_safe_file_name(service, result_url):
    response = service.http.get(result_url, params={"format": "csv", "table": "activities"})
    assert len(response.text.splitlines()) == 1 + len(case()["activities"])
    assert response.headers["content-disposition"] == (
        'attachment; filename="H_user-A-X-y-activities.csv"; '
        "filename*=UTF-8''H%C3%A4user-A-X-y-activities.csv"
    )


def test_plans_and_sweeps_come_as_workbooks_and_as_reports_that_run_nothing(service, result_url):
    for url in (result_url, service.wait(service.submit(due_sweep(3), "/v1/sweeps"))["result_url"]):
        workbook = service.http.get(url, params={"format": "xlsx"}).content
        assert len(CalamineWorkbook.from_filelike(io.BytesIO(workbook)).sheet_names) > 1
        report = service.http.get(url, params={"format": "html"})
        assert "<svg" in report.text
        assert report.headers["content-security-policy"].startswith("default-src 'none'")


@pytest.mark.parametrize("query", ["format=pdf", "table=materials", "limit=5", "offset=1"])
def test_a_parameter_that_does_not_apply_is_refused(service, result_url, query):
    assert problem_kind(service.http.get(f"{result_url}?{query}")) == (422, "invalid-input")


def test_a_file_and_a_typed_result_have_routes_of_their_own(service, result_url):
    def get(url):
        return service.http.get(url).content

    assert get(f"{result_url}/csv?table=changes") == get(f"{result_url}?format=csv&table=changes")
    assert get(result_url.replace("/jobs/", "/solves/")) == get(result_url)
    as_sweep = service.http.get(result_url.replace("/jobs/", "/sweeps/"))
    assert problem_kind(as_sweep) == (404, "not-found")
    assert problem_kind(service.http.get(f"{result_url}/pdf")) == (422, "invalid-input")
