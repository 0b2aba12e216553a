"""A worker's chores, in a process of their own so that none is ever in a solver's way."""

import asyncio
import logging
import threading
import time
from contextlib import suppress

from services.jobs.claims import Claims
from services.jobs.database import Database, UnavailableError
from services.jobs.outbox import Outbox
from services.jobs.requirements import shortcomings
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
    """Keep the leases and the store's books, and call webhooks, for ever."""
    database = Database(settings.required_redis_url())

    async def chores() -> None:
        async with asyncio.TaskGroup() as group:
            claims = Claims(database, settings.lease_seconds)
            group.create_task(_keep_leases(settings, worker, slots, claims))
            group.create_task(_keep_books(claims))
            if settings.webhook_hosts:
                group.create_task(Courier(settings, Outbox(database)).run())

    threading.Thread(target=_advise, args=[database], daemon=True).start()
    asyncio.run(chores())


def _advise(database: Database) -> None:
    """In a thread of its own, so that nothing that befalls it can stop the work."""
    for shortcoming in insist(lambda: shortcomings(database)):
        log.warning(shortcoming)


async def _keep_books(claims: Claims) -> None:
    while True:
        with suppress(UnavailableError):
            while await asyncio.to_thread(claims.tidy):
                await asyncio.sleep(_ROUND_SECONDS / 100)
        await asyncio.sleep(_ROUND_SECONDS)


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
            usable = 0 if worker.failing.value else settings.workers
            worker.slots_on_machine.value = await asyncio.to_thread(
                claims.announce, worker.name, machine, usable, not worker.warm.value
            )
            if time.monotonic() - reachable_since > grace:
                for job_id in await asyncio.to_thread(claims.reap):
                    log.warning("Took back a lapsed lease", extra={"job_id": job_id})
        except UnavailableError:
            reachable_since = time.monotonic()
        await asyncio.sleep(pause)
