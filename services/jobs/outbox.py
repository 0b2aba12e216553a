"""Webhook calls that are due. A job enters the outbox in the same step that ends it."""

from collections import Counter
from collections.abc import Collection
from typing import Literal

import orjson

from api_schemas.jobs.job import Job
from services.jobs.database import Database
from services.jobs.record import job_from

CALLS_PER_OWNER = 32
_CALLS_AT_ONCE = 256


class Outbox:
    """Hands each due call to one keeper at a time."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(self, calling: Collection[Job], seconds: float) -> list[Job]:
        """Jobs whose call is due, as far as there is room beside those that it is `calling`.

        Each falls due again after `seconds` unless it is settled.
        """
        room, by_owner = _CALLS_AT_ONCE - len(calling), Counter(job.owner or "" for job in calling)
        due = self._database.run(
            "claim_webhooks", room, round(seconds * 1000), CALLS_PER_OWNER, orjson.dumps(by_owner)
        )
        return [job_from(record) for record in due]

    def settle(
        self,
        job: Job,
        outcome: Literal["delivered", "retried", "failed"],
        failure: str = "",
        retry_seconds: float = 0,
    ) -> None:
        """Record a call. One that is `retried` falls due again after `retry_seconds`."""
        self._database.run("settle_webhook", job.id, outcome, failure, round(retry_seconds * 1000))
