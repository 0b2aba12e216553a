"""Short ways to put a job into a state."""

import itertools

import pytest

from services.jobs.broker import queue_of
from services.jobs.database import pack
from services.jobs.rows import Batch
from services.jobs.store import Submission
from services.problems import ProblemError, problem

OWNER = "erp"
CRASH = problem("worker-lost", "It crashed.")

_numbers = itertools.count(1)


def submit(store, kind="solve", points=1, owner=OWNER, body=b"{}", **terms):
    submission = Submission(kind, "a name", pack(body), body.hex(), points)
    return store.create(owner, submission, **terms)[0]


def take_next(claims, queue="solves", holder="worker/1"):
    return claims.claim(queue, holder, next(_numbers))


def take(claims, job, part=0, holder="worker/1"):
    """The claim on that part, whose turn it must be, or None if nothing waits."""
    claim = take_next(claims, queue_of(job.kind), holder)
    assert claim is None or claim.ticket[:2] == (job.id, part)
    return claim


def refusal(call, *arguments, **named):
    with pytest.raises(ProblemError) as caught:
        call(*arguments, **named)
    return caught.value.problem.type.rpartition(":")[2]


def rows_for(points):
    return Batch(points[0], [b"%d" % index for index in points])


def now(store, job):
    return store.get(OWNER, job.id)
