import random

import pytest

from services.jobs.figures import measure
from services.jobs.rows import Batch
from services.jobs.store import EVERYONE, JobStore
from services.problems import ProblemError
from services.settings import Settings
from tests.services.jobs.steps import OWNER, refusal, submit, take
from tests.stack import wait_until

MB = 2**20


def noise(megabytes):
    return random.Random(1).randbytes(round(megabytes * MB))


def stored(database):
    return {owner: each["stored"] / MB for owner, each in measure(database).owners.items()}


def test_an_owner_at_its_quota_is_refused_until_it_deletes_and_others_are_not(database, claims):
    store = JobStore(database, Settings(max_stored_mb_per_owner=0.1))
    job = submit(store, idempotency_key="k")
    claims.complete(take(claims, job), noise(0.1))
    with pytest.raises(ProblemError, match="Delete jobs") as caught:
        submit(store)
    assert (caught.value.problem.status, caught.value.problem.type[-13:]) == (429, "storage-quota")
    assert submit(store, idempotency_key="k").id == job.id
    submit(store, owner="other")
    store.delete(OWNER, job.id)
    submit(store)


def test_a_queued_sweep_counts_for_the_rows_that_it_will_have(database):
    store = JobStore(database, Settings(max_stored_mb_per_owner=1))
    job = submit(store, "sweep", points=10_000)
    assert refusal(submit, store, "sweep", points=10_000) == "storage-quota"
    store.cancel(OWNER, job.id)
    submit(store, "sweep", points=10_000)


def test_a_job_larger_than_the_quota_is_not_answered_with_advice_to_delete(database):
    store = JobStore(database, Settings(max_stored_mb_per_owner=0.01))
    with pytest.raises(ProblemError, match="Make the job smaller"):
        submit(store, body=noise(0.02))


def test_by_default_each_of_several_owners_leaves_as_much_free_as_it_takes(database, raw):
    def fill(owner):
        with pytest.raises(ProblemError, match="your share"):  # noqa: PT012
            for _ in range(100):
                submit(store, "sweep", points=10_000, owner=owner)

    store, limit = JobStore(database, Settings(), lambda: True), raw.config_get("maxmemory")
    raw.config_set("maxmemory", 100 * MB)
    try:
        fill("a"), fill("b")
        assert stored(database) == pytest.approx({"a": 75 / 2, "b": 75 / 4}, abs=1)
        submit(store, owner="c")
        submit(JobStore(database, Settings()), "sweep", points=10_000, owner="a")
    finally:
        raw.config_set("maxmemory", limit["maxmemory"])


def test_a_claim_tells_when_results_have_far_outgrown_the_quota(database, claims):
    store, overdrawn = JobStore(database, Settings(max_stored_mb_per_owner=0.1)), []
    for job in [submit(store) for _ in range(4)]:
        overdrawn.append((claim := take(claims, job)).overdrawn)
        claims.complete(claim, noise(0.06))
    assert overdrawn == [False, False, False, True]


def test_an_expired_job_no_longer_counts(database, claims):
    job = submit(JobStore(database, Settings(retention_days=0.3 / 86_400)))
    claims.complete(take(claims, job), noise(0.1))
    assert stored(database) == pytest.approx({OWNER: 0.1}, abs=0.01)
    wait_until(lambda: not claims.tidy() and stored(database) == {})


def test_jobs_of_the_first_format_are_entered_in_the_accounts(store, claims, database, raw):
    job = submit(store, "sweep", body=noise(0.1))
    claim = take(claims, job)
    claims.save_rows(claim, Batch(0, [noise(0.2)]))
    claims.complete(claim)
    before = stored(database)
    assert before == pytest.approx({OWNER: 0.3}, abs=0.01)
    raw.hset(f"pdsc:job:{job.id}", "format", 1)
    raw.hdel(f"pdsc:job:{job.id}", "row_bytes")
    raw.delete("pdsc:stored", "pdsc:sizes", "pdsc:expiring", "pdsc:jobs")
    wait_until(lambda: not claims.tidy())
    assert stored(database) == before
    assert [each.id for each in store.page(EVERYONE, 5).jobs] == [job.id]
