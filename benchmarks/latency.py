"""What the service adds to a Celery round trip, and its tail under concurrent clients."""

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

from benchmarks.bench import Bench, figure
from pdsc.examples import load_examples
from tests.faults.integrator import PATIENCE_AT_START, until
from tests.faults.processes import Processes

MOST_RATIO = 4
SLOTS = 2
CLIENTS = 50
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


def latency(bench: Bench) -> None:
    """A small solve with `Prefer: wait`, in turns with a task that does nothing, on one Redis."""
    simulated = load_examples()["paper-case-1"]
    instance = simulated | {"options": {"simulate": False}}
    rounds = 150 if bench.quick else 500
    settings = {"PDSC_WORKERS": str(SLOTS), "PDSC_FSYNC": "always"}
    with (
        tempfile.TemporaryDirectory(prefix="pdsc-latency-") as folder,
        Processes(folder, settings, relayed=False) as service,
    ):
        service.start("redis", "api", "worker-1")
        until(lambda: "Ready to solve" in service.log("worker-1"), seconds=PATIENCE_AT_START)
        until(lambda: httpx.get(f"{service.url}/readyz", trust_env=False).is_success)
        with bare_worker(service.redis_url):
            bare, solve = map(statistics.median, take_turns(service.url, instance, rounds))
            longer = statistics.median(take_turns(service.url, simulated, rounds // 5)[1])
        started = time.perf_counter()
        crowded = crowd(service.url, instance, CLIENTS)
        rate = len(crowded) / (time.perf_counter() - started)
    result = f"Median {figure(solve)} ms, {figure(solve / bare)} times as long"
    bench.summarise(
        "A small solve with `Prefer: wait`, every write synced to disk",
        "A Celery task that does nothing",
        f"{result}; {figure(longer)} ms with its simulations",
    )
    tail = statistics.quantiles(crowded, n=100, method="inclusive")[98]
    served = f"{figure(rate)} solves a second; 99% are answered within {figure(tail)} ms"
    bench.summarise(f"The same without simulations, from {CLIENTS} clients at once", "", served)
    bench.judge(f"at most {MOST_RATIO} times as long", result, solve / bare <= MOST_RATIO)


ROWS = (latency,)
