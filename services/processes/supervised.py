"""The service's own processes: forked, so that they share pages, and restarted when they die."""

import logging
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from multiprocessing.process import BaseProcess

import psutil
from setproctitle import setproctitle

from services.logs import configure_logging
from services.processes.lifetime import follow_parent
from services.settings import Settings

log = logging.getLogger(__name__)

# A fork shares the loaded libraries and starts at once. On macOS it is not safe.
CONTEXT = (
    multiprocessing.get_context("fork")
    if sys.platform == "linux"
    else multiprocessing.get_context("spawn")
)
TICK_SECONDS = 0.1

_STEADY_SECONDS = 5
_LONGEST_PAUSE_SECONDS = 4
_DEATHS_IN_A_ROW = 3
_RECOVERY_SECONDS = 20


class StopSignal:
    """Notes SIGINT, SIGTERM or a closed terminal, for the main loop to act on."""

    def __init__(self) -> None:
        self.received = False
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._note)
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under nohup
            signal.signal(signal.SIGHUP, self._note)

    def _note(self, *_: object) -> None:
        self.received = True


class Child:
    """Runs `target(settings, *arguments)`. The parent must have no other threads."""

    def __init__(
        self, title: str, target: Callable[..., object], settings: Settings, *arguments: object
    ) -> None:
        self.title = title
        self._call = (title, os.getpid(), target, settings, arguments)
        self._process: BaseProcess | None = None
        self._started_at = self._due_at = self._pause = 0.0
        self._deaths = 0

    @property
    def pid(self) -> int | None:
        """None while it is not running."""
        return self._process.pid if self._process else None

    @property
    def keeps_dying(self) -> bool:
        """Whether it has died several times in a row, and has not lived for long since."""
        recovered = self._process is not None and self._age() > _RECOVERY_SECONDS
        return self._deaths >= _DEATHS_IN_A_ROW and not recovered

    def excuse(self) -> None:
        """Hold its deaths against it no longer: the last one had a reason."""
        self._deaths = 0

    def start_if_due(self) -> None:
        """Start it, unless it runs or its pause after a death is not over."""
        if self._process is None and time.monotonic() >= self._due_at:
            self._process = CONTEXT.Process(target=_enter, args=self._call, name=self.title)
            self._process.start()
            self._started_at = time.monotonic()

    def collect(self) -> int | None:
        """The exit code, once, if it has ended. One that keeps dying young is restarted slower."""
        if self._process is None or (code := self._process.exitcode) is None:
            return None
        self._process.close()
        self._process = None
        self._deaths = 1 if self._age() > _RECOVERY_SECONDS else self._deaths + 1
        steady = self._age() > _STEADY_SECONDS
        self._pause = 0 if steady else min(2 * self._pause + TICK_SECONDS, _LONGEST_PAUSE_SECONDS)
        self._due_at = time.monotonic() + self._pause
        return code

    def keep_running(self) -> None:
        """Start it, or start it again. Call this every tick."""
        if (code := self.collect()) is not None:
            log.warning("%s %s; starting it again", self.title, describe_exit(code))
        self.start_if_due()

    def memory(self) -> int:
        """Resident bytes."""
        with suppress(psutil.Error):
            return psutil.Process(self.pid).memory_info().rss if self.pid else 0
        return 0

    def ask_to_stop(self) -> None:
        """Send SIGTERM."""
        if self._process:
            self._process.terminate()

    def wait(self, deadline: float) -> None:
        """Wait for its end, until `time.monotonic()` reaches `deadline`."""
        # Not `join`: it ignores its timeout for a child that has become another program.
        while self._process and self._process.is_alive() and time.monotonic() < deadline:
            time.sleep(TICK_SECONDS / 10)

    def kill(self) -> None:
        """End it now, with whatever it has started."""
        if self._process and self._process.is_alive():
            with suppress(psutil.Error):
                for descendant in psutil.Process(self.pid).children(recursive=True):
                    descendant.kill()
            self._process.kill()
            self._process.join()

    def _age(self) -> float:
        return time.monotonic() - self._started_at


def stop_all(children: Iterable[Child], seconds: float) -> None:
    """Ask them to stop, and kill those that have not after `seconds`."""
    deadline, children = time.monotonic() + seconds, list(children)
    for child in children:
        child.ask_to_stop()
    for child in children:
        child.wait(deadline)
        child.kill()


def describe_exit(code: int) -> str:
    """An exit code in words that follow a process's name."""
    with suppress(ValueError):
        return f"was killed by {signal.Signals(-code).name}"
    return f"exited with status {code}"


def _enter(
    title: str,
    parent: int,
    target: Callable[..., object],
    settings: Settings,
    arguments: tuple[object, ...],
) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    follow_parent(parent)
    setproctitle(title)
    configure_logging(settings)
    try:
        target(settings, *arguments)
    except Exception:
        log.exception("%s failed", title)
        sys.exit(1)
