import multiprocessing

import pytest

import pdsc
from api_schemas.sweeps.points import CheckedSweep, read_sweep
from pdsc import local_sweep
from pdsc.examples import load_examples
from tests.known_cases import known_cases, load_case
from tests.pdsc.samples import by_due, endless, paper


def run(document, workers=1):
    return local_sweep.run_sweep(
        read_sweep(document), workers=workers, should_stop=lambda: False, on_progress=lambda _: None
    )


@pytest.mark.parametrize(("folder", "name", "expected"), known_cases("paper"))
def test_a_due_date_sweep_gives_the_papers_curves(service, folder, name, expected):
    curve = expected["by_due"]
    sweep = by_due(*(point["due"] for point in curve), instance=load_case(folder, name))

    for result in (run(sweep), pdsc.Client(service.url).sweep(sweep)):
        assert [(row.status, row.cost.total, row.baseline_total) for row in result.rows] == [
            ("optimal", pytest.approx(point["total"]), pytest.approx(point["sequential"]))
            for point in curve
        ]


def mixed(instance):
    slower = {"path": "materials/*/lead_time", "op": "scale", "value": 1.3}
    firm = {"path": "project_types/*/deadline", "value": 2}
    return {
        "instance": instance,
        "scenarios": [
            {"name": "today"},
            {"name": "slower", "changes": [slower]},
            {"name": "hopeless", "changes": [firm]},
        ],
        "axes": [
            {"path": "project_types/*/due", "op": "add", "values": [-1000, -4, 6]},
            {"path": "project_types/*/delay_penalty", "op": "scale", "values": [0, 1]},
            {"path": "options/method", "values": ["joint", "sequential"]},
        ],
    }


@pytest.mark.parametrize(
    "example", ["paper-case-2", pytest.param("prefab-house", marks=pytest.mark.slow)]
)
def test_each_row_is_the_single_solve_of_its_point(service, example):
    document = mixed(load_examples()[example])
    points = read_sweep(document)
    results = [run(document), pdsc.Client(service.url).sweep(document)]

    assert results[0].summary.statuses == {"invalid": 12, "optimal": 16, "infeasible": 8}
    for index, rows in enumerate(zip(*(result.rows for result in results), strict=True)):
        if rows[0].status == "invalid":
            with pytest.raises(pdsc.InvalidInputError):
                pdsc.solve(points.document(index))
            continue
        plan = pdsc.solve(points.document(index))
        for row in rows:
            assert (row.index, row.status) == (index, plan.status)
            if plan.cost:
                baseline = plan.baseline and plan.baseline.cost.total
                assert row.cost.total == pytest.approx(plan.cost.total, rel=1e-4)
                assert row.baseline_total == pytest.approx(baseline, rel=1e-4)


def test_several_processes_give_the_rows_of_one(monkeypatch):
    monkeypatch.setattr(local_sweep, "_SECONDS_ALONE", 0)

    assert run(mixed(paper()), workers=2) == run(mixed(paper()))


@pytest.mark.parametrize("workers", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_stopping_keeps_the_finished_rows(monkeypatch, workers):
    monkeypatch.setattr(local_sweep, "_SECONDS_ALONE", 0)
    done = [0]

    result = local_sweep.run_sweep(
        read_sweep(endless()),
        workers=workers,
        should_stop=lambda: done[-1] >= 2,
        on_progress=done.append,
    )

    indexes = [row.index for row in result.rows]
    assert 2 <= len(indexes) == result.summary.rows < result.points
    assert indexes == sorted(set(indexes))


@pytest.mark.slow
def test_a_killed_process_does_not_take_the_finished_rows_with_it(monkeypatch):
    monkeypatch.setattr(local_sweep, "_SECONDS_ALONE", 0)
    monkeypatch.setattr(CheckedSweep, "chunk_size", 5)
    killed = []

    def kill_one(done):
        if done >= 30 and not killed:
            killed.append(multiprocessing.active_children()[0])
            killed[0].terminate()

    result = local_sweep.run_sweep(
        read_sweep(endless()), workers=2, should_stop=lambda: False, on_progress=kill_one
    )

    assert 5 <= len(result.rows) < result.points
