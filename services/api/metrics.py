"""Prometheus metrics. Requests are counted here and added to the totals in Redis now and then."""

import asyncio
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, product

from anyio import to_thread
from prometheus_client import generate_latest
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)
from prometheus_client.registry import Collector

from services.jobs.database import Database, UnavailableError
from services.jobs.figures import JOB_DURATION_BUCKETS, Figures, Series, add_counts, measure
from services.kinds import KINDS

_FLUSH_SECONDS = 1
_METHODS = {"GET", "HEAD", "POST", "DELETE"}
_REQUEST_BUCKETS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30)
_KINDS = tuple(KINDS)

# Stored name: its help, and each label with the values to show even at zero, so that the first
# event is a rise that an alert can see.
_COUNTERS: dict[str, tuple[str, dict[str, Sequence[str]]]] = {
    "http_requests": ("Requests answered.", {"method": (), "route": (), "status": ()}),
    "jobs_submitted": ("Jobs accepted.", {"kind": _KINDS}),
    "jobs_finished": (
        "Jobs ended.",
        {"kind": _KINDS, "status": ("succeeded", "failed", "cancelled")},
    ),
    "job_retries": ("Jobs and chunks offered again after losing their worker.", {}),
    "webhook_calls": ("Webhook calls made.", {"outcome": ("delivered", "retried", "failed")}),
    "owner_jobs_submitted": ("Jobs accepted from one owner.", {"owner": ()}),
    "owner_jobs_finished": ("One owner's jobs that have ended.", {"owner": (), "status": ()}),
    "owner_job_seconds": ("Time from start to end, over one owner's jobs.", {"owner": ()}),
}
_HISTOGRAMS = {
    "http_request_duration": ("Time to answer, waiting included.", "route", _REQUEST_BUCKETS),
    "job_duration": ("Time from a job's start to its end.", "kind", JOB_DURATION_BUCKETS),
}


class Metrics:
    """One API process's counts, until they are added to the service's."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._pending: defaultdict[Series, float] = defaultdict(float)

    def count_request(self, method: str, route: str, status: int, seconds: float) -> None:
        """Count one answer."""
        bucket = next((str(bound) for bound in _REQUEST_BUCKETS if seconds <= bound), "+Inf")
        method = method if method in _METHODS else "other"
        self._pending["http_requests", method, route, str(status)] += 1
        self._pending["http_request_duration", route, bucket] += 1
        self._pending["http_request_duration", route, "sum"] += seconds

    async def keep_flushing(self) -> None:
        """Flush every second, for ever."""
        while True:
            await asyncio.sleep(_FLUSH_SECONDS)
            with suppress(UnavailableError):
                await self.flush()

    async def flush(self) -> None:
        """Add the counts to those in Redis, or keep them if it is unavailable."""
        counts, self._pending = self._pending, defaultdict(float)
        try:
            if counts:
                await to_thread.run_sync(add_counts, self._database, counts)
        except UnavailableError:
            for series, amount in counts.items():
                self._pending[series] += amount
            raise

    async def exposition(self) -> bytes:
        """The whole service's metrics, in Prometheus's text format."""
        try:
            await self.flush()
            figures = await to_thread.run_sync(measure, self._database)
        except UnavailableError:
            figures = None
        return generate_latest(_Snapshot(figures))


@dataclass
class _Snapshot(Collector):
    figures: Figures | None

    def collect(self) -> Iterable[Metric]:
        yield GaugeMetricFamily("pdsc_redis_up", "Whether Redis answers.", bool(self.figures))
        if self.figures:
            yield from _gauges(self.figures)
            yield from _counters(self.figures.counts)
            yield from _histograms(self.figures.counts)


def _gauges(figures: Figures) -> Iterator[Metric]:
    for name, meaning, value in (
        ("running_tasks", "Jobs and chunks that a worker holds.", figures.running),
        ("workers", "Live workers.", figures.workers),
        ("worker_slots", "Solves that the live workers can run at once.", figures.slots),
        ("redis_memory_bytes", "Memory that Redis uses.", figures.memory),
        ("redis_memory_limit_bytes", "Its maxmemory; 0 for none.", figures.memory_limit),
    ):
        if value is not None:
            yield GaugeMetricFamily(f"pdsc_{name}", meaning, value)
    for name, meaning, by_queue in (
        ("depth", "Jobs, or chunks of sweeps, that wait for a worker.", figures.depth),
        ("oldest_age_seconds", "How long the first in line has waited.", figures.oldest_age),
    ):
        family = GaugeMetricFamily(f"pdsc_queue_{name}", meaning, labels=["queue"])
        for queue in sorted(by_queue):
            family.add_metric([queue], by_queue[queue])
        yield family
    for name, meaning, figure in (
        ("queued_jobs", "One owner's jobs that wait to start.", "queued"),
        ("running_tasks", "One owner's jobs and chunks that a worker holds.", "running"),
        ("stored_bytes", "What counts against one owner's storage quota.", "stored"),
    ):
        family = GaugeMetricFamily(f"pdsc_owner_{name}", meaning, labels=["owner"])
        for owner in sorted(figures.owners):
            family.add_metric([owner], figures.owners[owner][figure])
        yield family


def _counters(counts: dict[Series, float]) -> Iterator[Metric]:
    for name, (meaning, labels) in _COUNTERS.items():
        family = CounterMetricFamily(f"pdsc_{name}", meaning, labels=list(labels))
        seen = {series[1:] for series in counts if series[0] == name}
        for values in sorted(seen.union(product(*labels.values()))):
            family.add_metric(values, counts.get((name, *values), 0))
        yield family


def _histograms(counts: dict[Series, float]) -> Iterator[Metric]:
    for name, (meaning, label, bounds) in _HISTOGRAMS.items():
        family = HistogramMetricFamily(f"pdsc_{name}_seconds", meaning, labels=[label])
        edges = [*map(str, bounds), "+Inf"]
        for value in sorted({series[1] for series in counts if series[0] == name}):
            below = accumulate(counts.get((name, value, edge), 0) for edge in edges)
            buckets = [(edge, count) for edge, count in zip(edges, below, strict=True)]
            family.add_metric([value], buckets, counts[name, value, "sum"])
        yield family
