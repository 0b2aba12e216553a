from services.jobs.outbox import CALLS_PER_OWNER, Outbox
from tests.services.jobs.steps import submit


def test_a_silent_receivers_backlog_does_not_hold_up_another_owners_call(store, database):
    for owner in ["silent"] * 600 + ["shop"]:
        store.cancel(owner, submit(store, owner=owner, callback_url="http://127.0.0.1/").id)
    calling = []
    for _ in range(3):
        calling += Outbox(database).claim(calling, seconds=600)
    assert [job.owner for job in calling] == ["silent"] * CALLS_PER_OWNER + ["shop"]
