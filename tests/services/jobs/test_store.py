from datetime import timedelta

from services.jobs.record import FORMAT
from services.jobs.store import JobStore
from services.settings import Settings
from tests.services.jobs.steps import OWNER, now, refusal, submit, take
from tests.stack import wait_until


def test_a_new_job_is_queued_with_its_input_and_kept_for_thirty_days(store):
    job = submit(store, body=b'{"a": 1}')
    assert (job.status, job.attempts, job.started_at, job.result_url) == ("queued", 0, None, None)
    assert job.expires_at - job.created_at == timedelta(days=30)
    assert store.input_of(job) == b'{"a": 1}'
    assert now(store, job) == job


def test_anothers_job_does_not_exist(store):
    job = submit(store)
    for call in (store.get, store.cancel, store.delete):
        assert refusal(call, "other", job.id) == "not-found"
    assert store.page("other", 10).jobs == []
    assert now(store, job).status == "queued"


def test_an_idempotency_key_belongs_to_one_owner_and_one_body(store):
    first = submit(store, idempotency_key="k")
    assert submit(store, idempotency_key="k").id == first.id
    assert submit(store, idempotency_key="k", owner="other").id != first.id
    assert refusal(submit, store, idempotency_key="k", body=b"[]") == "idempotency-key-reused"
    assert refusal(submit, store, "sweep", idempotency_key="k") == "idempotency-key-reused"
    store.delete(OWNER, first.id)
    assert submit(store, idempotency_key="k", body=b"[]").id != first.id


def test_the_queue_has_a_limit_and_each_owner_a_share(database, claims):
    store = JobStore(database, Settings(max_queued_jobs=3, max_queued_jobs_per_owner=2))
    first, _ = submit(store, idempotency_key="k"), submit(store)
    assert refusal(submit, store) == "too-many-jobs"
    submit(store, owner="other")
    assert refusal(submit, store, owner="other") == "queue-full"
    assert refusal(store.check_ready) == "unavailable"
    assert submit(store, idempotency_key="k").id == first.id
    take(claims, first)
    store.check_ready()
    assert submit(store).status == "queued"


def test_a_full_redis_refuses_new_jobs_and_lets_accepted_ones_end(store, claims, raw):
    job = submit(store, idempotency_key="k")
    raw.delete("pdsc:queue:solves")
    limit = raw.config_get("maxmemory")["maxmemory"]
    raw.config_set("maxmemory", 1)
    try:
        assert refusal(submit, store) == refusal(store.check_ready) == "storage-full"
        assert submit(store, idempotency_key="k").id == job.id
        claims.release(take(claims, job))
        assert raw.llen("pdsc:queue:solves") == 1
        claims.complete(take(claims, job), b"{}")
        assert [each.status for each in store.page(OWNER, 10).jobs] == ["succeeded"]
        store.delete(OWNER, job.id)
    finally:
        raw.config_set("maxmemory", limit)


def test_pages_give_every_matching_job_once_newest_first(store):
    kinds = ["import" if number % 300 == 0 else "solve" for number in range(1201)]
    wanted = [job.id for job in (submit(store, kind) for kind in kinds) if job.kind == "import"]
    first = store.page(OWNER, 3, kind="import")
    second = store.page(OWNER, 2, first.next_cursor, kind="import")
    assert [job.id for job in first.jobs + second.jobs] == wanted[::-1]
    assert second.next_cursor is None
    assert store.page(OWNER, 5, status="failed").jobs == []


def test_a_job_expires_only_after_it_has_ended_and_leaves_nothing(database, claims, raw):
    store = JobStore(database, Settings(retention_days=0.05 / 86_400))
    job, waiting = submit(store, idempotency_key="k"), submit(store)
    claims.complete(take(claims, job), b"{}")
    wait_until(lambda: not raw.keys(f"*{job.id}*") + raw.keys("pdsc:once:*"))
    assert refusal(now, store, job) == "not-found"
    assert [each.id for each in store.page(OWNER, 10).jobs] == [waiting.id]
    submit(store)
    assert raw.zcard(f"pdsc:jobs:{OWNER}") == raw.zcard("pdsc:jobs") == raw.hlen("pdsc:sizes") == 2


def test_deleting_a_running_job_leaves_nothing_and_stops_its_worker(store, claims, raw):
    job = submit(store, idempotency_key="k", callback_url="http://127.0.0.1/")
    claim = take(claims, job)
    store.delete(OWNER, job.id)
    assert claims.renew(claim) == "lost"
    claims.complete(claim, b"{}")
    general = {"serial", "metrics", "queue:solves", "turns:solves", "holder:worker/1"}
    assert {key.decode().removeprefix("pdsc:") for key in raw.keys()} == general  # noqa: SIM118


def test_a_record_of_a_newer_format_is_left_alone(store, claims, raw):
    job = submit(store)
    raw.hset(f"pdsc:job:{job.id}", "format", FORMAT + 1)
    assert take(claims, job) is None
    assert raw.zcard("pdsc:waiting:solves") == 1
    assert refusal(now, store, job) == "unavailable"
