"""A slot: one process that runs one task at a time, so that a crash costs that task alone."""

import gc
import os
import signal

import psutil

import solver_core
from services.jobs.database import Lane
from services.settings import Settings
from services.worker.celery_app import consume
from services.worker.runner import Runner
from services.worker.state import SlotState, WorkerState

# Beside a solve, a sweep gets about a quarter of a core: neither starves the other.
_SWEEP_NICENESS = 5


def run_slot(settings: Settings, lane: Lane, worker: WorkerState, state: SlotState) -> None:
    solver_core.warm_up()
    worker.warm.value = True
    if lane == "sweeps":
        os.nice(_SWEEP_NICENESS)
    runner = Runner(settings, worker, state)
    gc.freeze()
    process = psutil.Process()
    # Memory that one job leaves behind must not be held against the next.
    bloated = (process.memory_info().rss + settings.worker_memory_mb * 2**20) / 2
    retiring = False

    def retire(*_: object) -> None:
        nonlocal retiring
        retiring = True
        if not state.busy:
            os._exit(0)

    def run(job_id: str, part: int) -> None:
        runner.run(job_id, part)
        if retiring or process.memory_info().rss > bloated:
            os._exit(0)

    signal.signal(signal.SIGTERM, retire)
    consume(settings.required_redis_url(), lane, run)
