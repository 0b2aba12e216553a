import subprocess
import sys

import numba
import psutil
import pytest

from solver_core.warming import parts, second_core
from solver_core.warming.second_core import helped_with


def compile_something():
    assert numba.njit(lambda: 7)() == 7


def helpers():
    children = psutil.Process().children()
    return [child for child in children if child.is_running() and "sweeping" in child.cmdline()]


def test_one_helper_starts_only_if_something_is_compiled_and_never_outlives_the_warm_up():
    with helped_with([parts.sweeping]):
        assert helpers() == []
        compile_something()
        compile_something()
        (helper,) = helpers()
    assert not helper.is_running()


def test_a_helper_that_cannot_start_is_done_without(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    with helped_with([parts.sweeping]):
        compile_something()
        assert helpers() == []


@pytest.mark.slow
def test_the_helpers_program_runs_a_part():
    command = [sys.executable, "-c", second_core._PROGRAM, "presolving"]
    assert subprocess.run(command).returncode == 0
