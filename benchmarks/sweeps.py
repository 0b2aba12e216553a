"""The rows of sweeps. Each starts its own `pdsc serve`."""

import math
import statistics
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

import pdsc
from api_schemas.sweeps.points import read_sweep
from benchmarks.bench import Bench, figure
from benchmarks.generators import Document, composed_network
from pdsc.examples import load_examples
from tests.stack import Stack

LEAST_SHARING = 10
LEAST_SPEED_UP = 1.7
DUE_DATES = 40  # past that, the paper's case costs the same whatever the due date
ROUNDS = 3
PARTS_OF_THE_STACK = {"the API": "api", "a worker": "sweeps", "Redis": "redis"}


def spaced(path: str, points: int, low: float, high: float) -> Document:
    """An axis that scales a field by evenly spaced factors."""
    values = [round(low + (high - low) * n / points, 9) for n in range(points)]
    return {"path": path, "op": "scale", "values": values}


def holding_by_due(points: int) -> Document:
    """The paper's first case, on which points that differ in due date share their work."""
    holding = spaced("materials/*/holding_cost", max(1, points // DUE_DATES), 0.1, 2.6)
    due = {"path": "project_types/*/due", "range": {"start": 0, "stop": DUE_DATES - 1}}
    return {"instance": load_examples()["paper-case-1"], "axes": [holding, due]}


def solver_bound(points: int) -> Document:
    """A general network, on which every point needs a search of its own."""
    network = composed_network(materials=150, activities=60, types=5, seed=4)
    return {"instance": network, "axes": [spaced("annual_holding_rate", points, 0.5, 2)]}


def run_to_file(client: pdsc.Client, sweep: Document, path: Path) -> float:
    """Seconds from posting the sweep to having all of its rows."""
    started = time.perf_counter()
    job = client.submit_sweep(sweep)
    while not job.ended:  # asking takes from the workers' cores, and not asking adds to the time
        time.sleep(0.05 + (time.perf_counter() - started) / 100)
        job = client.job(job.id)
    client.download(job.id, path)
    seconds = time.perf_counter() - started
    result = client.result(job.id, limit=1)
    assert isinstance(result, pdsc.SweepResult)
    assert result.summary.statuses == {"optimal": result.points}, result.summary.statuses
    return seconds


def sharing(bench: Bench) -> None:
    """A sweep's points, beside a job for each."""
    sweep = holding_by_due(4000 if bench.quick else 10_000)
    points = read_sweep(sweep)
    in_sweep, alone = [], []
    with Stack(workers=1) as stack, pdsc.Client(stack.url) as client, _scratch_file() as file:
        client.solve(points.document(0))
        client.sweep(holding_by_due(DUE_DATES))
        for _ in range(ROUNDS):
            in_sweep.append(run_to_file(client, sweep, file) / points.size)
            rows = pdsc.SweepResult.model_validate_json(file.read_bytes()).rows
            for index in range(0, points.size, 37):
                instance, row = points.document(index), rows[index]
                instance["options"] = instance.get("options", {}) | {"simulate": False}
                started = time.perf_counter()
                answer = stack.http.post("/v1/solves", json=instance, headers={"Prefer": "wait=60"})
                alone.append(time.perf_counter() - started)
                total = answer.json()["result"]["cost"]["total"]
                assert row.cost is not None, row
                assert math.isclose(row.cost.total, total, rel_tol=1e-4), row
    point, job = statistics.median(in_sweep), statistics.median(alone)
    work = f"{points.size:,} points of holding cost by due date, on the paper's case 1"
    result = f"{figure(1000 * point)} ms a point; {figure(job / point)} times faster"
    bench.summarise(work, "A job for each", result)
    bench.judge(f"{LEAST_SHARING} times faster", result, job / point >= LEAST_SHARING)


def workers(bench: Bench) -> None:
    """A sweep on two workers, beside one."""
    points = 120 if bench.quick else 400
    seconds: list[list[float]] = [[], []]
    with (
        Stack(workers=1, threads=1) as one,
        Stack(workers=2, threads=1) as two,
        _scratch_file() as file,
    ):
        clients = [pdsc.Client(one.url), pdsc.Client(two.url)]
        for client in clients:
            client.sweep(solver_bound(24))
        for _ in range(ROUNDS):
            for times, client in zip(seconds, clients, strict=True):
                times.append(run_to_file(client, solver_bound(points), file))
    slow, fast = map(statistics.median, seconds)
    result = f"{figure(fast)} s; {figure(slow / fast)} times faster"
    bench.summarise(f"{points} points on a general network, two workers", "One worker", result)
    bench.judge(f"{LEAST_SPEED_UP} times faster", result, slow / fast >= LEAST_SPEED_UP)


def long_sweep(bench: Bench) -> None:
    """The time and memory of a very long sweep, fetched as JSON and as CSV."""
    sweep = holding_by_due(20_000 if bench.quick else 100_000)
    with Stack(workers=2) as stack, pdsc.Client(stack.url) as client, _scratch_file() as file:
        run_to_file(client, holding_by_due(10 * DUE_DATES), file)
        groups = {name: stack.pids(part) for name, part in PARTS_OF_THE_STACK.items()}
        with peaks_of(groups) as peaks:
            seconds = run_to_file(client, sweep, file)
            client.download(next(client.jobs()).id, file.with_suffix(".csv"))
        with file.with_suffix(".csv").open("rb") as table:
            rows = sum(1 for _ in table) - 1
    assert rows == read_sweep(sweep).size
    memory = ", ".join(f"{peaks[name] >> 20} MiB in {name}" for name in groups)
    bench.summarise(f"{rows:,} points on two workers", "", f"{figure(seconds)} s; at most {memory}")


@contextmanager
def _scratch_file() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder, "rows.json")


def resident(pids: list[int]) -> int:
    """Bytes in the largest of these processes."""
    sizes = [0]
    for pid in pids:
        with suppress(psutil.NoSuchProcess):
            sizes.append(psutil.Process(pid).memory_info().rss)
    return max(sizes)


@contextmanager
def peaks_of(groups: dict[str, list[int]]) -> Iterator[Counter[str]]:
    """The most bytes that a process of each group holds during the block."""
    peaks: Counter[str] = Counter()
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.02):
            for name, pids in groups.items():
                peaks[name] = max(peaks[name], resident(pids))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peaks
    finally:
        finished.set()
        watcher.join()


ROWS = (sharing, workers, long_sweep)
