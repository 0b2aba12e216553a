"""A real `pdsc serve` for tests: its own processes, port and data folder."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import httpx
import psutil

# Generous: a busy machine may have to compile the kernels first.
PATIENCE = 300

_SERVE = (
    "from pdsc.examples import load_examples; from services.embedded import serve; "
    "from services.settings import Settings; serve(Settings(), load_examples())"
)
_TITLES = {
    "api": "pdsc api",
    "redis": "valkey-server",
    "solves": "pdsc worker: solves",
    "sweeps": "pdsc worker: sweeps",
    "keeper": "pdsc worker: keeper",
}


def wait_until(condition, seconds=PATIENCE):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still not true after {seconds} s: {condition}"
        time.sleep(0.02)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class Stack:
    """`with Stack(workers=2, lease_seconds=2) as stack:` takes any setting by its name."""

    def __init__(self, **settings):
        # Not under pytest's tmp_path, which is too long for a socket.
        self._folder = Path(tempfile.mkdtemp(prefix="pdsc-test-", dir="/tmp"))
        defaults = {"port": free_port(), "data_dir": self._folder / "data", "workers": 1}
        self.settings = defaults | {"shutdown_seconds": 1} | settings
        self.data_dir = Path(self.settings["data_dir"])
        self.redis_url = settings.get("redis_url") or f"unix://{self.data_dir.resolve()}/redis.sock"
        self.url = f"http://127.0.0.1:{self.settings['port']}"
        self.http = httpx.Client(base_url=self.url, timeout=PATIENCE + 10, trust_env=False)
        self.process = None

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.__exit__()
            raise

    def __exit__(self, *_):
        self.stop()
        self.http.close()
        shutil.rmtree(self._folder)

    def start(self):
        """Returns once jobs are accepted; the worker may still be loading."""
        environment = {name: value for name, value in os.environ.items() if name[:5] != "PDSC_"}
        environment |= {f"PDSC_{name.upper()}": str(value) for name, value in self.settings.items()}
        with (self._folder / "log").open("ab") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _SERVE],
                env=environment,
                cwd=Path(__file__).parents[1],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )
        wait_until(self.is_ready)
        return self

    def stop(self, how=signal.SIGTERM):
        """Its exit status. The data stays, for `start` to go on from."""
        if self.process is None:
            return None
        self.process.send_signal(how)
        try:
            return self.process.wait(60)
        finally:
            self.process.kill()

    def is_ready(self):
        assert self.process.poll() is None, f"the stack has ended:\n{self.log()}"
        assert "pdsc api failed" not in self.log(), self.log()
        with suppress(httpx.TransportError):
            return self.http.get("/readyz").status_code == 200
        return False

    def log(self):
        return (self._folder / "log").read_text()

    def pids(self, part):
        """Of `serve`, `api`, `redis`, `worker`, or its children: `solves`, `sweeps`, `keeper`."""
        if part == "serve":
            return [self.process.pid]
        found = []
        for process in psutil.Process(self.process.pid).children(recursive=True):
            with suppress(psutil.Error):
                title = " ".join(process.cmdline()).strip()
                if part == "worker":
                    matches = title == "pdsc worker" and process.ppid() == self.process.pid
                else:
                    matches = title.startswith(_TITLES[part])
                if matches:
                    found.append(process.pid)
        return found

    def submit(self, document, path="/v1/solves", **request):
        """The new job's id."""
        response = self.http.post(path, json=document, **request)
        assert response.status_code == 202, response.text
        return response.json()["id"]

    def job(self, job_id):
        response = self.http.get(f"/v1/jobs/{job_id}")
        assert response.status_code == 200, response.text
        return response.json()

    def wait(self, job_id):
        """The ended job, with its result inside."""
        response = self.http.get(f"/v1/jobs/{job_id}", headers={"Prefer": f"wait={PATIENCE}"})
        assert "result" in response.json(), f"{response.text}\n{self.log()[-4000:]}"
        return response.json()

    def solve(self, document, path="/v1/solves"):
        """The plan, or a sweep's result."""
        job = self.wait(self.submit(document, path))
        assert job["status"] == "succeeded", f"{job['error']}\n{self.log()[-4000:]}"
        return job["result"]
