"""What a sweep saves over single jobs, how it scales, and what memory the largest one takes.

    python -m benchmarks.sweeps [sharing] [scaling] [memory] [--scale 0.01]

Each part starts its own `pdsc serve`. Exits 1 if a ratio misses its target.
"""

import argparse
import math
import statistics
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil

import pdsc
from api_schemas.sweeps.points import read_sweep
from benchmarks.generators import composed_network
from pdsc.examples import load_examples
from tests.stack import Stack

Document = dict[str, Any]

LEAST_SHARING = 10
LEAST_SPEED_UP = 1.7
DUE_DATES = 40  # past that, the paper's case costs the same whatever the due date
ROUNDS = 3
PARTS_OF_THE_STACK = {"API": "api", "one sweep worker": "sweeps", "Redis": "redis"}


def spaced(path: str, points: int, low: float, high: float) -> Document:
    values = [round(low + (high - low) * n / points, 9) for n in range(points)]
    return {"path": path, "op": "scale", "values": values}


def holding_by_due(points: int) -> Document:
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


def sharing(scale: float, folder: Path) -> bool:
    sweep = holding_by_due(round(10_000 * scale))
    points = read_sweep(sweep)
    sample = range(0, points.size, 37)
    in_sweep, alone = [], []
    with Stack(workers=1) as stack, pdsc.Client(stack.url) as client:
        client.solve(points.document(0))
        client.sweep(holding_by_due(DUE_DATES))
        for _ in range(ROUNDS):
            in_sweep.append(run_to_file(client, sweep, folder / "rows.json") / points.size)
            rows = pdsc.SweepResult.model_validate_json((folder / "rows.json").read_bytes()).rows
            for index in sample:
                instance, row = points.document(index), rows[index]
                started = time.perf_counter()
                answer = stack.http.post("/v1/solves", json=instance, headers={"Prefer": "wait=60"})
                alone.append(time.perf_counter() - started)
                total = answer.json()["result"]["cost"]["total"]
                assert row.cost is not None, row
                assert math.isclose(row.cost.total, total, rel_tol=1e-4), row
    point, job = statistics.median(in_sweep), statistics.median(alone)
    print(f"The paper's case 1, holding cost by due date, {points.size:,} points, one worker")
    print(f"  a point in the sweep    {point * 1e3:8.3f} ms (median of {ROUNDS} sweeps)")
    print(f"  a point as its own job  {job * 1e3:8.3f} ms (median of {len(alone)} jobs)")
    print(f"  ratio {job / point:.1f}; the target is at least {LEAST_SHARING}")
    return job / point >= LEAST_SHARING


def scaling(scale: float, folder: Path) -> bool:
    points = max(24, round(400 * scale))
    seconds: dict[int, list[float]] = {1: [], 2: []}
    with Stack(workers=1, threads=1) as one, Stack(workers=2, threads=1) as two:
        clients = {1: pdsc.Client(one.url), 2: pdsc.Client(two.url)}
        for client in clients.values():
            client.sweep(solver_bound(24))
        for _ in range(ROUNDS):
            for workers, client in clients.items():
                seconds[workers].append(
                    run_to_file(client, solver_bound(points), folder / "r.json")
                )
    slow, fast = map(statistics.median, seconds.values())
    print(f"A generated network by holding rate, {points:,} points, median of {ROUNDS} sweeps")
    print(f"  one worker {slow:.2f} s, two workers {fast:.2f} s")
    print(f"  speed-up {slow / fast:.2f}; the target is at least {LEAST_SPEED_UP}")
    return slow / fast >= LEAST_SPEED_UP


def memory(scale: float, folder: Path) -> bool:
    sweep = holding_by_due(round(100_000 * scale))
    with Stack(workers=2) as stack, pdsc.Client(stack.url) as client:
        run_to_file(client, holding_by_due(10 * DUE_DATES), folder / "small.json")
        groups = {name: stack.pids(part) for name, part in PARTS_OF_THE_STACK.items()}
        before = {name: resident(pids) for name, pids in groups.items()}
        with peaks_of(groups) as peaks:
            seconds = run_to_file(client, sweep, folder / "rows.json")
            client.download(next(client.jobs()).id, folder / "rows.csv")
    with (folder / "rows.csv").open("rb") as table:
        rows = sum(1 for _ in table) - 1
    assert rows == read_sweep(sweep).size
    print(f"{rows:,} points on two workers in {seconds:.1f} s, fetched as JSON and as CSV")
    for name in groups:
        print(f"  {name:<17} {before[name] >> 20:5} MiB before, {peaks[name] >> 20:5} at most")
    return True


def resident(pids: list[int]) -> int:
    """Bytes in the largest of these processes."""
    sizes = [0]
    for pid in pids:
        with suppress(psutil.NoSuchProcess):
            sizes.append(psutil.Process(pid).memory_info().rss)
    return max(sizes)


@contextmanager
def peaks_of(groups: dict[str, list[int]]) -> Iterator[Counter[str]]:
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


def main() -> int:
    parts = {part.__name__: part for part in (sharing, scaling, memory)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="by default all three")
    parser.add_argument("--scale", type=float, default=1, help="share of the points to run")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        met = [parts[name](arguments.scale, Path(folder)) for name in arguments.parts or parts]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
