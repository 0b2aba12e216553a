import pickle
import subprocess
import sys
import uuid
from decimal import Decimal

import numpy as np
import pytest

import pdsc
from tests.pdsc.samples import PAPER_TOTAL, by_due, endless, infeasible, paper
from tests.pdsc.servers import unreliable


@pytest.fixture
def client(service):
    with pdsc.Client(service.url) as client:
        yield client


def test_a_service_gives_the_plan_that_this_process_gives(client):
    remote, local = client.solve(pdsc.Instance(**paper())), pdsc.solve(paper())

    assert remote.cost.total == pytest.approx(PAPER_TOTAL)
    assert remote.model_dump(exclude={"solve_seconds"}) == local.model_dump(
        exclude={"solve_seconds"}
    )


def test_an_infeasible_instance_is_a_plan_not_an_error(client):
    assert client.solve(infeasible()).status == "infeasible"


def test_bad_input_raises_one_error_here_and_there(client):
    instance = paper(safety_factor=-1)
    with pytest.raises(pdsc.InvalidInputError) as here:
        pdsc.solve(instance)
    with pytest.raises(pdsc.InvalidInputError) as there:
        client.solve(instance)

    assert isinstance(there.value, pdsc.ServiceError)
    assert (there.value.problem.status, there.value.errors) == (422, here.value.errors)
    assert pickle.loads(pickle.dumps(there.value)).problem == there.value.problem


def test_nan_is_refused_and_not_read_as_a_default(client):
    with pytest.raises(pdsc.InvalidInputError):
        client.validate(paper(safety_factor=float("nan")))


def test_values_from_databases_and_data_frames_are_sent_as_numbers(client):
    instance = paper(safety_factor=Decimal("1.645"), metadata={"padding": "x" * 100_000})
    instance["materials"][0]["lead_time"] = np.int64(10)

    assert client.solve(instance).cost.total == pytest.approx(PAPER_TOTAL)


def test_lost_answers_and_refusals_make_no_second_job(service, client):
    name, mishaps = str(uuid.uuid4()), ["drop", 503, "cut", 429]

    with unreliable(service.url, mishaps) as url:
        plan = pdsc.Client(url).solve(paper(name=name))

    assert (plan.name, mishaps) == (name, [])
    assert [job.name for job in client.jobs()].count(name) == 1


def test_a_cut_download_starts_again_and_a_repeated_delete_is_no_error(service, client, tmp_path):
    job = client.wait(client.submit_sweep(by_due(*range(20))).id)

    with unreliable(service.url, ["cut", None, "drop"]) as url:
        pdsc.Client(url).download(job.id, tmp_path / "rows.json")
        pdsc.Client(url).delete(job.id)

    assert (
        len(pdsc.SweepResult.model_validate_json((tmp_path / "rows.json").read_text()).rows) == 20
    )
    assert [path.name for path in tmp_path.iterdir()] == ["rows.json"]
    with pytest.raises(pdsc.ServiceError) as gone:
        client.job(job.id)
    assert gone.value.problem.status == 404


def test_a_sweep_reports_progress_and_gives_its_points_back(client):
    seen = []

    result = client.sweep(by_due(10, 18, -1), on_progress=seen.append)

    assert [row.status for row in result.rows] == ["optimal", "optimal", "invalid"]
    assert (seen[-1].progress.done, seen[-1].progress.total) == (3, 3)
    assert pdsc.solve(client.point(seen[-1].id, 1)).cost == result.rows[1].cost
    assert client.result(seen[-1].id, offset=1, limit=1).rows == result.rows[1:2]


def test_waiting_can_time_out_and_a_cancelled_job_raises(client):
    key = str(uuid.uuid4())
    job = client.submit_sweep(endless(), idempotency_key=key)
    with pytest.raises(TimeoutError):
        client.wait(job.id, timeout=0.1)
    client.cancel(job.id)

    with pytest.raises(pdsc.ServiceError) as failure:
        client.sweep(endless(), idempotency_key=key)

    assert (failure.value.job.id, failure.value.job.status) == (job.id, "cancelled")


def test_files_are_imported_and_their_faults_keep_their_place(client):
    good = b"Item,Lead time,Holding cost\nsteel,10,4\n"

    imported = client.import_files([("materials.csv", good)])
    with pytest.raises(pdsc.InvalidInputError) as refusal:
        client.import_files([("materials.csv", good.replace(b"10", b"soon"))])

    assert imported.instance.materials[0].lead_time == 10
    assert refusal.value.errors[0].place.row == 2


def test_the_package_works_beside_another_one_named_services(service, tmp_path):
    (tmp_path / "services.py").write_text("raise SystemExit('the ERP has its own services')")
    script = (
        "import sys, pdsc; "
        f"print(pdsc.Client({service.url!r}).solve({paper()!r}).status, 'numba' in sys.modules)"
    )

    run = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )

    assert run.stdout == "optimal False\n", run.stderr


def test_a_plan_is_simulated_alike_here_and_on_the_service(service):
    instance = paper(options={"simulated_projects": 2000})
    plan = pdsc.solve(instance)

    with pdsc.Client(service.url) as client:
        job = client.wait(client.submit_simulation(instance, plan, priority=7).id)
        results = [client.result(job.id), client.simulate(instance, plan.model_dump())]
        assert (job.priority, b"safety_stock" in client.input(job.id)) == (7, False)

    assert [*results, pdsc.simulate(instance, plan)] == [plan.simulation] * 3
