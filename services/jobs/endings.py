"""Wakes those who wait for a job to end: one subscription for a whole API process."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

import redis.asyncio as redis

from services.jobs.address import ANSWER_SECONDS, Address
from services.jobs.database import ENDED_CHANNEL

_POLL_SECONDS = 0.25
_POLLS_AFTER_A_REFUSAL = 240


class Endings:
    """A wake-up is a hint to read the job again. It also comes if one may have been missed."""

    def __init__(self, url: str) -> None:
        self._address = Address(url)
        self._watchers: defaultdict[str, set[asyncio.Event]] = defaultdict(set)
        self.closed = False

    @contextmanager
    def watch(self, job_id: str) -> Iterator[asyncio.Event]:
        """An event that is set when the job may have ended."""
        event = asyncio.Event()
        self._watchers[job_id].add(event)
        try:
            yield event
        finally:
            self._watchers[job_id].remove(event)
            if not self._watchers[job_id]:
                del self._watchers[job_id]

    def close(self) -> None:
        """Tell everyone to stop waiting, because the process is about to end."""
        self.closed = True
        self._wake(*self._watchers)

    async def listen(self) -> None:
        """Follow the endings for ever. Without a subscription, have the watchers poll."""
        while True:
            polls = 1
            try:
                await self._follow()
            except redis.ResponseError:  # the ACL forbids the channel
                polls = _POLLS_AFTER_A_REFUSAL
            except (redis.RedisError, OSError):
                pass
            for _ in range(polls):
                await asyncio.sleep(_POLL_SECONDS)
                self._wake(*self._watchers)

    async def _follow(self) -> None:
        client = redis.Redis.from_pool(self._address.pool(redis))
        async with client, client.pubsub() as subscription:
            await subscription.subscribe(ENDED_CHANNEL)
            pinged = False
            while True:
                message = await subscription.get_message(timeout=ANSWER_SECONDS)
                if message is None:
                    # A connection can die without a word; an unanswered ping gives it away.
                    if pinged:
                        return
                    await subscription.ping()
                    # A server that is no longer the primary answers pings, and tells of no ending.
                    self._wake(*self._watchers)
                elif message["type"] == "subscribe":
                    self._wake(*self._watchers)
                elif message["type"] == "message":
                    self._wake(message["data"].decode())
                pinged = message is None

    def _wake(self, *job_ids: str) -> None:
        for job_id in job_ids:
            for event in self._watchers.get(job_id, ()):
                event.set()
