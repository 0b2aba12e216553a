"""The child's side of `child.ChildReader`. It imports little, so that it starts quickly."""

import contextlib
import json
import os
import sys
from importlib import import_module
from pathlib import Path


class UnreadableError(Exception):
    """The file is refused; the message is for the user."""


def limit(name: str, value: int) -> None:
    """Lower one of this process's resource limits, on systems that have it."""
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(getattr(resource, name), (value, value))


def run_reader(module: str, kind: str, source: Path, megabytes: int) -> str:
    """As JSON, what the module's `read(kind, source, megabytes)` gives; that caps the memory."""
    limit("RLIMIT_CORE", 0)
    # What a library prints, or leaves behind in a crash, is of no use to the user.
    os.chdir(source.parent)
    silence = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(silence, stream)
    try:
        return json.dumps(import_module(module).read(kind, source, megabytes))
    except UnreadableError:
        raise
    except BaseException as error:  # Java's and Rust's own errors cannot be sent to the parent
        raise RuntimeError(type(error).__name__) from None
