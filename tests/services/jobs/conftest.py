import os
import subprocess

import pytest
import redis

from services.embedded.program import valkey_program
from services.jobs.claims import Claims
from services.jobs.database import Database
from services.jobs.store import JobStore
from services.settings import Settings
from tests.stack import free_port, wait_until


@pytest.fixture(scope="session")
def redis_url(tmp_path_factory):
    """PDSC_TEST_REDIS_URL names another server to test against. It is emptied."""
    if url := os.environ.get("PDSC_TEST_REDIS_URL"):
        yield url
        return
    port = free_port()
    url = f"redis://127.0.0.1:{port}"
    command = [valkey_program(), "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    folder = tmp_path_factory.mktemp("valkey")
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as server:
        try:
            wait_until(lambda: _answers(url), 30)
            yield url
        finally:
            server.kill()


def _answers(url):
    try:
        with redis.Redis.from_url(url) as client:
            return client.ping()
    except redis.ConnectionError:
        return False


@pytest.fixture
def raw(redis_url):
    with redis.Redis.from_url(redis_url) as client:
        client.flushall()
        yield client


@pytest.fixture
def database(redis_url, raw):
    database = Database(redis_url)
    yield database
    database.close()


@pytest.fixture
def store(database):
    return JobStore(database, Settings())


@pytest.fixture
def claims(database):
    return Claims(database, lease_seconds=600)
