"""What one caller does with large bodies and downloads does not hold up another."""

import gzip
import json
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest

from api_schemas.limits import MAX_BODY_BYTES
from services.api.weights import LARGE_BYTES
from tests.services.work import case, problem_kind
from tests.stack import PATIENCE, Stack, wait_until

LARGE = json.dumps(case()).encode() + b" " * LARGE_BYTES
OTHER = {"X-API-Key": "other-key"}


@pytest.fixture(scope="module")
def stack():
    with Stack(api_keys="busy:busy-key,other:other-key") as stack:
        stack.http.headers["X-API-Key"] = "busy-key"
        yield stack


@contextmanager
def raw_request(stack, line, *headers):
    """An open connection of the busy owner, on which a request's head has been sent."""
    with socket.create_connection(("127.0.0.1", stack.settings["port"]), PATIENCE) as connection:
        head = [f"{line} HTTP/1.1", "Host: localhost", "X-API-Key: busy-key", *headers, "", ""]
        connection.sendall("\r\n".join(head).encode())
        yield connection


def announce_upload(stack):
    """The API says `100 Continue` when it starts to read the body."""
    length = f"Content-Length: {MAX_BODY_BYTES}"
    return raw_request(stack, "POST /v1/solves", length, "Expect: 100-continue")


def exporters(stack):
    """The helper processes that have written a workbook or a report."""
    found = []
    for child in psutil.Process(stack.pids("api")[0]).children():
        with suppress(psutil.Error):
            if any("matplotlib" in each.path for each in child.memory_maps()):
                found.append(child)
    return found


@contextmanager
def frozen_exporter(stack):
    """The result of a new job, and the process that will take its first export, and never end."""
    url = stack.wait(stack.submit(case()))["result_url"]
    assert stack.http.get(f"{url}/html").status_code == 200
    (exporter,) = exporters(stack)
    exporter.suspend()
    try:
        yield url, exporter
    finally:
        with suppress(psutil.NoSuchProcess):
            exporter.resume()


def test_large_bodies_wait_unread_while_another_owners_are_taken(stack):
    with ExitStack() as connections:
        first, second = (connections.enter_context(announce_upload(stack)) for _ in "12")
        assert all(b"100 Continue" in each.recv(100) for each in (first, second))
        third = connections.enter_context(announce_upload(stack))

        assert stack.http.post("/v1/validations", content=LARGE, headers=OTHER).status_code == 200
        assert stack.http.post("/v1/validations", json=case()).status_code == 200
        third.setblocking(False)
        with pytest.raises(BlockingIOError):
            third.recv(100)

        third.settimeout(PATIENCE)
        first.close()
        assert b"100 Continue" in third.recv(100)


@pytest.mark.slow
def test_a_body_that_finds_no_room_is_told_to_come_back(stack):
    with announce_upload(stack) as first, announce_upload(stack) as second:
        assert all(b"100 Continue" in each.recv(100) for each in (first, second))
        packed = {"content": gzip.compress(LARGE), "headers": {"Content-Encoding": "gzip"}}
        refused = stack.http.post("/v1/validations", **packed)

    assert problem_kind(refused) == (503, "unavailable")
    assert refused.headers["retry-after"]
    assert stack.http.post("/v1/validations", **packed).status_code == 200


def test_callers_share_one_export_which_holds_up_no_submission_and_is_kept(stack):
    with ThreadPoolExecutor() as pool:
        with frozen_exporter(stack) as (url, exporter):
            asked = [f"{url}/xlsx", f"{url}?format=xlsx"] * 2
            downloads = [pool.submit(stack.http.get, each) for each in asked]
            assert stack.http.post("/v1/solves", content=LARGE).status_code == 202
            assert stack.solve(case())["status"] == "optimal"
            assert not any(download.done() for download in downloads)
        (workbook,) = {download.result().content for download in downloads}

    exporter.suspend()
    try:
        assert stack.http.get(f"{url}/xlsx", timeout=30).content == workbook
    finally:
        exporter.resume()
    assert workbook.startswith(b"PK")
    assert stack.http.get(f"{url}/xlsx", headers=OTHER).status_code == 404
    stack.http.delete(url.removesuffix("/result"))
    assert stack.http.get(f"{url}/xlsx").status_code == 404


@pytest.mark.slow
def test_an_export_stops_when_its_last_caller_leaves(stack):
    with frozen_exporter(stack) as (url, exporter):
        with raw_request(stack, f"GET {url}/xlsx"):
            with raw_request(stack, f"GET {url}/xlsx"):
                stack.solve(case())
            time.sleep(1.5)  # past the grace that a retry is given
            assert exporter.is_running()
        wait_until(lambda: not exporter.is_running(), 30)

    assert stack.http.get(f"{url}/xlsx").content.startswith(b"PK")
