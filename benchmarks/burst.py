"""The API's memory under bursts of the largest bodies, from several owners at once."""

import gzip
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

import httpx
import orjson
import psutil

from benchmarks.bench import Bench, figure, line, table
from benchmarks.generators import Document
from benchmarks.memory import MIB
from pdsc.examples import load_examples
from tests.faults.integrator import until
from tests.faults.processes import Processes

MOST_MIB = 1536
BODY_BYTES = 60 * MIB
OWNERS = ("north", "south", "west")
BYSTANDER = "east"


class Burst(NamedTuple):
    """Requests with the same body."""

    name: str
    requests: int
    body: Callable[[], bytes]
    path: str = "/v1/solves"
    headers: tuple[tuple[str, str], ...] = ()


def with_metadata(value: object) -> bytes:
    """A small instance that carries the value."""
    return orjson.dumps(load_examples()["paper-case-1"] | {"metadata": {"notes": value}})


def long_text(first: str = "") -> bytes:
    """It compresses about as well as a real instance does."""
    words = [f"{n:x}" for n in Random(0).sample(range(2**28), 256)]
    return with_metadata(first + " ".join(Random(0).choices(words, k=MIB // 8)) * 60)


def most_links() -> bytes:
    """A valid instance at the limits, in which each link is a bare id."""
    ids = [f"activity {n}" for n in range(50_000)]
    activities: list[Document] = [
        {"id": name, "duration": 0, "predecessors": ids[max(0, n - 20) : n]}
        for n, name in enumerate(ids)
    ]
    return orjson.dumps({"project_types": [{"id": "p", "rate": 1}], "activities": activities})


def small_objects() -> bytes:
    """About as many as a body may hold."""
    return with_metadata([{"a": "xy", "b": 1}] * 3_900_000)


def upload() -> bytes:
    """One file, as multipart data."""
    head = b'--edge\r\nContent-Disposition: form-data; name="files"; filename="a.xlsx"\r\n\r\n'
    return head + Random(0).randbytes(BODY_BYTES) + b"\r\n--edge--\r\n"


GZIP = (("Content-Encoding", "gzip"),)
FORM = (("Content-Type", "multipart/form-data; boundary=edge"),)
BURSTS = (
    Burst("60 MiB of text", 24, long_text),
    Burst("the same, gzipped", 24, lambda: gzip.compress(long_text(), 1), headers=GZIP),
    Burst("the same, with an emoji", 3, lambda: long_text("🏠")),
    Burst("a million links", 3, most_links),
    Burst("millions of small objects", 3, small_objects),
    Burst("the same, with a repeated key", 3, lambda: b'{"name":"",' + small_objects()[1:]),
    Burst("an upload of 60 MiB", 24, upload, "/v1/imports", FORM),
)


def resident_mib(api: psutil.Process) -> float:
    """Of the API and its helper processes together."""
    total = 0
    for process in [api, *api.children(recursive=True)]:
        with suppress(psutil.NoSuchProcess):
            total += process.memory_info().rss
    return total / MIB


@contextmanager
def lone_api() -> Iterator[tuple[httpx.Client, psutil.Process]]:
    """With Redis and no worker, so that nothing is solved meanwhile."""
    keys = ",".join(f"{name}:{name}" for name in (*OWNERS, BYSTANDER))
    with (
        TemporaryDirectory(prefix="pdsc-burst-") as folder,
        Processes(folder, {"PDSC_API_KEYS": keys}, relayed=False) as service,
        httpx.Client(base_url=service.url, timeout=600, trust_env=False) as http,
    ):
        service.start("redis", "api")
        until(lambda: http.get("/readyz").is_success)
        yield http, service.processes("api")[0]


def withstand(burst: Burst, count: int) -> tuple[float, float, Counter[int]]:
    """The MiB that it adds, the longest wait of another owner's small solve, and its statuses."""
    body, small = burst.body(), with_metadata("")
    with lone_api() as (http, api), ThreadPoolExecutor(count + 1) as pool:

        def post(owner: str, content: bytes, path: str, *headers: tuple[str, str]) -> int:
            # Given it whole, httpx copies all that is left after each write.
            pieces = (content[at : at + MIB] for at in range(0, len(content), MIB))
            own = {"X-API-Key": owner, "Content-Length": str(len(content))}
            answer = http.post(path, content=pieces, headers=own | dict(headers))
            if answer.status_code == 202:
                http.delete(answer.headers["location"], headers={"X-API-Key": owner})
            return answer.status_code

        def stand_by() -> float:
            waits = [0.0]
            while not all(answer.done() for answer in answers):
                began = time.perf_counter()
                status = post(BYSTANDER, small, "/v1/solves")
                assert status == 202, f"Another owner's small solve got {status}."
                waits.append(time.perf_counter() - began)
                time.sleep(0.1)
            return max(waits)

        peak = idle = resident_mib(api)
        owners = (OWNERS[n % len(OWNERS)] for n in range(count))
        answers = [pool.submit(post, owner, body, burst.path, *burst.headers) for owner in owners]
        longest_wait = pool.submit(stand_by)
        while not longest_wait.done():
            peak = max(peak, resident_mib(api))
            time.sleep(0.02)
        return peak - idle, longest_wait.result(), Counter(each.result() for each in answers)


def burst(bench: Bench) -> None:
    """The memory that bursts of large bodies add to the API and its helper processes."""
    table("Body", "Requests", "Answers", "MiB added", "Another owner's longest wait, s")
    most = 0.0
    for case in bench.chosen({"name": each.name, "burst": each} for each in BURSTS):
        count = min(case["burst"].requests, 6) if bench.quick else case["burst"].requests
        added, wait, statuses = withstand(case["burst"], count)
        assert statuses.keys() <= {202, 422, 503}, statuses
        answers = ", ".join(f"{n} × {status}" for status, n in sorted(statuses.items()))
        line(case["name"], count, answers, f"{added:,.0f}", figure(wait))
        most = max(most, added)
    result = f"At most {most:,.0f} MiB more in the API and its helpers"
    bench.summarise("Bursts of the largest bodies, from three owners", "", result)
    bench.judge(f"at most {MOST_MIB:,} MiB", result, most <= MOST_MIB)


ROWS = (burst,)
