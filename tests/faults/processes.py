"""The service as separate processes on loopback: Valkey, `pdsc api` and two of `pdsc worker`."""

import os
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import redis

from services.embedded.program import valkey_program
from tests.faults.deployment import PARTS, SOLVE_SLOT_TITLE, Deployment
from tests.faults.relay import Relay
from tests.redis_servers import answers
from tests.stack import wait_until

PDSC = Path(sys.executable).with_name("pdsc")


class Processes(Deployment):
    """`settings` are `PDSC_*` variables. Without `relayed`, no part can be cut off."""

    def __init__(self, folder, settings, *, relayed=True):
        self._folder = Path(folder)
        self._redis_port, api_port = _free_ports(2)
        self.url = f"http://127.0.0.1:{api_port}"
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("PDSC_")}
        self._environment = inherited | settings | {"PDSC_PORT": str(api_port)}
        self._relays = {part: Relay(self._redis_port) for part in PARTS[1:] if relayed}
        self._running = {}

    @property
    def redis_url(self):
        return f"redis://127.0.0.1:{self._redis_port}/0"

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

    def fail_over(self):
        """Hand over to a new primary at the same address. The old one stays up, as its replica."""
        old, old_port = self._connect(), self._redis_port
        self._running[f"redis-{old_port}"] = self._running.pop("redis")
        (self._redis_port,) = _free_ports(1)
        self.start("redis")
        with old, self._connect() as new:
            old.config_set("repl-diskless-sync-delay", 0)
            new.replicaof("127.0.0.1", old_port)
            wait_until(lambda: old.info().get("slave0", {}).get("state") == "online")
            wait_until(lambda: _has_its_file(new.info()))
            old.execute_command("FAILOVER")
            wait_until(lambda: new.info()["role"] == "master")
        for relay in self._relays.values():
            relay.move_to(self._redis_port)

    def log(self, part):
        return (self._folder / f"{part}.log").read_text(errors="replace")

    def processes(self, part):
        """The part's main process, then all below it."""
        main = psutil.Process(self._running[part].pid)
        return [main, *main.children(recursive=True)]

    def _connect(self):
        client = redis.Redis.from_url(self.redis_url)
        wait_until(lambda: answers(client))
        return client

    def _launch(self, part):
        command = self._redis_command() if part == "redis" else [PDSC, part.partition("-")[0]]
        port = self._relays[part].port if part in self._relays else self._redis_port
        environment = {"PDSC_REDIS_URL": f"redis://127.0.0.1:{port}/0"} | self._environment
        with (self._folder / f"{part}.log").open("ab") as log:
            return subprocess.Popen(
                command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
            )

    def _redis_command(self):
        memory = self._environment.get("PDSC_REDIS_MEMORY_MB", "2048")
        folder = self._folder / f"redis-{self._redis_port}"
        folder.mkdir(exist_ok=True)
        return [
            *(valkey_program(), "--bind", "127.0.0.1", "--port", str(self._redis_port)),
            *("--dir", folder, "--save", "", "--appendonly", "yes"),
            *("--appendfsync", self._environment.get("PDSC_FSYNC", "always")),
            *("--maxmemory", f"{memory}mb", "--maxmemory-policy", "noeviction"),
        ]


def _has_its_file(info):
    busy = info["aof_rewrite_in_progress"] or info["aof_rewrite_scheduled"]
    return info["master_link_status"] == "up" and not busy


def _free_ports(count):
    listeners = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [listener.getsockname()[1] for listener in listeners]
    for listener in listeners:
        listener.close()
    return ports
