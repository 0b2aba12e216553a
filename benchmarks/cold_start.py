"""The first solve on a machine, which waits for the compiler."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.bench import Bench, figure
from benchmarks.beside_commit import ROOT

EXAMPLE = "pdsc/examples/prefab-house.json"
WORK = "The first `pdsc solve` of the prefabricated house"


def cold(bench: Bench) -> None:
    """`pdsc solve` of an example, with nothing compiled yet."""
    bench.summarise(WORK, "", f"{figure(_seconds(ROOT, bench.threads))} s")


def compare(bench: Bench, checkout: Path, commit: str) -> None:
    """The same beside another commit."""
    ours, theirs = (_seconds(folder, bench.threads) for folder in (ROOT, checkout))
    result = f"{ours / theirs:.2f} times the time ({figure(ours)} s and {figure(theirs)} s)"
    bench.summarise(WORK, commit, result)


def _seconds(folder: Path, threads: int) -> float:
    program = [sys.executable, "-c", "from pdsc.cli import main; main()"]
    with TemporaryDirectory() as cache:
        began = time.perf_counter()
        subprocess.run(
            [*program, "solve", EXAMPLE, "--threads", str(threads)],
            cwd=folder,
            env=os.environ | {"NUMBA_CACHE_DIR": cache},
            capture_output=True,
            check=True,
        )
        return time.perf_counter() - began
