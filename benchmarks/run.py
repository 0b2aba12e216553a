"""Times the solver beside its peers, on the same cases and cores, and prints Markdown.

A peer that reaches its cap counts with that time, so the ratio is then a lower bound. Exits 1 if
any two costs disagree. A missed target is reported and does not fail the run.
"""

import argparse
import os
import platform
import sys
from importlib.metadata import version
from pathlib import Path

import solver_core
from benchmarks.bench import Bench, SkipRowError, line, table
from benchmarks.beside_ourselves import baseline, cranes, j60, memory, scaling
from benchmarks.beside_peers import composed, disturbed, generated, j30, trees, willems

BESIDE_PEERS = (willems, composed, disturbed, generated, trees, j30)
ROWS = {row.__name__: row for row in (*BESIDE_PEERS, j60, cranes, scaling, memory, baseline)}


def main(arguments: list[str] | None = None) -> int:
    rows, bench = _read_arguments(arguments)
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numba", "highspy", "ortools"))
    print(f"Python {platform.python_version()}, {libraries}; {bench.threads} threads.")
    solver_core.warm_up()
    for bench.row in rows:
        print(f"\n## {bench.row}\n\n{ROWS[bench.row].__doc__}")
        try:
            ROWS[bench.row](bench)
        except SkipRowError as reason:
            print(f"\nSkipped: it {reason}.")
    if bench.verdicts:
        print("\n## Targets")
        table("Row", "Target", "Measured", "Verdict")
    for verdict in bench.verdicts:
        line(*verdict)
    for disagreement in bench.disagreements:
        print(f"\n**Costs disagree** on {disagreement}")
    return 1 if bench.disagreements else 0


def _read_arguments(arguments: list[str] | None) -> tuple[list[str], Bench]:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.run", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; by default all")
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("PDSC_TEST_DATA"),
        help="the folder that holds cases/; by default PDSC_TEST_DATA",
    )
    parser.add_argument("--only", default="", help="a regular expression for the cases' names")
    parser.add_argument("--threads", type=int, default=2, help="for us and each peer; default 2")
    parser.add_argument("--peer-seconds", type=float, help="another cap for HiGHS and PyJobShop")
    options = parser.parse_args(arguments)
    if unknown := [row for row in options.rows if row not in ROWS]:
        parser.error(f"no row is called {unknown[0]}; choose from {', '.join(ROWS)}")
    bench = Bench(options.data, options.threads, options.only, options.peer_seconds)
    return options.rows or list(ROWS), bench


if __name__ == "__main__":
    sys.exit(main())
