"""Measures pdsc beside its peers or another commit, on the same cases and cores.

It prints Markdown: each case, then the rows as docs/performance.md shows them, then the limits that
a change should keep to. Exits 1 if a row fails or two sides' costs disagree, but not if a limit is
missed.
"""

import argparse
import os
import subprocess
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

import solver_core
from benchmarks import (
    beside_commit,
    beside_ourselves,
    beside_peers,
    burst,
    cold_start,
    latency,
    page,
    promises,
    simulator_speed,
    sweeps,
    with_resources,
)
from benchmarks.bench import Bench, SkipRowError, line, table
from benchmarks.workloads import WORKLOADS

Row = Callable[[Bench], None]

GROUPS: dict[str, list[Row]] = {
    "solver": [*beside_peers.ROWS, *beside_ourselves.ROWS, cold_start.cold],
    "resources": [beside_peers.j30, *with_resources.ROWS],
    "simulation": [*simulator_speed.ROWS],
    "reliable": [*promises.ROWS],
    "service": [*sweeps.ROWS, *latency.ROWS, *burst.ROWS],
}
ROWS = {row.__name__: row for group in GROUPS.values() for row in group}
QUICK = {"quick": True, "peer_seconds": 2, "search_seconds": 2, "repeat_seconds": 0.1}


def main(arguments: list[str] | None = None) -> int:
    """Runs the rows that the command line names, and gives the exit status."""
    options = _read_arguments(arguments)
    settings = QUICK if options.quick else {}
    caps = {"peer_seconds": options.peer_seconds, "search_seconds": options.search_seconds}
    settings = settings | {name: seconds for name, seconds in caps.items() if seconds}
    bench = Bench(options.data, options.threads, options.only, **settings)
    print(machine := page.machine_line(bench.threads))
    if options.against:
        bench.peer_seconds = options.peer_seconds  # not that of `--quick`
        _run_beside_commit(bench, options.rows, options.against, options.checkout)
    else:
        solver_core.warm_up()
        _run(bench, options.rows, lambda: ROWS[bench.row](bench))
    _show_results(bench)
    if options.write and not bench.disagreements:
        text = page.with_machine(page.PAGE.read_text(), machine)
        page.PAGE.write_text(page.with_figures(text, bench.summaries))
    return 1 if bench.disagreements or bench.failures else 0


def _run(bench: Bench, rows: list[str], measure: Callable[[], None]) -> None:
    for bench.row in rows:
        print(f"\n## {bench.row}\n\n{ROWS[bench.row].__doc__}")
        began = time.perf_counter()
        try:
            measure()
            print(f"\nThe row took {time.perf_counter() - began:.0f} s.")
        except SkipRowError as reason:
            print(f"\nSkipped: it {reason}.")
        except Exception as error:  # the other rows' minutes are not to be lost
            traceback.print_exc()
            bench.failures.append(f"The row `{bench.row}` failed: {error!r}")


def _run_beside_commit(bench: Bench, rows: list[str], commit: str, checkout: Path) -> None:
    if "cold" in rows:
        _run(bench, ["cold"], lambda: cold_start.compare(bench, checkout, commit))
    if not WORKLOADS.keys() & rows:
        return
    with ExitStack() as stack:
        sides = [
            stack.enter_context(beside_commit.side_in(f)) for f in (beside_commit.ROOT, checkout)
        ]
        _run(
            bench,
            [row for row in rows if row in WORKLOADS],
            lambda: beside_commit.compare(bench, WORKLOADS[bench.row](bench), *sides, commit),
        )


def _show_results(bench: Bench) -> None:
    if bench.summaries:
        print("\n## Figures")
        table("Row", "Work", "Beside", "Result")
    for summary in bench.summaries:
        print(page.page_row(summary))
    if bench.verdicts:
        print("\n## Limits")
        table("Row", "Limit", "Measured", "Verdict")
    for verdict in bench.verdicts:
        line(*verdict)
    for disagreement in bench.disagreements:
        print(f"\n**Costs disagree** on {disagreement}")
    for failure in bench.failures:
        print(f"\n{failure}")


def _read_arguments(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.run", description=__doc__)
    groups = {name: [row.__name__ for row in rows] for name, rows in GROUPS.items()}
    choices = "; ".join(f"{name} ({', '.join(rows)})" for name, rows in groups.items())
    parser.add_argument("rows", nargs="*", help=f"groups or rows, by default all: {choices}")
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("PDSC_TEST_DATA"),
        help="the folder that holds cases/; by default PDSC_TEST_DATA",
    )
    parser.add_argument("--only", default="", help="a regular expression for the cases' names")
    parser.add_argument("--threads", type=int, default=2, help="for us and each peer; default 2")
    parser.add_argument("--peer-seconds", type=float, help="another cap for a peer or a commit")
    parser.add_argument("--search-seconds", type=float, help="our cap on cases with resources")
    parser.add_argument("--quick", action="store_true", help="short caps and few repeats")
    either = parser.add_mutually_exclusive_group()
    either.add_argument(
        "--against", metavar="COMMIT", help="run beside that commit, or a checkout's folder"
    )
    either.add_argument("--write", action="store_true", help="update docs/performance.md")
    options = parser.parse_args(arguments)
    rows = [row for name in options.rows or groups for row in groups.get(name, [name])]
    options.rows = list(dict.fromkeys(rows))
    if unknown := [row for row in options.rows if row not in ROWS]:
        parser.error(f"no row is called {unknown[0]}; choose from {choices}")
    if options.against:
        if not {*WORKLOADS, "cold"}.intersection(options.rows):
            parser.error(f"--against runs only the rows {', '.join(WORKLOADS)} and cold")
        try:
            folder = Path(options.against).resolve()
            is_checkout = (folder / "solver_core").is_dir()
            options.checkout = folder if is_checkout else beside_commit.check_out(options.against)
        except subprocess.CalledProcessError:
            parser.error(f"git has no commit {options.against} of pdsc here")
    return options


if __name__ == "__main__":
    sys.exit(main())
