"""The child's side of `child.ChildReader`. It imports little, so that it starts quickly."""

import contextlib
import json
import math
import os
import sys
from collections.abc import Callable
from pathlib import Path


class UnreadableError(Exception):
    """The file is refused; the message is for the user."""


def limit(name: str, value: int) -> None:
    """Lower one of this process's resource limits, on systems that have it."""
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(getattr(resource, name), (value, value))


def serve(read: Callable[[str, Path, int], object]) -> None:
    """Answer with what `read(kind, source, megabytes)` returns; it applies the memory cap."""
    kind, source, answer, seconds, megabytes = sys.argv[1:]
    # The parent keeps the clock. This ends a child whose parent was killed.
    limit("RLIMIT_CPU", 4 * math.ceil(float(seconds)))
    limit("RLIMIT_CORE", 0)
    try:
        reply = {"result": read(kind, Path(source), int(megabytes))}
    except UnreadableError as error:
        reply = {"refusal": str(error)}
    Path(answer).write_text(json.dumps(reply))
    os._exit(0)  # A Java machine is slow to shut down, and has nothing left to do.
