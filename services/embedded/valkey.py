"""The embedded server: a real Valkey, on a private socket, with its files in the data folder."""

import fcntl
import os
import re
import socket
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from services.settings import Settings, SetupError

# The path goes into a URL as it is, and the systems allow about a hundred bytes.
_USABLE_SOCKET_PATH = re.compile(r"[A-Za-z0-9_./-]{1,100}")
_HANDOVER_SECONDS = 3


@contextmanager
def reserve(data_dir: Path) -> Iterator[Path]:
    """Make sure that the data folder is ours to use, and give a path for the socket."""
    try:
        data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
        os.close(_lock(data_dir))
    except OSError as error:
        raise SetupError(
            f"The data folder {data_dir} cannot be used: {error.strerror}. "
            "Choose another with --data-dir."
        ) from error
    beside_data = data_dir.resolve() / "redis.sock"
    if _USABLE_SOCKET_PATH.fullmatch(str(beside_data)):
        yield beside_data
    else:
        with tempfile.TemporaryDirectory(prefix="pdsc-", dir="/tmp") as folder:
            yield Path(folder) / "redis.sock"


def _lock(data_dir: Path) -> int:
    """Two servers on one append-only file would ruin it."""
    descriptor = os.open(data_dir / "lock", os.O_RDWR | os.O_CREAT, 0o600)
    deadline = time.monotonic() + _HANDOVER_SECONDS
    while True:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return descriptor
        except BlockingIOError:
            if time.monotonic() > deadline:
                os.close(descriptor)
                raise SetupError(
                    f"Another pdsc, or its valkey-server, is using the data folder {data_dir}. "
                    "Stop it, or choose another folder with --data-dir."
                ) from None
            time.sleep(0.1)


def answers(socket_path: Path) -> bool:
    """Whether the server is up and has loaded its data."""
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(1)
            connection.connect(str(socket_path))
            connection.sendall(b"PING\r\n")
            return connection.recv(16).startswith(b"+PONG")
    except OSError:
        return False


def run_valkey(settings: Settings, program: Path, socket_path: Path) -> None:
    """Become the server. It inherits the folder's lock, and so holds it exactly while it lives."""
    os.set_inheritable(_lock(settings.data_dir), True)
    # Out of the terminal's process group: on Ctrl-C it must outlast the worker's last writes.
    os.setpgid(0, 0)
    os.umask(0o077)
    os.chdir(settings.data_dir)
    options = {
        "port": "0",
        "unixsocket": str(socket_path),
        "unixsocketperm": "600",
        "logfile": "redis.log",
        "loglevel": "warning",
        "locale-collate": "C",
        "save": "",
        "appendonly": "yes",
        "appendfsync": settings.fsync,
        "maxmemory": f"{settings.redis_memory_mb}mb",
        "maxmemory-policy": "noeviction",
    }
    arguments = [word for name, value in options.items() for word in (f"--{name}", value)]
    os.execv(program, ["valkey-server", *arguments])
