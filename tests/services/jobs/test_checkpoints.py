"""A solve that cannot end keeps the best plan of any of its attempts."""

import pytest

from api_schemas.plan.plan import SolveProgress
from tests.services.jobs.steps import CRASH, OWNER, now, submit, take


def crash_with(claims, job, total):
    claim = take(claims, job)
    claims.save_checkpoint(claim, b"%d" % total, SolveProgress(best_total=total))
    claims.release(claim, CRASH)
    return claim


def test_the_cheapest_plan_of_three_lost_attempts_is_the_result(store, claims):
    job = submit(store)
    crash_with(claims, job, 9)
    stale = crash_with(claims, job, 7)
    assert now(store, job).result_url is None
    claims.save_checkpoint(stale, b"1", SolveProgress(best_total=1))
    crash_with(claims, job, 8)
    ended, result = store.get_with_result(OWNER, job.id)
    assert (ended.status, ended.outcome, result) == ("failed", "feasible", b"7")
    assert ended.progress.best_total == 7
    assert "kept as the job's result" in ended.error.detail


def test_within_an_attempt_the_latest_plan_stands_even_if_it_is_dearer(store, claims):
    job = submit(store)
    claim = take(claims, job)
    for total in (7, 8):
        claims.save_checkpoint(claim, b"%d" % total, SolveProgress(best_total=total))
    claims.fail(claim, CRASH)
    assert store.get_with_result(OWNER, job.id)[1] == b"8"


def test_a_job_cancelled_while_it_waits_for_its_next_attempt_keeps_its_plan(store, claims):
    job = submit(store)
    crash_with(claims, job, 9)
    store.cancel(OWNER, job.id)
    assert store.get_with_result(OWNER, job.id)[1] == b"9"


@pytest.mark.parametrize(
    ("cancelled", "total", "kept"),
    [(False, 10, b"new"), (False, None, b"9"), (True, 10, b"9"), (True, 9, b"new")],
)
def test_a_later_attempt_wins_unless_it_was_cut_short_with_less(
    store, claims, raw, cancelled, total, kept
):
    job = submit(store)
    crash_with(claims, job, 9)
    claim = take(claims, job)
    if cancelled:
        store.cancel(OWNER, job.id)
    claims.complete(claim, b"new", SolveProgress(best_total=total))
    assert store.get_with_result(OWNER, job.id)[1] == kept
    assert raw.keys("*checkpoint") == []
