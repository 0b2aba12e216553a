"""The package as users get it. These tests install from a package index."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def lend_compiled_kernels(environment):
    """Saves minutes of compiling. Numba takes a kernel only if its source is the same."""
    (installed,) = environment.glob("lib/*/site-packages/solver_core")
    for kernel in (ROOT / "solver_core").rglob("*.nb[ic]"):
        copy = installed / kernel.relative_to(ROOT / "solver_core")
        if copy.parent.is_dir():
            shutil.copy(kernel, copy)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_solves_and_serves_outside_the_checkout(source, tmp_path):
    def run(*command):
        environment = {name: text for name, text in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    if source == "git" and not (ROOT / ".git").exists():
        pytest.skip("not a git checkout")
    run(sys.executable, "-m", "venv", "env")
    package = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        run("env/bin/pip", "wheel", "--no-deps", ROOT)
        (package,) = tmp_path.glob("pdsc-*.whl")
    run("env/bin/pip", "install", "--constraint", ROOT / "constraints.txt", package)
    lend_compiled_kernels(tmp_path / "env")

    run("env/bin/pdsc", "examples", "paper-case-1", "-o", "paper.json")
    solved = run("env/bin/pdsc", "solve", "paper.json", "-o", "report.html")
    served = run("env/bin/pdsc", "demo")  # starts `pdsc serve` and posts to it

    assert "costs 145.00 a week: proved optimal" in solved
    assert "<svg" in (tmp_path / "report.html").read_text()
    assert "The target of 95% is met." in served
