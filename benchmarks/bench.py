"""What every row of the benchmark shares: its cases, our timed solve, and the report."""

import json
import math
import re
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import pdsc
from benchmarks.generators import Document
from benchmarks.outcome import Outcome

TIME_LIMIT = 60
SHORT_SECONDS = 2
REPEAT_FOR_SECONDS = 0.5
MOST_REPEATS = 30


class SkipRowError(Exception):
    """A row cannot run here; the message says what it needs."""


@dataclass
class Bench:
    data: Path | None
    threads: int
    only: str = ""
    peer_seconds: float | None = None
    verdicts: list[tuple[str, str, str, str]] = field(default_factory=list)
    disagreements: list[str] = field(default_factory=list)
    row: str = ""

    def cases(self, *folders: str, pattern: str = "") -> list[Document]:
        """The cases of these folders, each named after its file."""
        if self.data is None or not (self.data / "cases" / folders[0]).is_dir():
            raise SkipRowError(f"needs cases/{folders[0]} under --data or PDSC_TEST_DATA")
        return self.chosen(
            json.loads(path.read_bytes()) | {"name": path.stem}
            for folder in folders
            for path in sorted((self.data / "cases" / folder).glob("*.json"))
            if path.stem != "expected" and re.search(pattern, path.stem)
        )

    def chosen(self, documents: Iterable[Document]) -> list[Document]:
        chosen = [document for document in documents if re.search(self.only, document["name"])]
        if not chosen:
            raise SkipRowError("has no case that matches --only")
        return chosen

    def solve(self, document: Document, *, gap: float, baseline: bool = False) -> Outcome:
        """The whole warm `pdsc.solve` call, from dict to Plan."""
        options = {"gap": gap, "time_limit": TIME_LIMIT, "baseline": baseline}
        return steady(self._solve_once, document | {"options": options})

    def _solve_once(self, document: Document) -> Outcome:
        plans = []

        def note(progress) -> None:
            if progress.best_total is not None:
                plans.append((time.perf_counter() - started, progress.best_total))

        started = time.perf_counter()
        plan = pdsc.solve(document, on_progress=note, threads=self.threads)
        seconds = time.perf_counter() - started
        if plan.cost is None:
            return Outcome(seconds)
        return Outcome(seconds, plan.cost.total, plan.lower_bound, plan.status == "optimal", plans)

    def cross_check(self, name: str, ours: Outcome, theirs: Outcome) -> None:
        if not ours.agrees_with(theirs):
            self.disagreements.append(
                f"{name}: ours is {ours.bound} to {ours.total}, "
                f"the other {theirs.bound} to {theirs.total}"
            )

    def judge(self, target: str, measured: str, met: bool) -> None:
        self.verdicts.append((self.row, target, measured, "met" if met else "**missed**"))


def steady(solve: Callable[..., Outcome], document: Document, **settings: float) -> Outcome:
    """One long solve, or the median of short ones after a first that warms up. For both sides."""
    first = solve(document, **settings)
    if first.seconds >= SHORT_SECONDS:
        return first
    runs: list[Outcome] = []
    while sum(run.seconds for run in runs) < REPEAT_FOR_SECONDS and len(runs) < MOST_REPEATS:
        runs.append(solve(document, **settings))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def in_turns(*solves: Callable[[], Outcome], turns: int = 7) -> list[Outcome]:
    """Each one's quickest turn. A shared machine changes speed by more than close ratios differ."""
    rounds = [[solve() for solve in solves] for _ in range(turns)]
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def table(*headers: str) -> None:
    print()
    line(*headers)
    line(*["---"] * len(headers))


def line(*cells: object) -> None:
    print("|", " | ".join(_cells(cells)), "|", flush=True)


def figure(value: float) -> str:
    if math.isinf(value):
        return "–"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def proof(outcome: Outcome) -> str:
    return "proved" if outcome.proved else f"gap {figure(100 * outcome.gap)}%"


def _cells(cells: Iterable[object]) -> Iterator[str]:
    for cell in cells:
        yield figure(cell) if isinstance(cell, float) else str(cell)
