"""Every operation, through openapi-python-client."""

import io
import json
import re
import subprocess
import sys
import zipfile
from datetime import date
from importlib import import_module
from pathlib import Path

import pytest
from pydantic.alias_generators import to_snake

from tests.services.history.records import purchases
from tests.services.work import CASE_TOTAL, WAIT, case, endless, heat_pumps

pytestmark = pytest.mark.clients

ENDED = {"prefer": WAIT["Prefer"]}
HISTORY = purchases(("Steel", "Mill", [6, 8] * 5))
BOM = b"Item,Lead time,Holding cost\nsteel,9,1.5\n"


class Generated:
    """`api.get_job(id)` calls that operation, and `api.Plan` is that model."""

    def __init__(self, folder, stack):
        self._modules = {path.stem: path.parent.name for path in folder.glob("api/*/*.py")}
        self._models = import_module("generated.models")
        self.File = import_module("generated.types").File
        self.client = import_module("generated").AuthenticatedClient(
            stack.url,
            stack.http.headers["X-API-Key"],
            raise_on_unexpected_status=True,
            httpx_args={"trust_env": False},
        )

    def __getattr__(self, name):
        if name not in self._modules:
            return getattr(self._models, name)
        send = import_module(f"generated.api.{self._modules[name]}.{name}").sync_detailed
        return lambda *path, **rest: send(*path, client=self.client, **rest).parsed


@pytest.fixture(scope="module")
def api(stack, document):
    folder = document.with_name("generated")
    command = ["openapi-python-client", "generate", "--meta", "none", "--fail-on-warning"]
    subprocess.run([*command, "--path", document, "--output-path", folder], check=True)
    sys.path.append(str(folder.parent))
    api = Generated(folder, stack)
    with api.client:
        yield api
    sys.path.remove(str(folder.parent))


def download(api, job, name, **query):
    return api.download_job_result(
        job.id, api.DownloadJobResultFormat(name), **query
    ).payload.read()


def test_each_operation_is_called_here(operations):
    called = set(re.findall(r"\bapi\.(\w+)\(", Path(__file__).read_text()))
    assert set(map(to_snake, operations)) - called == set()


def test_an_instance_costs_the_same_through_the_generated_models(api, totals):
    for text, total in totals.items():
        job = api.create_solve(body=api.Instance.from_dict(json.loads(text)), **ENDED)
        assert job.result.cost.total == total


def test_a_solve_from_its_example_to_its_files(api):
    assert "paper-case-1" in [example.name for example in api.list_examples().examples]
    instance = api.get_example("paper-case-1")
    assert api.validate_instance(body=instance).size.materials == len(instance.materials)

    job = api.create_solve(body=instance, idempotency_key="python")
    assert api.create_solve(body=instance, idempotency_key="python").id == job.id
    assert api.get_job(job.id, **ENDED).status == "succeeded"

    assert api.get_solve_result(job.id).cost.total == pytest.approx(CASE_TOTAL)
    dated = api.get_solve_result(job.id, confirmed=date(2027, 3, 1))
    assert dated.schedules[0].finish_date > date(2027, 3, 1)
    assert api.get_job_result(job.id)["status"] == "optimal"
    assert api.get_job_input(job.id)["name"] == instance.name
    assert b"crashed_by" in download(api, job, "csv", table=api.DownloadJobResultTable.ACTIVITIES)
    assert download(api, job, "xlsx").startswith(b"PK")
    assert b"</html>" in download(api, job, "html")


def test_a_solves_plan_is_changed_and_simulated(api):
    instance = api.Instance.from_dict(heat_pumps()["instance"])
    plan = api.PlanDecisions.from_dict(api.create_solve(body=instance, **ENDED).result.to_dict())
    plan.materials[0].service_time, plan.materials[0].base_stock = 0, 50
    plan.schedules = []
    job = api.create_simulation(body=api.SimulationRequest(instance, plan), **ENDED)
    assert api.get_simulation_result(job.id).project_types[0].on_time == 1


def test_lead_times_are_estimated(api):
    file = api.File(io.BytesIO(HISTORY[1]), HISTORY[0], "text/csv")
    job = api.create_estimate(body=api.CreateEstimateBody(files=[file]), **ENDED)
    assert api.get_estimate_result(job.id).lead_times[0].lead_time == pytest.approx(7)


def test_an_infeasible_plan_is_read(api):
    instance = api.Instance.from_dict(case())
    instance.project_types[0].deadline = 0
    plan = api.create_solve(body=instance, **ENDED).result
    assert (plan.status, plan.cost, bool(plan.conflicts)) == ("infeasible", None, True)


def test_a_sweep_is_paged_and_a_point_is_solved_again(api):
    axis = api.Axis(path="project_types/*/due", range_=api.Range(start=-1, stop=3))
    sweep = api.Sweep(instance=api.Instance.from_dict(case()), axes=[axis])
    job = api.create_sweep(body=sweep, **ENDED)
    assert [row.status for row in job.result.rows] == ["invalid", *["optimal"] * 4]

    page = api.get_sweep_result(job.id, offset=1, limit=2)
    assert ([row.index for row in page.rows], page.next_offset) == ([1, 2], 3)
    point = api.Instance.from_dict(api.get_sweep_point(job.id, 1).to_dict())
    assert api.create_solve(body=point, **ENDED).result.cost.total == page.rows[0].cost.total
    assert len(download(api, job, "csv").splitlines()) == 6


def test_files_are_imported_and_a_fault_in_one_is_placed(api):
    def imported(content):
        file = api.File(io.BytesIO(content), "materials.csv", "text/csv")
        return api.create_import(body=api.CreateImportBody(files=[file]), **ENDED)

    job = imported(BOM)
    assert api.get_import_result(job.id).instance.materials[0].lead_time == 9
    assert api.create_solve(body=job.result.instance, **ENDED).result.status == "optimal"
    assert zipfile.ZipFile(api.download_import_files(job.id).payload).read("materials.csv") == BOM
    assert imported(BOM.replace(b"9", b"soon")).error.errors[0].place.row == 2


def test_a_job_is_listed_cancelled_and_deleted(api):
    job = api.create_solve(body=api.Instance.from_dict(endless()))
    assert api.get_solve_result(job.id).status == 409
    assert api.list_jobs(kind=api.ListJobsKind.SOLVE, limit=1).jobs[0].id == job.id
    assert api.cancel_job(job.id, **ENDED).status == "cancelled"
    api.delete_job(job.id)
    assert api.get_job(job.id).status == 404


def test_a_refusal_is_read_as_a_problem(api):
    steel = api.Material(id="steel", lead_time=-1, holding_cost=1)
    problem = api.create_solve(body=api.Instance(materials=[steel]))
    assert [fault.pointer for fault in problem.errors] == ["/materials/0/lead_time"]


def test_the_probes_answer(api):
    assert (api.get_health().status, api.get_readiness().status) == ("ok", "ok")
    assert "pdsc_redis_up 1" in api.get_metrics()
