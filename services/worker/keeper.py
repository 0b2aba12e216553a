"""A worker's chores, in a process of their own so that none is ever in a solver's way."""

import asyncio
import logging
import time

from services.jobs.claims import Claims
from services.jobs.database import Database, UnavailableError
from services.jobs.outbox import Outbox
from services.machine import machine_id
from services.settings import Settings
from services.worker.state import WorkerState
from services.worker.webhooks import Courier

log = logging.getLogger(__name__)

_ROUND_SECONDS = 1
# After an outage every lease looks lapsed. Workers that lived through it get to renew first.
_GRACE_SECONDS = 5


def run_keeper(settings: Settings, worker: WorkerState) -> None:
    database = Database(settings.required_redis_url())

    async def chores() -> None:
        async with asyncio.TaskGroup() as group:
            group.create_task(_reap(settings, worker, Claims(database, settings.lease_seconds)))
            if settings.webhook_hosts:
                group.create_task(Courier(settings, Outbox(database)).run())

    asyncio.run(chores())


async def _reap(settings: Settings, worker: WorkerState, claims: Claims) -> None:
    machine, grace = machine_id(), min(_GRACE_SECONDS, settings.lease_seconds)
    pause = min(_ROUND_SECONDS, settings.lease_seconds / 3)
    reachable_since = time.monotonic()
    while True:
        try:
            worker.slots_on_machine.value = await asyncio.to_thread(
                claims.announce, worker.name, machine, settings.workers
            )
            if time.monotonic() - reachable_since > grace:
                for job_id in await asyncio.to_thread(claims.reap):
                    log.warning("Took back a lapsed lease", extra={"job_id": job_id})
        except UnavailableError:
            reachable_since = time.monotonic()
        await asyncio.sleep(pause)
