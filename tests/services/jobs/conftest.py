import os

import pytest
import redis

from services.jobs.claims import Claims
from services.jobs.database import Database
from services.jobs.store import JobStore
from services.settings import Settings
from tests.redis_servers import RedisServer, as_user, least_acl


@pytest.fixture(scope="session")
def redis_url(tmp_path_factory):
    """PDSC_TEST_REDIS_URL names another server to test against. It is emptied."""
    if url := os.environ.get("PDSC_TEST_REDIS_URL"):
        yield url
        return
    with RedisServer(tmp_path_factory.mktemp("valkey")) as server:
        yield server.url


@pytest.fixture
def raw(redis_url):
    with redis.Redis.from_url(redis_url) as client:
        client.flushall()
        yield client


@pytest.fixture
def database(redis_url, raw):
    """With no more rights than the manual asks for."""
    database = Database(as_user(redis_url, least_acl()))
    yield database
    database.close()


@pytest.fixture
def store(database):
    return JobStore(database, Settings())


@pytest.fixture
def claims(database):
    return Claims(database, lease_seconds=600)
