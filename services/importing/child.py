"""Runs a reader of untrusted files in a process of its own, capped in time and memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson

from services.importing.origins import refusal

_POLL_SECONDS = 0.05


class ImportStoppedError(Exception):
    """The caller asked the import to stop."""


@dataclass(frozen=True, slots=True)
class Caps:
    seconds: float
    megabytes: int


@dataclass(frozen=True, slots=True)
class ChildReader:
    """A module that ends in `child_main.serve`, and the caps it runs under."""

    module: str
    caps: Caps

    def read(self, file: str, content: bytes, kind: str, should_stop: Callable[[], bool]) -> Any:
        with tempfile.TemporaryDirectory(prefix="pdsc-import-") as folder:
            source, answer = Path(folder, "source"), Path(folder, "answer.json")
            source.write_bytes(content)
            arguments = [kind, source, answer, self.caps.seconds, self.caps.megabytes]
            # Not multiprocessing: a worker's processes are daemonic and may not use it.
            with subprocess.Popen(
                [sys.executable, "-P", "-m", self.module, *map(str, arguments)],
                cwd=folder,
                env=_environment(),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            ) as process:
                try:
                    self._wait(process, file, should_stop)
                finally:
                    process.kill()
            if process.returncode != 0 or not answer.exists():
                raise refusal(
                    file,
                    f"the file is damaged, or needs more than {self.caps.megabytes:,} MB to read; "
                    "save it again without what the plan does not need",
                )
            reply = orjson.loads(answer.read_bytes())
        if "refusal" in reply:
            raise refusal(file, reply["refusal"])
        return reply["result"]

    def _wait(
        self, process: subprocess.Popen[bytes], file: str, should_stop: Callable[[], bool]
    ) -> None:
        deadline = time.monotonic() + self.caps.seconds
        while not should_stop():
            if time.monotonic() > deadline:
                raise refusal(
                    file,
                    f"reading took more than {self.caps.seconds:g} seconds; "
                    "save the file again without what the plan does not need",
                )
            try:
                process.wait(_POLL_SECONDS)
            except subprocess.TimeoutExpired:
                continue
            return
        raise ImportStoppedError


def _environment() -> dict[str, str]:
    """Ours, without the service's keys, and with the same packages in reach."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PDSC_")}
    paths = (str(Path(path).absolute()) for path in sys.path)
    return kept | {"PYTHONPATH": os.pathsep.join(paths)}
