"""Waiting for a job: promptly for a short one, and with few requests for a long one."""

import math
import time
from collections.abc import Callable

from api_schemas.jobs.job import Job

Watcher = Callable[[Job], object]


def follow(
    job: Job,
    refresh: Callable[[int], Job],
    *,
    long_poll: int,
    on_progress: Watcher | None,
    timeout: float | None,
) -> Job:
    """`refresh(seconds)` gets the job anew, letting the service hold its answer for that long."""
    if job.kind == "sweep":
        long_poll = 0  # its answer would bring every row, wanted or not
    elif on_progress:
        long_poll = min(long_poll, 1)
    started = time.monotonic()
    while True:
        if on_progress:
            on_progress(job)
        if job.ended:
            return job
        asked = time.monotonic()
        left = math.inf if timeout is None else started + timeout - asked
        if left <= 0:
            raise TimeoutError(f"Job {job.id} is still {job.status} after {timeout:g} s.")
        job = refresh(int(min(left, long_poll)))
        if not job.ended:
            interval = min(0.02 + (asked - started) / 20, 1, left)
            time.sleep(max(0, asked + interval - time.monotonic()))
