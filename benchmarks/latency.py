"""What the service adds to a Celery round trip, and its tail under concurrent clients.

    python -m benchmarks.latency [--rounds 500] [--clients 50] [--fsync everysec]

A small solve, posted with `Prefer: wait` and answered with its plan, takes turns with a task that
does nothing, on one Redis. Exits 1 if the ratio of their medians is over 4.
"""

import argparse
import http.client
import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import httpx
from celery import Celery

from pdsc.examples import load_examples
from tests.faults.integrator import PATIENCE_AT_START, until
from tests.faults.processes import Processes

MOST_RATIO = 4
SLOTS = 2
WARM_UP_ROUNDS = 20
REQUESTS_PER_CLIENT = 20

app = Celery("bare")


@app.task(name="echo")
def echo(value: int) -> int:
    return value


@contextmanager
def bare_worker(redis_url: str) -> Iterator[None]:
    """A Celery worker with its defaults."""
    app.conf.update(broker_url=redis_url, result_backend=redis_url)
    command = [sys.executable, "-m", "celery", "--app", "benchmarks.latency", "--quiet"]
    command += ["--broker", redis_url, "--result-backend", redis_url]
    command += ["worker", "--concurrency", str(SLOTS), "--loglevel", "error"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as worker:
        try:
            yield
        finally:
            worker.terminate()


def bare_round_trip() -> None:
    assert echo.delay(1).get(timeout=60) == 1


class Caller:
    """One kept-alive connection. The lightest client leaves the cores to the service."""

    def __init__(self, url: str, instance: object) -> None:
        self._connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=90)
        self._body = json.dumps(instance).encode()

    def solve(self) -> None:
        self._connection.request("POST", "/v1/solves", self._body, {"Prefer": "wait=60"})
        job = json.load(self._connection.getresponse())
        assert (job.get("result") or {}).get("status") == "optimal", job

    def close(self) -> None:
        self._connection.close()


def milliseconds(action: Callable[[], None]) -> float:
    started = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - started)


def take_turns(url: str, instance: object, rounds: int) -> tuple[list[float], list[float]]:
    with closing(Caller(url, instance)) as caller:
        turns = [
            (milliseconds(bare_round_trip), milliseconds(caller.solve))
            for _ in range(WARM_UP_ROUNDS + rounds)
        ][WARM_UP_ROUNDS:]
    return [bare for bare, _ in turns], [solve for _, solve in turns]


def crowd(url: str, instance: object, clients: int) -> list[float]:
    def one_client(_: int) -> list[float]:
        with closing(Caller(url, instance)) as caller:
            return [milliseconds(caller.solve) for _ in range(REQUESTS_PER_CLIENT)]

    with ThreadPoolExecutor(clients) as pool:
        return [each for times in pool.map(one_client, range(clients)) for each in times]


def show(title: str, times: list[float]) -> None:
    p99 = statistics.quantiles(times, n=100, method="inclusive")[98]
    print(f"{title:32} median {statistics.median(times):7.1f} ms   p99 {p99:7.1f} ms")


def main() -> int:
    examples = load_examples()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=500)
    parser.add_argument("--clients", type=int, default=50)
    parser.add_argument("--fsync", choices=["always", "everysec"], default="always")
    parser.add_argument("--example", choices=examples, default=next(iter(examples)))
    options = parser.parse_args()
    instance = examples[options.example]

    settings = {"PDSC_WORKERS": str(SLOTS), "PDSC_FSYNC": options.fsync}
    with (
        tempfile.TemporaryDirectory(prefix="pdsc-latency-") as folder,
        Processes(folder, settings, relayed=False) as service,
    ):
        service.start("redis", "api", "worker-1")
        until(lambda: "Ready to solve" in service.log("worker-1"), seconds=PATIENCE_AT_START)
        until(lambda: httpx.get(f"{service.url}/readyz", trust_env=False).is_success)
        with bare_worker(service.redis_url):
            bare, solves = take_turns(service.url, instance, options.rounds)
        started = time.perf_counter()
        crowded = crowd(service.url, instance, options.clients)
        rate = len(crowded) / (time.perf_counter() - started)

    print(f"Example {options.example}, appendfsync {options.fsync}, {SLOTS} solve slots")
    show("Bare Celery task", bare)
    show("Solve with Prefer: wait", solves)
    show(f"The same, {options.clients} clients at once", crowded)
    ratio = statistics.median(solves) / statistics.median(bare)
    print(f"Ratio of medians {ratio:.2f} (at most {MOST_RATIO}); {rate:.0f} solves a second")
    return 0 if ratio <= MOST_RATIO else 1


if __name__ == "__main__":
    raise SystemExit(main())
