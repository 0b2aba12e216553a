"""Announces ended jobs as Standard Webhooks (standardwebhooks.com), at least once each."""

import asyncio
import base64
import hmac
import logging
import random
import time
from contextlib import suppress

import httpx
import orjson

from api_schemas.jobs.job import Job, Webhook
from services.callbacks import callback_fault
from services.jobs.database import UnavailableError
from services.jobs.outbox import Outbox
from services.settings import Settings

log = logging.getLogger(__name__)

MAX_CALLS = 13
_CALL_SECONDS = 15
_POLL_SECONDS = 0.25
_CALLS_AT_ONCE = 64
_LONGEST_PAUSE_SECONDS = 6 * 3600
# Calls go straight to the listed host, whatever proxy the environment names.
_DIRECT = dict.fromkeys(["http://", "https://", "all://"])


def signed_headers(keys: list[bytes], message_id: str, body: bytes) -> dict[str, str]:
    timestamp = str(int(time.time()))
    content = f"{message_id}.{timestamp}.".encode() + body
    digests = (base64.b64encode(hmac.digest(key, content, "sha256")).decode() for key in keys)
    return {
        "content-type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": timestamp,
        "webhook-signature": " ".join(f"v1,{digest}" for digest in digests),
    }


class Courier:
    def __init__(self, settings: Settings, outbox: Outbox) -> None:
        self._settings = settings
        self._outbox = outbox
        self._client = httpx.AsyncClient(
            follow_redirects=False, timeout=None, headers={"user-agent": "pdsc"}, mounts=_DIRECT
        )

    async def run(self) -> None:
        calls: set[asyncio.Task[None]] = set()
        async with asyncio.TaskGroup() as group:
            while True:
                with suppress(UnavailableError):
                    room = _CALLS_AT_ONCE - len(calls)
                    for job in await asyncio.to_thread(self._outbox.claim, room, _CALL_SECONDS + 5):
                        if job.webhook:
                            calls.add(call := group.create_task(self._deliver(job, job.webhook)))
                            call.add_done_callback(calls.discard)
                await asyncio.sleep(_POLL_SECONDS)

    async def _deliver(self, job: Job, webhook: Webhook) -> None:
        # The list of hosts may have changed since the job was accepted.
        failure = callback_fault(webhook.url, self._settings) or await self._call(job, webhook.url)
        with suppress(UnavailableError):
            if failure is None:
                await asyncio.to_thread(self._outbox.settle, job, "delivered")
                return
            log.warning("A webhook call failed", extra={"job_id": job.id, "cause": failure})
            if webhook.attempts + 1 >= MAX_CALLS:
                await asyncio.to_thread(self._outbox.settle, job, "failed", failure)
                return
            pause = self._settings.webhook_retry_seconds * 3**webhook.attempts
            pause = min(pause, _LONGEST_PAUSE_SECONDS) * random.uniform(0.9, 1.1)
            await asyncio.to_thread(self._outbox.settle, job, "retried", failure, pause)

    async def _call(self, job: Job, url: str) -> str | None:
        """What went wrong, if anything. The answer's body is never read."""
        data = job.model_dump(mode="json", exclude={"webhook", "result"})
        event = {"type": f"job.{job.status}", "timestamp": data["finished_at"], "data": data}
        body = orjson.dumps(event)
        headers = signed_headers(self._settings.signing_keys(), f"msg_{job.id}", body)
        try:
            async with (
                asyncio.timeout(_CALL_SECONDS),
                self._client.stream("POST", url, content=body, headers=headers) as answer,
            ):
                return None if answer.is_success else f"The receiver answered {answer.status_code}."
        except TimeoutError:
            return f"The receiver did not answer within {_CALL_SECONDS} seconds."
        except (httpx.HTTPError, httpx.InvalidURL, OSError, ValueError) as error:
            return f"The call failed: {str(error) or type(error).__name__}"
