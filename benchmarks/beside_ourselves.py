"""The rows that need no other tool: growth, memory, and the price of the baseline."""

import multiprocessing
import re
import resource
import tracemalloc
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path

import pdsc
from benchmarks.bench import Bench, SkipRowError, figure, in_turns, line, proof, table
from benchmarks.generators import Document, assembly_tree, composed_network, with_cranes

MIB = 2**20


def scaling(bench: Bench) -> None:
    """Trees with ten times the nodes, and with ten times the horizon."""
    steps = {"1,000 nodes": (1000, 10), "10,000 nodes": (10_000, 10), "horizon × 10": (1000, 100)}
    cases = [assembly_tree(size, seed=1, stretch=stretch) for size, stretch in steps.values()]
    outcomes = in_turns(*(partial(bench.solve, case, gap=1e-6) for case in cases))
    measured = {}
    table("Tree", "Seconds", "Peak allocation, MiB")
    for name, case, outcome in zip(steps, cases, outcomes, strict=True):
        measured[name] = outcome.seconds, _peak_allocation(case, bench.threads)
        line(name, *measured[name])
    base_seconds, base_memory = measured.pop("1,000 nodes")
    for name, (seconds, memory) in measured.items():
        for what, ratio, most in [
            ("time", seconds / base_seconds, 14),
            ("memory", memory / base_memory, 12),
        ]:
            target = f"{name}: at most {most} times the {what}"
            bench.judge(target, f"{figure(ratio)} times", ratio <= most)


def memory(bench: Bench) -> None:
    """Peak resident memory of a fresh process that solves one of the largest cases."""
    cases = bench.cases("willems", "composed", pattern="^chain-38$|activities-1000$")
    table("Branch", "Peak, MiB")
    for case in cases:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            peak = fresh.submit(_peak_resident, case, bench.threads).result()
        line(case["name"], peak)
        bench.judge(f"{case['name']}: under 1 GiB", f"{figure(peak)} MiB", peak < 1024)


def baseline(bench: Bench) -> None:
    """The same solve with the sequential baseline off and on."""
    cases = [composed_network(materials=150, activities=120, seed=1)]
    with suppress(SkipRowError):  # the generated case is enough to run on
        pattern = "^chain-(20|38)$|chain-(04|12|17|30)-"
        cases += bench.cases("willems", "composed", "composed-types", pattern=pattern)
    times = []
    table("Branch", "Off, s", "On, s", "Ratio")
    for case in bench.chosen(cases):
        solve = partial(bench.solve, case, gap=1e-4)
        off, on = in_turns(solve, partial(solve, baseline=True))
        bench.cross_check(case["name"], on, off)
        line(case["name"], off.seconds, on.seconds, on.seconds / off.seconds)
        times.append((off.seconds, on.seconds))
    worst = max(on / off for off, on in times)
    overall = sum(on for _, on in times) / sum(off for off, _ in times)
    measured = f"{figure(overall)} times in total, {figure(worst)} at worst"
    bench.judge("at most twice the time", measured, worst <= 2)


def j60(bench: Bench) -> None:
    """PSPLIB projects of 60 activities, with the gap left after 60 s."""
    _show_gaps(bench, bench.cases("psplib", pattern="^j60"), gap=1e-6)


def cranes(bench: Bench) -> None:
    """Generated networks in which most activities queue for two cranes, with the gap after 60 s."""
    cases = bench.chosen(
        with_cranes(composed_network(materials=40, activities=size, seed=size), seed=size)
        for size in (15, 30, 120)
    )
    _show_gaps(bench, cases, gap=1e-4)


def _show_gaps(bench: Bench, cases: list[Document], *, gap: float) -> None:
    table("Branch", "Total", "Seconds", "Proof")
    for case in cases:
        ours = bench.solve(case, gap=gap)
        line(case["name"], ours.total, ours.seconds, proof(ours))


def _peak_allocation(case: Document, threads: int) -> float:
    """Python's, NumPy's and Numba's own, without the libraries that would hide any growth."""
    tracemalloc.start()
    try:
        pdsc.solve(case | {"options": {"baseline": False}}, threads=threads)
        return tracemalloc.get_traced_memory()[1] / MIB
    finally:
        tracemalloc.stop()


def _peak_resident(case: Document, threads: int) -> float:
    pdsc.solve(case | {"options": {"baseline": False}}, threads=threads)
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would start from the parent's peak
        return int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MIB
