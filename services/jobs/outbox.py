"""Webhook calls that are due. A job enters the outbox in the same step that ends it."""

from typing import Literal

from api_schemas.jobs.job import Job
from services.jobs.database import Database
from services.jobs.record import job_from


class Outbox:
    """Hands each due call to one keeper at a time."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def claim(self, most: int, seconds: float) -> list[Job]:
        """Jobs whose call is due. Each falls due again after `seconds` unless it is settled."""
        due = self._database.run("claim_webhooks", most, round(seconds * 1000))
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
