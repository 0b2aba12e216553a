"""Calls functions in helper processes: file readers, the API's heavy work, and local sweeps.

loky runs them. Unlike the standard library's pool, it can kill work in progress, and it starts a
fresh interpreter without importing the main program again.
"""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from multiprocessing.synchronize import Semaphore
from typing import Any, Self, TypeVar, TypeVarTuple

from loky import ProcessPoolExecutor
from loky.backend import get_context

from services.processes.lifetime import follow_parent

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

_starting = threading.Lock()


class Pool:
    """`size` helpers, each of which first calls `prepare(*arguments)`.

    They see none of the service's settings. Make the pool in a thread that outlasts it, and close
    it. If a helper dies, all unfinished calls raise `concurrent.futures.BrokenExecutor`.
    """

    def __init__(
        self, size: int = 1, prepare: Callable[..., object] | None = None, *arguments: Any
    ) -> None:
        blanked = {name: "" for name in os.environ if name.startswith("PDSC_")}
        with _starting, _off_the_working_folder():
            self._executor = ProcessPoolExecutor(
                size,
                initializer=_enter,
                initargs=(os.getpid(), prepare, arguments),
                env=blanked | {"PYTHONSAFEPATH": "1"},
            )
            with _deaf_to_ctrl_c():
                self._executor.submit(int)  # the first call starts the processes

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def submit(self, work: Callable[[*Arguments], T], *arguments: *Arguments) -> Future[T]:
        """Have a helper call `work(*arguments)`."""
        future: Future[T] = self._executor.submit(work, *arguments)
        return future

    def close(self) -> None:
        """Kill the helpers, with whatever they have started."""
        self._executor.shutdown(kill_workers=True)


def tally() -> Semaphore:
    """A count from 0 that can be given to a pool's `prepare`, and that no death leaves locked."""
    with _starting, _off_the_working_folder():
        count: Semaphore = get_context("loky").Semaphore(0)
    return count


def _enter(parent: int, prepare: Callable[..., object] | None, arguments: tuple[Any, ...]) -> None:
    follow_parent(parent)
    for name in [name for name in os.environ if name.startswith("PDSC_")]:
        del os.environ[name]
    if prepare:
        prepare(*arguments)


@contextmanager
def _off_the_working_folder() -> Iterator[None]:
    """loky's own bookkeeping processes would otherwise import a user's `random.py` from there."""
    was_set = "PYTHONSAFEPATH" in os.environ
    os.environ.setdefault("PYTHONSAFEPATH", "1")
    try:
        yield
    finally:
        if not was_set:
            del os.environ["PYTHONSAFEPATH"]


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Covers a helper's start, until `follow_parent` takes over."""
    if sys.platform == "win32":
        yield
        return
    # Started now, as starting it unblocks the signal.
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
