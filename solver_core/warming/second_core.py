"""A second process that compiles into Numba's cache, since a process compiles on one core."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from numba.core import event

_PROGRAM = """
import gc, sys
gc.disable()
from solver_core.warming import parts
for name in sys.argv[1:]:
    getattr(parts, name)()
"""


class _Starter(event.Listener):
    """Starts the process once a kernel turns out not to be cached."""

    def __init__(self, names: list[str]) -> None:
        self._names = names
        self.process: subprocess.Popen[bytes] | None = None

    def on_start(self, _: object) -> None:
        names, self._names = self._names, []
        # A frozen program's executable is the program itself.
        if names and sys.executable and not getattr(sys, "frozen", False):
            with suppress(OSError):
                self.process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _PROGRAM, *names],
                    env=os.environ
                    | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                )

    def on_end(self, _: object) -> None:
        pass


@contextmanager
def helped_with(parts: list[Callable[[], None]]) -> Iterator[None]:
    """If anything is compiled within, another process takes on `parts`, in order, until the end.

    Nothing depends on it: what it has not put into the cache is compiled here.
    """
    starter = _Starter([part.__name__ for part in parts])
    try:
        with event.install_listener("numba:compile", starter):
            yield
    finally:
        if starter.process is not None:
            starter.process.kill()
            starter.process.wait()
