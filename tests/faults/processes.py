"""The service as separate processes on loopback: Valkey, `pdsc api` and two of `pdsc worker`."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from services.embedded.program import valkey_program
from tests.faults.deployment import PARTS, SOLVE_SLOT_TITLE, Deployment
from tests.faults.relay import Relay

PDSC = Path(sys.executable).with_name("pdsc")


class Processes(Deployment):
    """`settings` are `PDSC_*` variables. Without `relayed`, no part can be cut off."""

    def __init__(self, folder, settings, *, relayed=True):
        self._folder = Path(folder)
        self._redis_port, api_port = _free_ports(2)
        self.url = f"http://127.0.0.1:{api_port}"
        self.redis_url = f"redis://127.0.0.1:{self._redis_port}/0"
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("PDSC_")}
        self._environment = inherited | settings | {"PDSC_PORT": str(api_port)}
        self._relays = {part: Relay(self._redis_port) for part in PARTS[1:] if relayed}
        self._running = {}

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.kill(*self._running)
        for relay in self._relays.values():
            relay.close()

    def start(self, *parts):
        for part in parts:
            if part not in self._running:
                self._running[part] = self._launch(part)

    def stop(self, part):
        self._running[part].terminate()
        status = self._running[part].wait(timeout=60)
        del self._running[part]
        return status

    def kill(self, *parts):
        for process in [process for part in parts for process in self.processes(part)]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        for part in parts:
            self._running.pop(part).wait()

    def crash(self, *parts):
        self.kill(*parts)
        self.start(*parts)

    def kill_solve_slot(self, worker):
        slots = self.processes(worker)
        (slot,) = [slot for slot in slots if SOLVE_SLOT_TITLE in " ".join(slot.cmdline())]
        slot.kill()

    def cut_off(self, part):
        return self._relays[part].silent()

    @contextmanager
    def frozen(self, part):
        processes = self.processes(part)
        for process in processes:
            process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            for process in processes:
                with suppress(psutil.NoSuchProcess):
                    process.send_signal(signal.SIGCONT)

    def log(self, part):
        return (self._folder / f"{part}.log").read_text(errors="replace")

    def processes(self, part):
        """The part's main process, then all below it."""
        main = psutil.Process(self._running[part].pid)
        return [main, *main.children(recursive=True)]

    def _launch(self, part):
        command = self._redis_command() if part == "redis" else [PDSC, part.partition("-")[0]]
        port = self._relays[part].port if part in self._relays else self._redis_port
        environment = self._environment | {"PDSC_REDIS_URL": f"redis://127.0.0.1:{port}/0"}
        with (self._folder / f"{part}.log").open("ab") as log:
            return subprocess.Popen(
                command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def _redis_command(self):
        memory = self._environment.get("PDSC_REDIS_MEMORY_MB", "2048")
        return [
            *(valkey_program(), "--bind", "127.0.0.1", "--port", str(self._redis_port)),
            *("--dir", self._folder, "--save", "", "--appendonly", "yes"),
            *("--appendfsync", self._environment.get("PDSC_FSYNC", "always")),
            *("--maxmemory", f"{memory}mb", "--maxmemory-policy", "noeviction"),
        ]


def _free_ports(count):
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports
