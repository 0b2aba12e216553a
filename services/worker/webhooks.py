"""Announces ended jobs as Standard Webhooks (standardwebhooks.com), at least once each."""

import asyncio
import base64
import hmac
import logging
import random
import time
from contextlib import suppress
from datetime import UTC
from email.utils import parsedate_to_datetime
from typing import NamedTuple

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
_LONGEST_PAUSE_SECONDS = 6 * 3600
_LONGEST_ASKED_SECONDS = 24 * 3600
_LEAST_SECRET_BYTES = 24
# Calls go straight to the listed host, whatever proxy the environment names.
_DIRECT = dict.fromkeys(["http://", "https://", "all://"])


class _Failure(NamedTuple):
    cause: str
    is_final: bool = False
    retry_after: float = 0


def seconds_asked(retry_after: str) -> float:
    """The pause that a `Retry-After` asks for, in seconds or as a date: from 0 to a day."""
    try:
        if retry_after.isdigit():
            seconds = float(retry_after)
        else:
            moment = parsedate_to_datetime(retry_after)
            seconds = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp() - time.time()
    except (ValueError, OverflowError):
        return 0
    return min(max(seconds, 0), _LONGEST_ASKED_SECONDS)


def signed_headers(keys: list[bytes], message_id: str, body: bytes) -> dict[str, str]:
    """The headers of a call, with a signature for each key."""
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
    """Makes the calls that are due, many at once."""

    def __init__(self, settings: Settings, outbox: Outbox) -> None:
        self._settings = settings
        self._outbox = outbox
        self._client = httpx.AsyncClient(
            limits=httpx.Limits(max_connections=None),  # the outbox limits the calls
            follow_redirects=False,
            timeout=None,
            headers={"user-agent": "pdsc"},
            mounts=_DIRECT,
        )

    async def run(self) -> None:
        """Call for ever."""
        if any(len(key) < _LEAST_SECRET_BYTES for key in self._settings.signing_keys()):
            log.warning(
                "PDSC_WEBHOOK_SECRET is shorter than the %d bytes that Standard Webhooks asks "
                "for: make one with `openssl rand -base64 32`",
                _LEAST_SECRET_BYTES,
            )
        calls: dict[asyncio.Task[None], Job] = {}
        async with asyncio.TaskGroup() as group:
            while True:
                with suppress(UnavailableError):
                    terms = list(calls.values()), _CALL_SECONDS + 5
                    for job in await asyncio.to_thread(self._outbox.claim, *terms):
                        if job.webhook:
                            call = group.create_task(self._deliver(job, job.webhook))
                            calls[call] = job
                            call.add_done_callback(calls.pop)
                await asyncio.sleep(_POLL_SECONDS)

    async def _deliver(self, job: Job, webhook: Webhook) -> None:
        # The list of hosts may have changed since the job was accepted.
        fault = callback_fault(webhook.url, self._settings)
        failure = _Failure(fault) if fault else await self._call(job, webhook.url)
        with suppress(UnavailableError):
            if failure is None:
                await asyncio.to_thread(self._outbox.settle, job, "delivered")
                return
            log.warning("A webhook call failed", extra={"job_id": job.id, "cause": failure.cause})
            if failure.is_final or webhook.attempts + 1 >= MAX_CALLS:
                await asyncio.to_thread(self._outbox.settle, job, "failed", failure.cause)
                return
            pause = self._settings.webhook_retry_seconds * 3**webhook.attempts
            pause = min(pause, _LONGEST_PAUSE_SECONDS) * random.uniform(0.9, 1.1)
            pause = max(pause, failure.retry_after)
            await asyncio.to_thread(self._outbox.settle, job, "retried", failure.cause, pause)

    async def _call(self, job: Job, url: str) -> _Failure | None:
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
                if answer.is_success:
                    return None
                return _Failure(
                    f"The receiver answered {answer.status_code}.",
                    is_final=answer.status_code == httpx.codes.GONE,
                    retry_after=seconds_asked(answer.headers.get("retry-after", "")),
                )
        except TimeoutError:
            return _Failure(f"The receiver did not answer within {_CALL_SECONDS} seconds.")
        except (httpx.HTTPError, httpx.InvalidURL, OSError, ValueError) as error:
            return _Failure(f"The call failed: {str(error) or type(error).__name__}")
