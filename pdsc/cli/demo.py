"""`pdsc demo`: the whole path once, on a service that is thrown away afterwards."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from pdsc.cli import remote_run, terminal
from pdsc.cli.exits import reported
from pdsc.cli.local_run import load_solver
from pdsc.cli.plan_view import show_plan
from pdsc.cli.progress import activity
from pdsc.errors import ServiceError, problem_of
from services.report import wording

_EXAMPLE = "house-promise"
_SECONDS_TO_START = 180
_SECONDS_TO_STOP = 30


def demo() -> None:
    """Start a service, plan an example on it, print the plan beside the paper's, and stop."""
    from pdsc.examples import load_examples

    with reported():
        load_solver()
        with temporary_service() as url, remote_run.connect(url, None, 30) as client:
            example = load_examples()[_EXAMPLE]
            terminal.say(f"Posting the example `{_EXAMPLE}` to {url}/v1/solves.")
            with activity("Planning") as meter:
                plan = client.solve(example, on_progress=meter.watch)
                papers = client.solve(example | {"options": {"method": "joint"}})
        terminal.say()
        show_plan(plan, Instance.model_validate(example))
        _show_beside(plan, papers)


def _show_beside(plan: Plan, papers: Plan) -> None:
    units = wording.Units(plan.currency, plan.time_unit, by_year=False)
    simulations = {
        "This plan": plan.simulation,
        "The paper's optimal plan": papers.simulation,
        "Today's stock": plan.current.simulation if plan.current else None,
    }
    rows = [
        (
            name,
            f"{wording.share(kind.on_time)} {wording.share_margin(kind.on_time_error)}",
            f"{units.figure(run.cost.total)} {units.margin(run.cost.error)}",
        )
        for name, run in simulations.items()
        if run is not None
        for kind in run.project_types
    ]
    headings = ("Plan", "On time", f"Simulated cost, {units.of_costs}")
    terminal.show_table("Beside the paper's method", headings, rows)


@contextmanager
def temporary_service() -> Iterator[str]:
    """The URL of a `pdsc serve` on a free port, which none of the user's settings or data reach."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    flags = ["--port", str(port), "--workers", "1"]
    with (
        tempfile.TemporaryDirectory(prefix="pdsc-") as folder,
        Path(folder, "serve.log").open("wb") as log,
        subprocess.Popen(
            [sys.executable, "-P", "-m", "pdsc", "serve", *flags, "--data-dir", f"{folder}/data"],
            env={name: text for name, text in os.environ.items() if not name.startswith("PDSC_")},
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        ) as server,
    ):
        # In a session of its own, it hears of no signal unless this process lives to tell it.
        endings = (signal.SIGTERM, signal.SIGHUP)
        before = {kind: signal.signal(kind, signal.default_int_handler) for kind in endings}
        try:
            with activity("Starting the API, a worker and Redis"):
                _await_ready(server, url, Path(log.name))
            yield url
        finally:
            server.terminate()
            try:
                server.wait(_SECONDS_TO_STOP)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                os.killpg(server.pid, signal.SIGKILL)
            for kind, handler in before.items():
                signal.signal(kind, handler)


def _await_ready(server: subprocess.Popen[bytes], url: str, log: Path) -> None:
    deadline = time.monotonic() + _SECONDS_TO_START
    with httpx.Client(trust_env=False) as http:
        while server.poll() is None and time.monotonic() < deadline:
            with suppress(httpx.TransportError):
                if http.get(f"{url}/readyz").is_success:
                    return
            time.sleep(0.1)
    for line in log.read_text(errors="replace").splitlines()[-20:]:
        terminal.note(line, "dim")
    raise ServiceError(problem_of("unreachable", 503, "The service did not start."))
