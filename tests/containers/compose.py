"""The project's own docker-compose.yml, run by testcontainers on the stand-in images.

`python -m tests.containers.compose` builds the images ahead of the tests.
"""

import functools
import os
import socket
import subprocess
import tempfile
import uuid
from contextlib import contextmanager
from pathlib import Path

import docker
from testcontainers.compose import DockerCompose

from tests.containers.stand_ins import ROOT, ensure_stand_ins
from tests.faults.deployment import SOLVE_SLOT_TITLE, Deployment

IMAGE = "pdsc-under-test:latest"
FILES = [str(ROOT / "docker-compose.yml"), str(Path(__file__).with_name("offline.yml"))]
LIST_PROCESSES = 'cd /proc; for p in [0-9]*; do echo $p $(tr "\\0" " " < $p/cmdline); done'


class EitherCompose(DockerCompose):
    """testcontainers knows only `docker compose`; Debian 12 has only `docker-compose`."""

    @functools.cached_property
    def compose_command_property(self):
        has_plugin = subprocess.run(["docker", "compose", "version"], capture_output=True)
        program = ["docker-compose"] if has_plugin.returncode else ["docker", "compose"]
        files = [f"--file={file}" for file in self.compose_file_name]
        return [*program, *files, f"--env-file={self.env_file[0]}"]


class ComposeStack(Deployment):
    """A project of its own, with `settings` as its .env file, scaled to two workers."""

    def __init__(self, folder, settings):
        # Compose would take these over the .env file.
        assert not [name for name in settings if name in os.environ], "unset PDSC_* variables"
        self._project = f"pdsc-test-{uuid.uuid4().hex[:8]}"
        with socket.create_server(("127.0.0.1", 0)) as listener:
            port = listener.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        bases = ensure_stand_ins()
        variables = settings | {
            "COMPOSE_PROJECT_NAME": self._project,
            "PYTHON_IMAGE": bases.python,
            "REDIS_IMAGE": bases.redis,
            "PDSC_IMAGE": IMAGE,
            "PDSC_PORT": port,
        }
        env_file = Path(folder) / ".env"
        env_file.write_text("".join(f"{name}={value}\n" for name, value in variables.items()))
        self._compose = EitherCompose(ROOT, FILES, env_file=str(env_file), wait=False)
        self._engine = docker.from_env()

    def __enter__(self):
        try:
            self._compose.start()
            self.compose("up", "--detach", "--scale", "worker=2")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *error):
        self._compose.stop()
        self._engine.close()

    def compose(self, *arguments, stdin=b""):
        command = [*self._compose.compose_command_property, *arguments]
        done = subprocess.run(command, cwd=ROOT, input=stdin, capture_output=True)
        output = done.stdout[-4000:] + done.stderr[-4000:]
        assert done.returncode == 0, output.decode(errors="replace")
        return done.stdout

    def container(self, part):
        service, _, number = part.partition("-")
        labels = {"project": self._project, "service": service, "container-number": number or 1}
        filters = {"label": [f"com.docker.compose.{key}={value}" for key, value in labels.items()]}
        (container,) = self._engine.containers.list(all=True, filters=filters)
        return container

    def run_in(self, part, *command):
        status, output = self.container(part).exec_run(list(command))
        assert status == 0, output.decode()
        return output.decode()

    def is_healthy(self, part):
        return self.container(part).attrs["State"]["Health"]["Status"] == "healthy"

    def start(self, *parts):
        for part in parts:
            self.container(part).start()

    def stop(self, part):
        container = self.container(part)
        container.stop()
        return container.wait()["StatusCode"]

    def kill(self, *parts):
        for container in [self.container(part) for part in parts]:
            container.kill()
            container.wait()

    def crash(self, *parts):
        # From inside: the engine takes `docker kill` as an order, and applies no restart policy.
        victims = {part: self._pids(part, "redis-server", "pdsc ") for part in parts}
        for part, pids in victims.items():
            self.container(part).exec_run(["sh", "-c", 'kill -KILL "$@"', "-", *pids])

    def kill_solve_slot(self, worker):
        (slot,) = self._pids(worker, SOLVE_SLOT_TITLE)
        self.run_in(worker, "sh", "-c", f"kill -KILL {slot}")

    @contextmanager
    def cut_off(self, part):
        network = self._engine.networks.get(f"{self._project}_default")
        network.disconnect(self.container(part))
        try:
            yield
        finally:
            network.connect(self.container(part), aliases=[part.partition("-")[0]])

    @contextmanager
    def frozen(self, part):
        self.container(part).pause()
        try:
            yield
        finally:
            self.container(part).unpause()

    def log(self, part):
        return self.container(part).logs().decode(errors="replace")

    def _pids(self, part, *titles):
        listing = self.container(part).exec_run(["sh", "-c", LIST_PROCESSES], stderr=False).output
        processes = (line.partition(" ") for line in listing.decode().splitlines())
        pids = [pid for pid, _, command in processes if any(title in command for title in titles)]
        return [pid for pid in pids if pid != "1"]


@functools.cache
def build_image():
    """Build deploy/Dockerfile as the compose file does, once in a run."""
    with tempfile.TemporaryDirectory() as folder:
        ComposeStack(folder, {}).compose("build", "--force-rm")


if __name__ == "__main__":
    build_image()
