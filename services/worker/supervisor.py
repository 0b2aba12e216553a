"""Keeps a worker's slots running, and tells the job record at once why one has died."""

import logging
import secrets
import socket
import time
from contextlib import suppress

from api_schemas.jobs.problem import Problem
from services.jobs.broker import QUEUES
from services.jobs.claims import Claims
from services.jobs.database import Database, UnavailableError
from services.machine import machine_id
from services.problems import problem
from services.processes.supervised import TICK_SECONDS, Child, StopSignal, describe_exit, stop_all
from services.settings import Settings
from services.worker.keeper import run_keeper
from services.worker.slot import run_slot
from services.worker.state import SlotState, WorkerState

log = logging.getLogger(__name__)


class Supervisor:
    """One worker: its slots for each queue, and its keeper."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._claims = Claims(Database(settings.required_redis_url()), settings.lease_seconds)
        self._worker = WorkerState(f"{socket.gethostname()}-{secrets.token_hex(4)}")
        self._slots: dict[Child, SlotState] = {}
        for queue in QUEUES:
            for number in range(1, settings.workers + 1):
                title, state = f"pdsc worker: {queue} {number}", SlotState()
                self._slots[Child(title, run_slot, settings, queue, self._worker, state)] = state
        states = list(self._slots.values())
        self._keeper = Child("pdsc worker: keeper", run_keeper, settings, self._worker, states)
        self._healthy_at = 0.0

    def run(self, stop: StopSignal) -> None:
        """Work until the signal comes."""
        log.info("Loading the solver; the first start after an installation compiles it")
        try:
            while not stop.received:
                self._keeper.keep_running()
                # One slot compiles the kernels, and the others then find them in the cache.
                warm = self._worker.warm.value
                for slot in list(self._slots)[: None if warm else 1]:
                    self._tend(slot)
                self._judge_health()
                if warm and not self._worker.failing.value:
                    self._show_health()
                time.sleep(TICK_SECONDS)
        finally:
            self._stop()

    def _tend(self, slot: Child) -> None:
        state, pid = self._slots[slot], slot.pid
        cause = self._breach(slot) if state.busy else None
        if cause:
            slot.kill()
        if (code := slot.collect()) is not None:
            if code and not cause:
                detail = (
                    f"On the last of three attempts its worker process {describe_exit(code)}. "
                    "If nobody killed it, look at the worker's log and its machine's memory."
                )
                cause = problem("worker-lost", detail)
            if cause:
                log.warning("%s %s", slot.title, describe_exit(code), extra={"cause": cause.type})
            if state.busy or not code:
                slot.excuse()
            state.clear()
            self._release(pid, cause)
        slot.start_if_due()

    def _breach(self, slot: Child) -> Problem | None:
        cap = self._settings.worker_memory_mb
        if slot.memory() > cap * 2**20:
            detail = (
                f"On the last of three attempts it passed the memory cap of {cap:,} MB. Make the "
                "instance smaller, or have PDSC_WORKER_MEMORY_MB raised."
            )
            return problem("out-of-memory", detail)
        if 0 < self._slots[slot].overdue_at.value < time.monotonic():
            detail = "On the last of three attempts it hung, far past its time limit."
            return problem("worker-lost", detail)
        return None

    def _release(self, pid: int | None, cause: Problem | None) -> None:
        with suppress(UnavailableError):  # then the lease lapses instead
            for job_id in self._claims.release_all(self._worker.holder(pid), cause):
                log.info("Took a job back from its slot", extra={"job_id": job_id})

    def _judge_health(self) -> None:
        failing = [child.title for child in (*self._slots, self._keeper) if child.keeps_dying]
        if failing and not self._worker.failing.value:
            log.error("%s keeps dying, so this worker is not healthy", failing[0])
        self._worker.failing.value = bool(failing)

    def _show_health(self) -> None:
        if not self._healthy_at:
            log.info("Ready to solve", extra={"slots": self._settings.workers})
        if time.monotonic() > self._healthy_at + 1:
            self._healthy_at = time.monotonic()
            if self._settings.health_file:
                self._settings.health_file.touch()

    def _stop(self) -> None:
        """Work that is not done in time goes back to the queue, at no cost in attempts."""
        pids = [slot.pid for slot in self._slots if slot.pid]
        stop_all(self._slots, self._settings.shutdown_seconds)
        self._keeper.kill()
        with suppress(UnavailableError):
            self._claims.announce(self._worker.name, machine_id(), 0)
            for pid in pids:
                self._release(pid, None)
        log.info("Stopped")
