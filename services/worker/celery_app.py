"""Celery only delivers ids. Retries, results and revoking are the job record's business."""

import logging
import ssl
from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qs, urlsplit

from celery import Celery
from celery.worker.consumer import Consumer
from kombu.entity import Queue

from services.jobs.database import ANSWER_SECONDS, CONNECT_SECONDS, TASK_NAME, Lane, queue_name

log = logging.getLogger(__name__)

_RECONNECT_SECONDS = 0.5


class _PromptConsumer(Consumer):  # type: ignore[misc]
    """Celery's own pauses grow to 30 seconds, which every long outage would then be longer by."""

    def ensure_connected(self, conn: Any) -> Any:
        warned = False

        def warn_once(error: Exception, _: float) -> None:
            nonlocal warned
            if not warned:
                log.warning("Waiting for Redis", extra={"cause": str(error)})
            warned = True

        return conn.ensure_connection(warn_once, interval_start=_RECONNECT_SECONDS, interval_step=0)


def consume(redis_url: str, lane: Lane, run: Callable[[str, int], None]) -> None:
    """Call `run(job_id, part)` for one message after another, for ever, in this thread."""
    app = Celery("pdsc", broker=_broker_url(redis_url), fixups=[])
    app.conf.update(
        accept_content=["json"],
        task_ignore_result=True,
        # Declaring a queue is a write, which a full Redis would refuse.
        task_queues=[Queue(queue_name(lane), no_declare=True)],  # type: ignore[no-untyped-call]
        task_default_queue=queue_name(lane),
        worker_enable_remote_control=False,
        worker_detect_quorum_queues=False,
        # The solo pool pops a message only when it is idle, so there is nothing to limit.
        worker_prefetch_multiplier=0,
        broker_channel_error_retry=True,
        broker_transport_options={
            # The reaper makes up for lost messages, without two more writes for every task.
            "ack_emulation": False,
            "priority_steps": [0],
            "socket_connect_timeout": CONNECT_SECONDS,
            "socket_timeout": ANSWER_SECONDS,
            "health_check_interval": ANSWER_SECONDS,
        },
    )
    if redis_url.startswith("rediss://") and "ssl_" not in urlsplit(redis_url).query:
        # Left alone, Celery would accept any certificate.
        app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED}

    def task(job_id: str, part: int) -> None:
        run(job_id, part)

    app.task(name=TASK_NAME, lazy=False)(task)
    app.WorkController(
        pool_cls="solo",
        consumer_cls=_PromptConsumer,
        concurrency=1,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()


def _broker_url(redis_url: str) -> str:
    """Celery spells a Unix socket its own way."""
    url = urlsplit(redis_url)
    if url.scheme != "unix":
        return redis_url
    database = parse_qs(url.query).get("db", ["0"])[0]
    return f"redis+socket://{url.netloc}{url.path}?virtual_host={database}"
