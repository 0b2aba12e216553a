"""The solver's rows beside another commit of pdsc, each side in a process of its own."""

import io
import os
import pickle
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import fmean, geometric_mean

from benchmarks.bench import Bench, figure, in_turns, line, proof, table
from benchmarks.generators import Document
from benchmarks.outcome import Outcome
from benchmarks.workloads import Workload

ROOT = Path(__file__).parents[1]
PACKAGES = ("api_schemas", "pdsc", "services", "solver_core")
MOST_SLOWER = 1.1


class Side:
    """A process that solves with the packages in one folder."""

    def __init__(self, process: subprocess.Popen):
        self._process = process

    def solve(self, document: Document, options: Document, threads: int) -> Outcome:
        """One timed solve."""
        pickle.dump((document, options, threads), self._process.stdin)
        self._process.stdin.flush()
        return pickle.load(self._process.stdout)


def check_out(commit: str, into: Path = ROOT / "build" / "commits") -> Path:
    """A folder with that commit's packages. It is kept, and their compiled kernels with it."""

    def git(*arguments: str) -> bytes:
        return subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, check=True).stdout

    folder = into / git("rev-parse", "--verify", f"{commit}^{{commit}}").decode().strip()
    if not folder.exists():
        with tarfile.open(fileobj=io.BytesIO(git("archive", folder.name, *PACKAGES))) as archive:
            archive.extractall(folder.with_suffix(".part"), filter="data")
        folder.with_suffix(".part").rename(folder)
    return folder


@contextmanager
def side_in(folder: Path) -> Iterator[Side]:
    """A `Side` that has loaded its kernels."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)])}
    command = [sys.executable, "-P", "-m", "benchmarks.timing"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment) as process:
        loaded = Path(pickle.load(process.stdout))
        if loaded.parents[1] != folder:
            raise RuntimeError(f"The solver in {folder} was asked for, but {loaded} was loaded.")
        yield Side(process)


def compare(bench: Bench, workload: Workload, ours: Side, theirs: Side, commit: str) -> None:
    """Times are compared where both sides prove a case, and totals where either does not."""
    options = {"gap": workload.gap, "baseline": workload.baseline, "time_limit": workload.seconds}
    their_seconds = bench.peer_seconds or workload.seconds
    proved, unproved = [], []
    table("Case", "Ours, s", "Proof", f"{commit}, s", "Proof", "Time ratio", "Cost ratio")
    for case in workload.cases:
        sides = (ours, options), (theirs, options | {"time_limit": their_seconds})
        solves = (partial(side.solve, case, own, bench.threads) for side, own in sides)
        now, then = in_turns(*solves, turns=25, seconds=4 * bench.repeat_seconds)
        bench.cross_check(case["name"], now, then)
        cost = now.total / then.total if then.total else 1.0
        cells = now.seconds, proof(now), then.seconds, proof(then), now.seconds / then.seconds
        line(case["name"], *cells, f"{cost:.4f}")
        if now.proved and then.proved:
            proved.append((now.seconds, then.seconds))
        else:
            unproved.append((cost, now.gap, then.gap))
    results = []
    if proved:
        ratio = sum(now for now, _ in proved) / sum(then for _, then in proved)
        mean = geometric_mean(now / then for now, then in proved)
        results.append(f"{ratio:.2f} times the time in total, {mean:.2f} by geometric mean")
        bench.judge(f"at most {MOST_SLOWER} times the time", figure(ratio), ratio <= MOST_SLOWER)
    if unproved:
        cost, gap, their_gap = map(fmean, zip(*unproved, strict=True))
        results.append(
            f"{cost:.3f} times the cost on the {len(unproved)} that a side left unproved, "
            f"with a mean gap of {gap:.1%} in {workload.seconds:g} s against {their_gap:.1%} in "
            f"{their_seconds:g} s"
        )
    bench.summarise(f"{len(workload.cases)} cases", commit, "; ".join(results))
