import socket
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

import pdsc
from pdsc import transport
from tests.pdsc.servers import problem, serving

NO_JOBS = b'{"jobs": [], "next_cursor": null}'


def in_turn(*answers):
    """A server that gives these answers, and no more."""
    waiting = list(answers)
    return serving(lambda request: request.answer(*waiting.pop(0)))


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(transport.time, "sleep", taken.append)
    return taken


def test_it_waits_as_long_as_the_service_asks(pauses):
    later = format_datetime(datetime.now(UTC) + timedelta(hours=1), usegmt=True)
    busy = [(429, problem(429), {"Retry-After": after}) for after in (7, later, "soon")]

    with in_turn(*busy, (200, NO_JOBS)) as url:
        assert list(pdsc.Client(url, retry_seconds=10_000).jobs()) == []

    assert pauses == [
        pytest.approx(7.1, abs=0.1),
        pytest.approx(3500, abs=101),
        pytest.approx(0.3, abs=0.1),
    ]


def test_when_the_time_for_retries_is_up_it_raises_the_last_problem():
    with (
        serving(lambda request: request.answer(503, problem(503))) as url,
        pytest.raises(pdsc.ServiceError) as failure,
    ):
        pdsc.Client(url, retry_seconds=0.05).job("a")

    assert failure.value.problem.type == "urn:pdsc:problem:unavailable"


@pytest.mark.parametrize(("status", "slug"), [(401, "no-key"), (429, "storage-quota")])
def test_a_refusal_is_not_tried_again(pauses, status, slug):
    with (
        in_turn((status, problem(status, slug))) as url,
        pytest.raises(pdsc.ServiceError) as failure,
    ):
        pdsc.Client(url).job("a")

    assert (failure.value.problem.status, pauses) == (status, [])


def test_a_service_that_is_down_is_named_without_its_password():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unheard.getsockname()[1]}"
        with pytest.raises(pdsc.ServiceError) as failure:
            pdsc.Client(f"http://me:secret@{address}", retry_seconds=0).job("a")

    assert failure.value.problem.type == "urn:pdsc:problem:unreachable"
    assert f"http://{address}:" in str(failure.value)


@pytest.mark.parametrize("status", [200, 404])
def test_another_kind_of_server_is_told_apart(status):
    with in_turn((status, b"<html>")) as url, pytest.raises(pdsc.ServiceError) as failure:
        pdsc.Client(url).job("a")

    assert failure.value.problem.type == "urn:pdsc:problem:unexpected-answer"


def test_the_key_the_path_prefix_and_an_odd_id_arrive_as_given():
    seen = []

    def handle(request):
        seen.append((request.path, request.headers["Authorization"]))
        request.answer(204, b"")

    with serving(handle) as url:
        pdsc.Client(f"{url.removeprefix('http://')}/planning/", "k3y\n").delete("../a?b")

    assert seen == [("/planning/v1/jobs/..%2Fa%3Fb", "Bearer k3y")]


@pytest.mark.parametrize("url", ["", "ftp://127.0.0.1", "http://127.0.0.1:port"])
def test_a_malformed_url_is_refused_at_once(url):
    with pytest.raises(ValueError, match="must look like"):
        pdsc.Client(url)
