"""Celery only says that there is work. Retries, results and revoking are the record's business."""

import logging
from collections.abc import Callable
from typing import Any

from celery.worker.consumer import Consumer

from services.jobs.broker import TASK_NAME, Queue, receiving_app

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


def consume(redis_url: str, queue: Queue, run: Callable[[], None]) -> None:
    """Call `run` for one message after another, for ever, in this thread."""
    app = receiving_app(redis_url, queue)
    app.set_current()
    app.conf.update(
        worker_enable_remote_control=False,
        worker_detect_quorum_queues=False,
        # The solo pool pops a message only when it is idle, so there is nothing to limit.
        worker_prefetch_multiplier=0,
        # READONLY, after a failover, is such an error.
        broker_channel_error_retry=True,
    )

    def task(*_: object) -> None:  # a message of format 1 names a job
        run()

    app.task(name=TASK_NAME, lazy=False)(task)
    app.WorkController(
        pool_cls="solo",
        consumer_cls=_PromptConsumer,
        concurrency=1,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()
