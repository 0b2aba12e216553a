import csv
import io
import math

import pytest
from python_calamine import CalamineWorkbook

from api_schemas.limits import MAX_SIMULATED_PROJECTS
from services.report.wording import share
from tests.services.work import WAIT, case, heat_pumps, problem_kind, submitted
from tests.stack import wait_until

PATH = "/v1/simulations"


@pytest.fixture(scope="module")
def job(service):
    return service.wait(service.submit(heat_pumps(), PATH))


def test_anyones_plan_is_on_time_as_often_as_theory_says(job):
    # A house gets the one pump unless another came in the 9 days before, or ahead on its own day.
    first_of_its_day = (1 - math.exp(-0.1)) / 0.1
    (house,) = job["result"]["project_types"]
    assert (job["kind"], job["name"]) == ("simulation", "Pumps")
    assert job["progress"]["simulated_share"] == 1
    assert house["on_time"] == pytest.approx(
        math.exp(-0.1 * 9) * first_of_its_day, abs=4 * house["on_time_error"]
    )


def test_a_solves_whole_plan_gives_the_simulation_that_it_came_with(service):
    instance = case() | {"options": {"simulated_projects": 2000, "seed": 7}}
    plan = service.solve(instance)
    assert service.solve({"instance": instance, "plan": plan}, PATH) == plan["simulation"]


@pytest.mark.parametrize(
    ("part", "change", "pointer"),
    [
        ("plan", {"materials": []}, "/plan/materials"),
        ("plan", {"activities": [{"id": "fit", "duration": 5}]}, "/plan/activities/0/id"),
        ("instance", {"options": {"time_limit": 86_400}}, "/instance/options/time_limit"),
        (
            "instance",
            {"options": {"simulated_projects": 10**12}},
            "/instance/options/simulated_projects",
        ),
        (
            "instance",
            {"activities": [{"id": "install", "duration": 5, "optimistic_duration": 6}]},
            "/instance/activities/0/optimistic_duration",
        ),
    ],
)
def test_bad_input_is_refused_before_it_is_queued(service, part, change, pointer):
    request = heat_pumps()
    response = service.http.post(PATH, json=request | {part: request[part] | change})
    assert problem_kind(response) == (422, "invalid-input")
    assert response.json()["errors"][0]["pointer"] == pointer


def test_a_time_limit_that_leaves_no_figures_fails_the_job_and_names_the_cure(service):
    job = service.http.post(PATH, json=heat_pumps(time_limit=1e-9), headers=WAIT).json()
    assert (job["status"], job["attempts"], job["result"]) == ("failed", 1, None)
    assert job["error"]["errors"][0]["pointer"] == "/instance/options/time_limit"


def test_a_cancelled_simulation_keeps_its_figures_so_far(service):
    request = heat_pumps(simulated_projects=MAX_SIMULATED_PROJECTS, time_limit=600)
    with submitted(service, request, PATH) as job_id:
        wait_until(lambda: (service.job(job_id)["progress"] or {}).get("simulated_share"))
        job = service.http.post(f"/v1/jobs/{job_id}/cancel", headers=WAIT).json()

    assert job["status"] == "cancelled"
    assert 0 < job["result"]["projects"] < MAX_SIMULATED_PROJECTS
    assert [notice["code"] for notice in job["result"]["warnings"]] == ["simulation_cut_short"]


def test_its_tables_hold_the_same_figures(service, job):
    def rows(query=""):
        text = service.http.get(f"{job['result_url']}/csv{query}").content.decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    result, workbook = job["result"], service.http.get(f"{job['result_url']}/xlsx").content
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_name

    assert float(rows()[0]["on_time"]) == pytest.approx(result["project_types"][0]["on_time"])
    fill_rate = result["materials"][0]["fill_rate"]
    assert float(rows("?table=materials")[0]["fill_rate"]) == pytest.approx(fill_rate)
    assert rows("?table=activities")[0]["id"] == "install"
    assert dict(sheet("Simulation").to_python())["error"] == pytest.approx(result["cost"]["error"])
    assert sum(row[2] for row in sheet("Simulated finishes").to_python()[1:]) == result["projects"]


def test_its_report_has_the_share_on_time(service, job):
    on_time = share(job["result"]["project_types"][0]["on_time"])
    assert f"{on_time} of projects" in service.http.get(f"{job['result_url']}/html").text


@pytest.mark.parametrize("query", ["csv?table=orders", "odoo", "html?confirmed=2027-03-01"])
def test_what_only_a_plan_has_is_refused(service, job, query):
    assert problem_kind(service.http.get(f"{job['result_url']}/{query}")) == (422, "invalid-input")
