"""Wakes those who wait for a job to end: one subscription for a whole API process, no polling."""

import asyncio
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import redis.asyncio as redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff

from services.jobs.database import ANSWER_SECONDS, CONNECT_SECONDS, ENDED_CHANNEL

_RECONNECT_SECONDS = 0.25


class Endings:
    """A wake-up is a hint to read the job again. It also comes if one may have been missed."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._watchers: defaultdict[str, set[asyncio.Event]] = defaultdict(set)
        self.closed = False

    @contextmanager
    def watch(self, job_id: str) -> Iterator[asyncio.Event]:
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
        while True:
            with suppress(redis.RedisError, OSError):
                await self._follow()
            await asyncio.sleep(_RECONNECT_SECONDS)

    async def _follow(self) -> None:
        client = redis.Redis.from_url(
            self._url,
            socket_connect_timeout=CONNECT_SECONDS,
            socket_timeout=ANSWER_SECONDS,
            retry=Retry(NoBackoff(), 0),
            protocol=2,
        )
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
                elif message["type"] == "subscribe":
                    self._wake(*self._watchers)
                elif message["type"] == "message":
                    self._wake(message["data"].decode())
                pinged = message is None

    def _wake(self, *job_ids: str) -> None:
        for job_id in job_ids:
            for event in self._watchers.get(job_id, ()):
                event.set()
