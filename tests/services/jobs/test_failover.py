"""The store's side of a failover. tests/faults has the drills under load."""

import pytest

from services.jobs.database import Database
from services.jobs.store import JobStore
from services.settings import Settings
from tests.faults.relay import Relay
from tests.redis_servers import RedisServer
from tests.services.jobs.steps import OWNER, now, refusal, submit
from tests.stack import wait_until


@pytest.fixture
def servers(tmp_path):
    with RedisServer(tmp_path) as first, RedisServer(tmp_path) as second:
        yield first, second


@pytest.mark.parametrize("first_call", ["submit", "read"])
def test_after_one_refusal_by_a_former_primary_the_new_one_is_found(servers, first_call):
    old, new = servers
    name = Relay(old.port)
    store = JobStore(Database(f"redis://127.0.0.1:{name.port}"), Settings())
    store.check_ready()
    job = submit(JobStore(Database(new.url), Settings()))
    old.client.replicaof("127.0.0.1", new.port)
    name.move_to(new.port)
    call = (submit, store) if first_call == "submit" else (now, store, job)
    assert refusal(*call) == "unavailable"
    assert now(store, job).id == job.id
    submit(store)
    name.close()


@pytest.mark.slow
def test_nothing_is_promised_that_no_replica_has(servers):
    primary, replica = servers
    primary.client.config_set("repl-diskless-sync-delay", 0)
    store = JobStore(Database(primary.url), Settings(redis_replicas=1))
    assert refusal(store.check_ready) == refusal(submit, store) == "unavailable"
    assert store.page(OWNER, 5).jobs == []
    for _ in ("first", "repeated"):
        assert refusal(submit, store, idempotency_key="k") == "unavailable"
    (job,) = store.page(OWNER, 5).jobs
    assert refusal(store.cancel, OWNER, job.id) == refusal(now, store, job) == "unavailable"

    replica.client.replicaof("127.0.0.1", primary.port)
    wait_until(replica.is_in_sync)
    assert submit(store, idempotency_key="k").id == job.id
    assert replica.client.exists(f"pdsc:job:{submit(store).id}")
