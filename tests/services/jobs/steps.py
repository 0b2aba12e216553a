"""Short ways to put a job into a state."""

import uuid

from services.jobs.database import pack
from services.jobs.rows import Batch
from services.jobs.store import Submission

OWNER = "erp"


def submit(store, kind="solve", points=1, owner=OWNER, body=b"{}", **terms):
    submission = Submission(kind, "a name", pack(body), body.hex(), points)
    return store.create(owner, submission, **terms)[0]


def take(claims, job, part=0, holder="worker/1"):
    return claims.claim(job.id, part, holder, uuid.uuid4().hex)


def rows_for(points):
    return Batch(points[0], [b"%d" % index for index in points])


def now(store, job):
    return store.get(OWNER, job.id)
