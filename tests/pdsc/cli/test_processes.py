"""What only a real process shows: imports, signals, terminals and children."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import psutil
import pytest

from tests.faults.workloads import hard_solve
from tests.pdsc.samples import endless, paper

PDSC = [sys.executable, "-m", "pdsc"]


def interrupt_once_it_shows(pattern, arguments, document, folder):
    """Runs on a terminal, presses Ctrl-C at the pattern, and gives the status and the output."""
    (folder / "input.json").write_text(json.dumps(document))
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [*PDSC, *arguments, "input.json", "-o", "output.json"],
        cwd=folder,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120"},
        stdout=subprocess.DEVNULL,
        stderr=terminal,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown, pressed = b"", False
        while text := read_screen(screen):
            shown += text
            if not pressed and re.search(pattern, shown):
                os.killpg(process.pid, signal.SIGINT)
                pressed = True
    os.close(screen)
    assert pressed, shown
    assert b"Traceback" not in shown
    return process.returncode, json.loads((folder / "output.json").read_text())


def read_screen(screen):
    try:
        return os.read(screen, 4096)
    except OSError:  # how Linux says that every writer has gone
        return b""


def test_help_loads_no_solver_no_server_and_no_reader():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", *PDSC[1:], "--help"], capture_output=True, text=True
    )

    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "solve" in run.stdout
    assert "typer" in imported
    assert not imported & {f"services.{part}" for part in ("api", "jobs", "worker")}
    assert not imported & {"solver_core", "numba", "numpy", "celery", "fastapi", "redis"}
    assert not imported & {"jinja2", "matplotlib", "python_calamine", "xlsxwriter"}


@pytest.mark.slow
def test_ctrl_c_keeps_a_sweeps_finished_rows(where, tmp_path):
    status, result = interrupt_once_it_shows(
        rb"[1-9]\d* of 100,000 points", ["sweep", *where], endless(), tmp_path
    )

    assert status == 1
    assert 0 < len(result["rows"]) < result["points"]


@pytest.mark.slow
def test_ctrl_c_keeps_the_best_plan(where, tmp_path):
    instance = hard_solve(time_limit=600).request["json"]

    status, plan = interrupt_once_it_shows(rb"best \d", ["solve", *where], instance, tmp_path)

    assert (status, plan["status"]) == (1, "feasible")
    assert plan["lower_bound"] < plan["cost"]["total"]


@pytest.mark.slow
def test_only_the_first_run_says_that_it_is_compiling(tmp_path):
    first, second = (
        subprocess.run(
            [*PDSC, "solve", "-"],
            input=json.dumps(paper()),
            env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
            capture_output=True,
            text=True,
            check=True,
        ).stderr
        for _ in range(2)
    )

    assert (first.count("Compiling"), second) == (1, "")


@pytest.mark.slow
def test_the_demo_prints_a_saving_and_leaves_nothing_behind(tmp_path):
    settings = {"TMPDIR": str(tmp_path), "PDSC_API_KEYS": "someone:else"}

    run = subprocess.run([*PDSC, "demo"], env=os.environ | settings, capture_output=True, text=True)

    assert run.returncode == 0, run.stderr
    assert re.search(r"(?s)% of projects finish on time.*\nIt saves [\d,.]+ EUR", run.stdout)
    assert re.search(r"This plan +9[56][\d.]*%.*\n *The paper's optimal plan +\d[.%]", run.stdout)
    assert not list(tmp_path.iterdir())
    survivors = psutil.process_iter(["environ"])
    assert not [p for p in survivors if (p.info["environ"] or {}).get("TMPDIR") == str(tmp_path)]


@pytest.mark.parametrize(
    ("command", "settings", "advice"),
    [
        ("serve", {"PDSC_WORKERS": "many"}, "PDSC_WORKERS"),
        ("worker", {"PDSC_REDIS_URL": ""}, "Set PDSC_REDIS_URL"),
    ],
)
def test_a_wrong_setting_is_named(cli, command, settings, advice):
    run = cli(command, env=settings)

    assert run.exit_code == 2
    assert advice in run.stderr
