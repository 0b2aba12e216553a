"""A worker's chores, in a process of their own so that none is ever in a solver's way."""

import asyncio
import logging
import time

from services.jobs.claims import Claims
from services.jobs.database import Database, UnavailableError
from services.jobs.outbox import Outbox
from services.machine import machine_id
from services.settings import Settings
from services.worker.lease import insist
from services.worker.state import SlotState, WorkerState
from services.worker.webhooks import Courier

log = logging.getLogger(__name__)

_ROUND_SECONDS = 1
# After an outage every lease looks lapsed. Workers that lived through it get to renew first.
_GRACE_SECONDS = 5


def run_keeper(settings: Settings, worker: WorkerState, slots: list[SlotState]) -> None:
    database = Database(settings.required_redis_url())

    for shortcoming in insist(database.shortcomings):
        log.warning(shortcoming)

    async def chores() -> None:
        async with asyncio.TaskGroup() as group:
            claims = Claims(database, settings.lease_seconds)
            group.create_task(_keep_leases(settings, worker, slots, claims))
            if settings.webhook_hosts:
                group.create_task(Courier(settings, Outbox(database)).run())

    asyncio.run(chores())


async def _keep_leases(
    settings: Settings, worker: WorkerState, slots: list[SlotState], claims: Claims
) -> None:
    machine, grace = machine_id(), min(_GRACE_SECONDS, settings.lease_seconds)
    pause = min(_ROUND_SECONDS, settings.lease_seconds / 3)
    reachable_since = time.monotonic()
    while True:
        try:
            # Parsing a large input holds a slot's interpreter lock, and with it its heartbeat.
            for ticket in filter(None, (slot.held() for slot in slots)):
                await asyncio.to_thread(claims.vouch, ticket)
            worker.slots_on_machine.value = await asyncio.to_thread(
                claims.announce, worker.name, machine, settings.workers
            )
            if time.monotonic() - reachable_since > grace:
                for job_id in await asyncio.to_thread(claims.reap):
                    log.warning("Took back a lapsed lease", extra={"job_id": job_id})
        except UnavailableError:
            reachable_since = time.monotonic()
        await asyncio.sleep(pause)
