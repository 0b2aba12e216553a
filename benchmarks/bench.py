"""What every row of the benchmark shares: its cases, our timed solve, and the report."""

import json
import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from benchmarks.generators import Document
from benchmarks.outcome import Estimate, Outcome
from benchmarks.timing import timed_solve

MOST_REPEATS = 30

Timed = TypeVar("Timed", Outcome, Estimate)


class SkipRowError(Exception):
    """A row cannot run here; the message says what it needs."""


class Summary(NamedTuple):
    """A line of the performance page."""

    row: str
    work: str
    beside: str
    result: str


@dataclass
class Bench:
    """A run's settings, and what its rows have found."""

    data: Path | None
    threads: int
    only: str = ""
    peer_seconds: float | None = None
    search_seconds: float = 10  # for cases that may not be proved
    repeat_seconds: float = 0.5
    quick: bool = False  # fewer cases and shorter runs, where a row has many
    summaries: list[Summary] = field(default_factory=list)
    verdicts: list[tuple[str, str, str, str]] = field(default_factory=list)
    disagreements: list[str] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    row: str = ""

    def has_cases(self, folder: str) -> bool:
        """Whether the data has that folder."""
        return self.data is not None and (self.data / "cases" / folder).is_dir()

    def cases(self, *folders: str, pattern: str = "") -> list[Document]:
        """The cases of these folders, each named after its file."""
        if not self.has_cases(folders[0]):
            raise SkipRowError(f"needs cases/{folders[0]} under --data or PDSC_TEST_DATA")
        return self.chosen(
            json.loads(path.read_bytes()) | {"name": path.stem}
            for folder in folders
            for path in sorted((self.data / "cases" / folder).glob("*.json"))
            if path.stem != "expected" and re.search(pattern, path.stem)
        )

    def recorded(self, folder: str) -> Document:
        """What others found for a folder's cases, by name, if it has an `expected.json`."""
        path = self.data / "cases" / folder / "expected.json"
        return json.loads(path.read_bytes()) if path.exists() else {}

    def chosen(self, documents: Iterable[Document]) -> list[Document]:
        """Those that `--only` lets through."""
        chosen = [document for document in documents if re.search(self.only, document["name"])]
        if not chosen:
            raise SkipRowError("has no case that matches --only")
        return chosen

    def solve(
        self, document: Document, *, gap: float, baseline: bool = False, seconds: float = 60
    ) -> Outcome:
        """Our steady time."""
        options = {"gap": gap, "time_limit": seconds, "baseline": baseline}
        return self.steady(partial(timed_solve, document, options, self.threads))

    def steady(self, solve: Callable[[], Outcome]) -> Outcome:
        """One long solve, or the median of short ones after a first that warms up."""
        first = solve()
        if first.seconds >= 4 * self.repeat_seconds:
            return first
        runs: list[Outcome] = []
        while sum(run.seconds for run in runs) < self.repeat_seconds and len(runs) < MOST_REPEATS:
            runs.append(solve())
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def cross_check(self, name: str, ours: Timed, theirs: Timed) -> None:
        """Fails the run if the two sides cannot both be right."""
        if not ours.agrees_with(theirs):
            self.disagreements.append(f"{name}: ours is {ours}, the other {theirs}")

    def summarise(self, work: str, beside: str, result: str) -> None:
        """Notes a line for the performance page."""
        self.summaries.append(Summary(self.row, work, beside, result))

    def judge(self, limit: str, measured: str, met: bool) -> None:
        """Notes whether the row keeps to a limit."""
        self.verdicts.append((self.row, limit, measured, "met" if met else "**missed**"))


@contextmanager
def needing_extra() -> Iterator[None]:
    """Skips the row if a peer cannot be imported."""
    try:
        yield
    except ModuleNotFoundError as error:
        raise SkipRowError(f"needs {error.name}, from the `bench` extra") from None


def in_turns(
    *solves: Callable[[], Timed], turns: int = 7, seconds: float = math.inf
) -> list[Timed]:
    """Each one's quickest turn. A shared machine changes speed by more than close ratios differ.

    No round begins once they have taken so many `seconds` together.
    """
    rounds: list[list[Timed]] = []
    while len(rounds) < turns and sum(run.seconds for runs in rounds for run in runs) < seconds:
        rounds.append([solve() for solve in solves])
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def table(*headers: str) -> None:
    """Prints the head of a Markdown table."""
    print()
    line(*headers)
    line(*["---"] * len(headers))


def line(*cells: object) -> None:
    """Prints a row of it."""
    print(table_row(*cells), flush=True)


def table_row(*cells: object) -> str:
    """A row of a Markdown table."""
    texts = (figure(cell) if isinstance(cell, float) else str(cell) for cell in cells)
    return f"| {' | '.join(texts)} |"


def figure(value: float) -> str:
    """Three digits, or all those before the point."""
    if math.isinf(value):
        return "–"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def proof(outcome: Outcome) -> str:
    """Proved, or the gap that is left."""
    return "proved" if outcome.proved else f"gap {figure(100 * outcome.gap)}%"
