"""Who is next: owners take turns, and each orders its own jobs."""

import random

from services.jobs.store import EVERYONE
from tests.services.jobs.steps import CRASH, now, submit, take, take_next


def run_all(claims, queue="solves"):
    """The ids of the jobs, in the order in which one slot runs their parts."""
    order = []
    while claim := take_next(claims, queue):
        order.append(claim.ticket.job_id)
        claims.complete(claim)
    return order


def ids(*jobs):
    return [job.id for job in jobs]


def test_a_newcomer_waits_for_the_running_job_alone(store, claims):
    backlog = [submit(store, owner="busy") for _ in range(12)]
    running = take(claims, backlog[0])
    small = submit(store, owner="shop")
    assert small.queue_position == 1
    claims.complete(running)
    assert run_all(claims) == ids(small, *backlog[1:])


def test_owners_alternate_whatever_priority_they_claim(store, claims):
    first = [submit(store, owner="a", priority=100) for _ in range(3)]
    second = [submit(store, owner="b", priority=-100) for _ in range(2)]
    assert run_all(claims) == ids(first[0], second[0], first[1], second[1], first[2])


def test_a_free_slot_goes_to_the_owner_who_holds_fewest(store, claims):
    long, _ = submit(store, owner="a"), submit(store, owner="a")
    short = [submit(store, owner="b") for _ in range(3)]
    take(claims, long, holder="worker/2")
    assert run_all(claims)[:3] == ids(*short)


def test_priority_orders_an_owners_jobs_and_equals_keep_their_order(store, claims):
    low, usual, urgent, later = (submit(store, priority=each) for each in (-1, 0, 5, 0))
    assert now(store, urgent).priority == 5
    assert run_all(claims) == ids(urgent, usual, later, low)


def test_a_job_that_lost_its_worker_keeps_its_place(store, claims):
    jobs = [submit(store) for _ in range(3)]
    claims.release(take(claims, jobs[0]), CRASH)
    assert run_all(claims) == ids(*jobs)


def test_many_sweeps_get_their_owner_no_more_turns(store, claims):
    one, two = (submit(store, "sweep", points=2, owner="a") for _ in range(2))
    other = submit(store, "sweep", points=2, owner="b")
    assert run_all(claims, "sweeps") == ids(one, other, two, other, one, two)


def test_the_positions_shown_are_the_order_in_which_jobs_then_start(store, claims):
    chance = random.Random(1)
    for _ in range(40):
        submit(store, owner=chance.choice("aaabbc"), priority=chance.randint(-1, 1))
    for _ in range(4):
        claims.complete(take_next(claims))
    queued = store.page(EVERYONE, 100, status="queued").jobs
    places = {job.id: job.queue_position for job in queued}
    assert [places[job_id] for job_id in run_all(claims)] == list(range(1, 37))
    assert {job.queue_position for job in store.page(EVERYONE, 100).jobs} == {None}


def test_a_queued_job_says_what_it_waits_for(store, claims):
    job = submit(store)
    assert job.waiting_for == "worker"
    claims.announce("new", "here", 1, compiling=True)
    assert now(store, job).waiting_for == "compiler"
    claims.announce("old", "here", 1)
    assert now(store, job).waiting_for == "slot"
    take(claims, job)
    assert now(store, job).waiting_for is None


def test_jobs_that_the_first_release_queues_or_cancels_are_noticed(store, claims, raw):
    cancelled, queued = submit(store), submit(store)
    raw.zrem("pdsc:waiting:solves", f"{cancelled.id}/0")
    raw.zrem("pdsc:line:solves:erp", f"{queued.id}/0")
    assert run_all(claims) == ids(queued)
