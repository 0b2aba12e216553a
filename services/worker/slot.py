"""A slot: one process that runs one task at a time, so that a crash costs that task alone."""

import gc
import os
import signal

import psutil

import solver_core
from services.jobs.broker import Queue
from services.settings import Settings
from services.worker.consuming import consume
from services.worker.runner import Runner
from services.worker.state import SlotState, WorkerState

# Beside a solve, a sweep gets about a quarter of a core: neither starves the other.
_SWEEP_NICENESS = 5


def run_slot(settings: Settings, queue: Queue, worker: WorkerState, state: SlotState) -> None:
    """Take work from `queue` until told to stop, or until a job has left too much memory in use."""
    solver_core.warm_up(backwards=queue == "sweeps")
    worker.warm.value = True
    if queue == "sweeps":
        os.nice(_SWEEP_NICENESS)
    runner = Runner(settings, queue, worker, state)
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

    def run() -> None:
        runner.run_next()
        if retiring or process.memory_info().rss > bloated:
            os._exit(0)

    signal.signal(signal.SIGTERM, retire)
    consume(settings.required_redis_url(), queue, run)
