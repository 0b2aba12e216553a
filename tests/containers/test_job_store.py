"""The job store's own tests, which otherwise see only Valkey, on Debian's Redis."""

import os
import subprocess
import sys

import pytest

from tests.containers.stand_ins import ROOT, ensure_stand_ins

pytestmark = pytest.mark.containers


@pytest.fixture
def redis_server(monkeypatch):
    # Ryuk, which tidies up after testcontainers, is an image from a registry.
    monkeypatch.setenv("TESTCONTAINERS_RYUK_DISABLED", "true")
    # Imported late: `make test` collects this file without the container libraries.
    from testcontainers.core.container import DockerContainer
    from testcontainers.core.wait_strategies import LogMessageWaitStrategy

    container = DockerContainer(
        ensure_stand_ins().redis, command="redis-server --protected-mode no"
    )
    container.ports["6379/tcp"] = ("127.0.0.1", None)  # with_bind_ports would open it to all
    with container.waiting_for(LogMessageWaitStrategy("Ready to accept connections")):
        yield container


def test_the_job_store_works_on_redis(redis_server):
    port = redis_server.get_exposed_port(6379)
    environment = os.environ | {"PDSC_TEST_REDIS_URL": f"redis://127.0.0.1:{port}/0"}
    command = [sys.executable, "-m", "pytest", "--quiet", "tests/services/jobs"]
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert b"cmdstat_evalsha" in redis_server.exec("redis-cli info commandstats").output
