"""Runs a reader of untrusted files in a process of its own, capped in time and memory."""

import tempfile
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson

from services.importing.child_main import UnreadableError, run_reader
from services.importing.origins import refusal
from services.processes.pool import Pool

_POLL_SECONDS = 0.05


class ImportStoppedError(Exception):
    """The caller asked the import to stop."""


@dataclass(frozen=True, slots=True)
class Caps:
    """The time and the memory that a reader may take."""

    seconds: float
    megabytes: int


@dataclass(frozen=True, slots=True)
class ChildReader:
    """A module with a function `read(kind, source, megabytes)`, and the caps it runs under."""

    module: str
    caps: Caps

    def read(self, file: str, content: bytes, kind: str, should_stop: Callable[[], bool]) -> Any:
        """What the module's `read` returns, as JSON would carry it. `file` names it in errors."""
        with tempfile.TemporaryDirectory(prefix="pdsc-import-") as folder, Pool() as pool:
            source = Path(folder, "source")
            source.write_bytes(content)
            answer = pool.submit(run_reader, self.module, kind, source, self.caps.megabytes)
            self._wait(answer, file, should_stop)
        if isinstance(error := answer.exception(), UnreadableError):
            raise refusal(file, str(error))
        if error:
            raise refusal(
                file,
                f"the file is damaged, or needs more than {self.caps.megabytes:,} MB to read; "
                "save it again without what the plan does not need",
            )
        return orjson.loads(answer.result())

    def _wait(self, answer: Future[str], file: str, should_stop: Callable[[], bool]) -> None:
        deadline = time.monotonic() + self.caps.seconds
        while not should_stop():
            if time.monotonic() > deadline:
                raise refusal(
                    file,
                    f"reading took more than {self.caps.seconds:g} seconds; "
                    "save the file again without what the plan does not need",
                )
            if wait([answer], _POLL_SECONDS).done:
                return
        raise ImportStoppedError
