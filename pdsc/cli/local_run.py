"""Runs the solver in this process, so that Ctrl-C ends it with what it has."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from api_schemas.instance import Instance
from pdsc.cli import terminal
from pdsc.cli.exits import Status
from pdsc.cli.progress import activity

Result = TypeVar("Result")


def load_solver(
    instance: Instance | None = None, *, threads: int | None = None, simulator_only: bool = False
) -> None:
    """Before the clock starts, so that compiling does not use up the time limit."""
    with activity("Loading the solver"):
        from numba.core import event

        class Announcer(event.Listener):
            said = False

            def on_start(self, _: object) -> None:
                if not self.said:
                    self.said = True
                    terminal.note("Compiling the solver for this machine. Only a first run waits.")

            def on_end(self, _: object) -> None:
                pass

        with event.install_listener("numba:compile", Announcer()):
            from services.machine import usable_cores
            from solver_core import warm_up
            from solver_core.simulation.warming import warm_up_simulation

            if simulator_only:
                warm_up_simulation()
            else:
                warm_up(instance, threads=threads or usable_cores())


def run_stoppable(work: Callable[[Callable[[], bool]], Result]) -> tuple[Result, bool]:
    """What `work(should_stop)` returns, and whether SIGINT or SIGTERM cut it short.

    It runs in a thread, since signal handlers wait while the main thread is in native code.
    """
    stop = threading.Event()

    def on_signal(*_: object) -> None:
        if stop.is_set():
            if sys.stderr.isatty():
                os.write(2, b"\x1b[?25h\n")  # the progress bar hid the cursor
            os._exit(Status.FAILED)
        stop.set()

    before = {kind: signal.signal(kind, on_signal) for kind in (signal.SIGINT, signal.SIGTERM)}
    try:
        with ThreadPoolExecutor(1) as thread:
            future = thread.submit(work, stop.is_set)
        return future.result(), stop.is_set()
    finally:
        for kind, handler in before.items():
            signal.signal(kind, handler)
