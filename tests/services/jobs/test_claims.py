from concurrent.futures import ThreadPoolExecutor

import pytest

from api_schemas.plan.plan import SolveProgress
from services.jobs.claims import Claims
from services.jobs.figures import measure
from services.jobs.rows import Rows
from services.problems import ProblemError
from tests.services.jobs.steps import CRASH, OWNER, now, rows_for, submit, take
from tests.stack import wait_until


@pytest.fixture
def fleeting(database):
    return Claims(database, lease_seconds=0)


def test_of_many_workers_exactly_one_gets_a_job(store, claims):
    job = submit(store)
    with ThreadPoolExecutor(8) as pool:
        won = [
            claim
            for claim in pool.map(lambda n: take(claims, job, 0, f"w/{n}"), range(16))
            if claim
        ]
    assert len(won) == 1
    assert (now(store, job).status, now(store, job).attempts) == ("running", 1)


def test_a_claim_whose_answer_was_lost_can_be_asked_for_again(store, claims):
    job, other = submit(store), submit(store)
    assert claims.claim("solves", "w", 7) == claims.claim("solves", "w", 7)
    assert (now(store, job).attempts, now(store, other).attempts) == (1, 0)


def test_a_request_that_arrives_after_its_slot_has_moved_on_gets_nothing(store, claims):
    _, _, third = submit(store), submit(store), submit(store)
    for number in (1, 2):
        claims.complete(claims.claim("solves", "w", number))
    assert [claims.claim("solves", "w", late) for late in (1, 2)] == [None, None]
    assert now(store, third).status == "queued"


def test_only_the_current_claim_can_write_the_result(store, claims, fleeting):
    job = submit(store)
    stale = take(fleeting, job)
    assert claims.reap() == [job.id]
    assert now(store, job).status == "queued"
    current = take(claims, job)
    assert claims.reap() == []
    claims.complete(stale, b'"stale"')
    assert (claims.renew(stale), now(store, job).status) == ("lost", "running")
    claims.complete(current, b'"current"')
    claims.fail(current, CRASH)
    ended, result = store.get_with_result(OWNER, job.id)
    assert (ended.status, ended.attempts, result) == ("succeeded", 2, b'"current"')


def test_renewing_keeps_a_lease_and_shows_progress(store, claims, fleeting):
    job = submit(store)
    assert claims.renew(take(fleeting, job), SolveProgress(best_total=7)) == "held"
    assert claims.reap() == []
    assert now(store, job).progress.best_total == 7


def test_the_third_lost_worker_fails_the_job_with_the_cause_and_no_other(store, claims):
    bystander, job = submit(store), submit(store)
    take(claims, bystander, holder="worker/2")
    for _ in range(3):
        assert take(claims, job)
        claims.release_all("worker/1", CRASH)
    assert (now(store, job).status, now(store, job).error) == ("failed", CRASH)
    assert take(claims, job) is None
    assert now(store, bystander).status == "running"


def test_handing_back_on_a_clean_stop_costs_no_attempt(store, claims):
    job = submit(store)
    for _ in range(5):
        assert take(claims, job)
        claims.release_all("worker/1")
    assert (now(store, job).status, now(store, job).attempts) == ("queued", 1)


def test_a_lost_message_is_sent_again_and_no_other(store, claims, raw):
    submit(store), submit(store)
    assert raw.rpop("pdsc:queue:solves")
    for _ in range(2):
        claims.tidy()
        assert raw.llen("pdsc:queue:solves") == 2


def test_cancelling_ends_a_queued_job_at_once(store, claims):
    job = submit(store)
    assert store.cancel(OWNER, job.id).status == "cancelled"
    assert take(claims, job) is None


def test_cancelling_a_running_job_keeps_what_its_worker_has(store, claims):
    job = submit(store)
    claim = take(claims, job)
    assert store.cancel(OWNER, job.id).status == "running"
    assert claims.renew(claim) == "cancelled"
    claims.complete(claim, b'"best"')
    ended, result = store.get_with_result(OWNER, job.id)
    assert (ended.status, result) == ("cancelled", b'"best"')


def test_a_cancelled_job_ends_even_if_its_worker_is_gone(store, fleeting):
    job = submit(store)
    take(fleeting, job)
    store.cancel(OWNER, job.id)
    fleeting.reap()
    assert now(store, job).status == "cancelled"


def test_a_sweep_offers_its_next_chunk_as_each_is_taken(store, claims, database, raw):
    job = submit(store, "sweep", points=150)
    assert measure(database).depth == {"solves": 0, "sweeps": 13}
    held = [take(claims, job, part) for part in range(13)]
    assert [index for claim in held for index in claim.points] == list(range(150))
    assert raw.llen("pdsc:queue:sweeps") == 13
    for claim in reversed(held):
        assert now(store, job).status == "running"
        claims.save_rows(claim, rows_for(claim.points))
        claims.complete(claim)
    assert (now(store, job).status, now(store, job).progress.done) == ("succeeded", 150)
    assert list(map(int, Rows(database, job.id))) == list(range(150))
    after = [int(row) for batch in Rows(database, job.id).batches(17) for row in batch.rows]
    assert after == list(range(17, 150))


def test_a_chunk_goes_on_from_its_last_saved_row_however_often_it_is_cut(store, claims, database):
    job = submit(store, "sweep", points=100)
    claim = take(claims, job)
    for part in range(1, 13):
        take(claims, job, part, holder="worker/2")
    claims.release(claim)
    for index in range(6):
        claim = take(claims, job)
        assert claim.points == range(index, 8)
        claims.save_rows(claim, rows_for([index]))
        claims.save_rows(claim, rows_for([index]))
        claims.release_all("worker/1", CRASH)
        claims.save_rows(claim, rows_for([index + 1]))
    assert list(map(int, Rows(database, job.id))) == list(range(6))
    assert (now(store, job).progress.done, now(store, job).result_url) == (6, None)


def test_a_failed_sweep_stops_its_other_chunks_and_keeps_its_rows(store, claims):
    job = submit(store, "sweep", points=100)
    first, second = take(claims, job, 0), take(claims, job, 1)
    claims.save_rows(second, rows_for(second.points))
    claims.fail(first, CRASH)
    assert (claims.renew(second), take(claims, job, 2)) == ("lost", None)
    assert now(store, job).status == "failed"
    assert now(store, job).result_url


def test_a_sweep_deleted_while_it_is_read_does_not_look_shorter(store, claims, database):
    job = submit(store, "sweep", points=12)
    claims.save_rows(take(claims, job), rows_for([0]))
    rows = iter(Rows(database, job.id))
    next(rows)
    store.delete(OWNER, job.id)
    with pytest.raises(ProblemError):
        list(rows)


def test_workers_learn_how_many_slots_share_their_machine(claims, fleeting, database):
    fleeting.announce("dead", "here", 16)
    claims.announce("a", "here", 2)
    claims.announce("b", "there", 4)
    wait_until(lambda: claims.announce("c", "here", 1) == 3)
    claims.announce("a", "here", 0)
    assert (measure(database).workers, measure(database).slots) == (2, 5)
