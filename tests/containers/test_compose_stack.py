"""docker-compose.yml with no setting of its own, as a newcomer starts it."""

import json
from pathlib import Path

import pytest

from pdsc.examples import load_examples
from tests.faults import workloads
from tests.faults.deployment import PARTS, WORKERS
from tests.faults.integrator import PATIENCE_AT_START, Integrator, until

pytestmark = pytest.mark.containers

PRIMAVERA_FILE = Path(__file__).with_name("two_activities.xer")


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    # Imported late: `make test` collects this file without the container libraries.
    from tests.containers.compose import ComposeStack, build_image

    build_image()
    with ComposeStack(tmp_path_factory.mktemp("compose"), {}) as stack:
        until(lambda: all(map(stack.is_healthy, PARTS)), seconds=PATIENCE_AT_START)
        yield stack


@pytest.fixture
def integrator(stack):
    caller = Integrator(stack.url)
    yield caller
    caller.http.close()


def result_of(integrator, answer):
    job = integrator.wait_for(answer.raise_for_status().json()["id"], status="succeeded")
    return job["result_url"]


def redis_cli(stack, command):
    password = '$(cut -d" " -f2 /run/secrets/redis.conf)'
    return stack.run_in("redis", "sh", "-c", f"REDISCLI_AUTH={password} redis-cli {command}")


@pytest.mark.parametrize("name", load_examples())
def test_it_solves_an_example(integrator, name):
    example = integrator.get(f"/v1/examples/{name}").content
    result_url = result_of(integrator, integrator.http.post("/v1/solves", content=example))
    plan = integrator.get(result_url).json()
    # A search against the simulation proves nothing.
    assert plan["status"] == ("feasible" if plan["method"] == "reliable" else "optimal")


def test_it_serves_the_page_and_draws_a_report(integrator):
    example = load_examples()["paper-case-1"]
    result_url = result_of(integrator, integrator.http.post("/v1/solves", json=example))
    assert "<html" in integrator.get("/").text
    assert "<svg" in integrator.get(result_url, format="html").text


def test_it_has_the_java_to_read_a_primavera_file(integrator):
    files = {"files": (PRIMAVERA_FILE.name, PRIMAVERA_FILE.read_bytes())}
    result_url = result_of(integrator, integrator.http.post("/v1/imports", files=files))
    activities = integrator.get(result_url).json()["instance"]["activities"]
    assert [activity["duration"] for activity in activities] == [5, 3]


@pytest.mark.parametrize("worker", WORKERS)
def test_a_worker_has_compiled_nothing(stack, worker):
    kernels = ["find", "/var/cache/pdsc/kernels", "-name", "*.nbc"]
    assert stack.run_in(worker, *kernels)
    # The engine writes /etc/hostname as the container starts.
    assert stack.run_in(worker, *kernels, "-newer", "/etc/hostname") == ""


def test_workers_scale(integrator):
    assert integrator.metric("pdsc_workers") == len(WORKERS)


@pytest.mark.parametrize("part", PARTS)
def test_nothing_runs_as_root(stack, part):
    assert int(stack.run_in(part, "id", "-u")) != 0


def test_only_the_api_is_published_and_only_on_loopback(stack):
    published = [
        (part, binding["HostIp"])
        for part in PARTS
        for bindings in stack.container(part).ports.values()
        for binding in bindings or []
    ]
    assert published == [("api", "127.0.0.1")]


@pytest.mark.parametrize("part", PARTS)
def test_memory_is_limited(stack, part):
    assert stack.container(part).attrs["HostConfig"]["Memory"] > 0


def test_the_manuals_way_to_write_keys_reaches_the_api(stack):
    stack.compose("run", "--rm", "-T", "--entrypoint", "tee", "setup", "keys", stdin=b"erp:key\n")
    assert stack.run_in("api", "cat", "/run/secrets/keys") == "erp:key\n"


def test_a_foreign_host_header_is_refused(integrator):
    assert integrator.http.get("/v1/jobs", headers={"Host": "pdsc.example"}).is_client_error


def test_redis_wants_its_password_and_keeps_every_write(stack):
    assert "NOAUTH" in stack.run_in("redis", "redis-cli", "ping")
    words = redis_cli(stack, "config get appendonly appendfsync maxmemory-policy").split()
    settings = dict(zip(words[::2], words[1::2], strict=True))
    assert settings == {
        "appendonly": "yes",
        "appendfsync": "always",
        "maxmemory-policy": "noeviction",
    }


@pytest.mark.parametrize("part", ["api", *WORKERS])
def test_logs_are_json_and_hold_no_password(stack, part):
    password = stack.run_in("redis", "cat", "/run/secrets/redis.conf").split()[1]
    assert all("level" in json.loads(line) for line in stack.log(part).splitlines())
    assert password not in stack.log(part)


def test_work_resumes_after_redis_vanishes_without_closing_its_connections(stack, integrator):
    # As when its machine loses power: an idle worker waits for an answer that never comes.
    with stack.cut_off("redis"):
        stack.kill("redis")
    stack.start("redis")
    for work in (workloads.solve(2), workloads.sweep(2, points=5)):
        integrator.wait_for(integrator.submit(work), status="succeeded", seconds=30)


def test_it_stops_cleanly_and_a_new_stack_carries_on_from_a_backup(stack, integrator):
    integrator.wait_for(integrator.submit(workloads.solve(3)), status="succeeded")
    running = integrator.submit(workloads.hard_solve(time_limit=600))
    integrator.wait_for(running, status="running")

    stack.compose("stop")
    assert [stack.container(part).attrs["State"]["ExitCode"] for part in PARTS] == [0] * len(PARTS)

    # The commands of docs/operations.md.
    tar = ["run", "--rm", "-T", "--no-deps", "--entrypoint", "tar", "redis"]
    backup = stack.compose(*tar, "-czC", "/data", ".")
    stack.compose("down", "--volumes")
    stack.compose("up", "setup")
    stack.compose(*tar, "-xzC", "/data", stdin=backup)
    stack.compose("up", "--detach")

    integrator.wait_for(running, status="running", attempts=1)
    integrator.cancel(running)
    assert integrator.audit() == []
