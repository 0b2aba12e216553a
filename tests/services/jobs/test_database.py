import socket
import threading

import pytest

from services.jobs.database import Database, UnavailableError


def test_scripts_are_loaded_again_after_redis_has_forgotten_them(database, raw):
    assert database.run("ready") == 0
    raw.script_flush()
    assert database.run("ready") == 0


def test_a_server_that_refuses_connections_is_unavailable_and_its_password_stays_out():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(UnavailableError) as caught:
            Database(f"redis://:hush@127.0.0.1:{deaf.getsockname()[1]}").run("ready")
    assert caught.value.problem.status == 503
    assert "hush" not in f"{caught.value} {caught.value.__cause__}"


def test_in_an_outage_no_caller_waits_for_a_name_server_that_hangs(redis_url, raw, monkeypatch):
    database, look_up = Database(redis_url), socket.getaddrinfo
    answering, askers = threading.Event(), []

    def fail(*_):
        raise socket.gaierror

    def hang(*query):
        askers.append(threading.current_thread())
        answering.wait(30)
        return look_up(*query)

    for name_server in (fail, hang, hang):
        monkeypatch.setattr(socket, "getaddrinfo", name_server)
        with pytest.raises(UnavailableError):
            database.run("ready")

    (asker,) = askers
    answering.set()
    asker.join()
    assert database.run("ready") == 0
