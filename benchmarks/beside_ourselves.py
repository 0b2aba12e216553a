"""The rows that need no other tool: growth, memory, and the price of the baseline."""

from functools import partial

from benchmarks import workloads
from benchmarks.bench import Bench, figure, in_turns, line, table
from benchmarks.memory import in_fresh_process, peak_allocation
from benchmarks.timing import timed_solve

NO_BASELINE = {"baseline": False}


def scaling(bench: Bench) -> None:
    """Trees with ten times the materials, and with ten times the horizon."""
    workload = workloads.scaling(bench)
    names = ["A tree of 1,000 materials", "Ten times the materials", "Ten times the horizon"]
    outcomes = in_turns(*(partial(bench.solve, case, gap=workload.gap) for case in workload.cases))
    measured = {}
    table("Tree", "Seconds", "Peak allocation, MiB")
    for name, case, outcome in zip(names, workload.cases, outcomes, strict=True):
        peak = peak_allocation(partial(timed_solve, case, NO_BASELINE, bench.threads))
        measured[name] = outcome.seconds, peak
        line(name, *measured[name])
    base_seconds, base_peak = measured.pop(names[0])
    for name, (seconds, peak) in measured.items():
        slower, larger = seconds / base_seconds, peak / base_peak
        result = f"{figure(slower)} times the time, {figure(larger)} times the memory"
        bench.summarise(name, names[0], result)
        bench.judge(f"{name}: at most 14 and 12 times", result, slower <= 14 and larger <= 12)


def memory(bench: Bench) -> None:
    """Peak resident memory of a fresh process that solves one of the largest cases."""
    cases = bench.cases("willems", "composed", pattern="^chain-38$|activities-1000$")
    table("Case", "Peak, MiB")
    for case in cases:
        _, peak = in_fresh_process(partial(timed_solve, case, NO_BASELINE, bench.threads))
        line(case["name"], peak)
        parts = [f"{len(case[key]):,} {key}" for key in ("materials", "activities") if key in case]
        bench.summarise(" and ".join(parts), "", f"{figure(peak)} MiB for the whole process")
        bench.judge(f"{case['name']}: under 1 GiB", f"{figure(peak)} MiB", peak < 1024)


def baseline(bench: Bench) -> None:
    """The same solve with the sequential baseline off and on."""
    workload, times = workloads.baseline(bench), []
    table("Case", "Off, s", "On, s", "Ratio")
    for case in workload.cases:
        solve = partial(bench.solve, case, gap=workload.gap)
        off, on = in_turns(solve, partial(solve, baseline=True))
        bench.cross_check(case["name"], on, off)
        line(case["name"], off.seconds, on.seconds, on.seconds / off.seconds)
        times.append((off.seconds, on.seconds))
    worst = max(on / off for off, on in times)
    overall = sum(on for _, on in times) / sum(off for off, _ in times)
    result = f"{figure(overall)} times the time in total, {figure(worst)} at worst"
    bench.summarise(f"{len(times)} cases with their sequential baselines", "Without them", result)
    bench.judge("at most twice the time", result, worst <= 2)


ROWS = (scaling, memory, baseline)
