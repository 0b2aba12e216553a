"""The simulator's rows: beside two peers, and how it grows with a run's length and size."""

import time
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from graphlib import TopologicalSorter

from benchmarks.bench import Bench, figure, in_turns, line, needing_extra, table
from benchmarks.generators import Document
from benchmarks.memory import peak_allocation
from benchmarks.outcome import Estimate
from benchmarks.simulating import formula_plan, serial_plan, simulated, timed_simulation
from pdsc.examples import load_examples

HOUSE = "The prefabricated house"


def chain(bench: Bench) -> None:
    """Shang and Song's first chain, beside stockpyl's simulator."""
    case = bench.cases("shang-song")[0]
    with needing_extra():
        from benchmarks.peers import stockpyl_chain
    stocks = bench.recorded("shang-song")[case["name"]]["base_stocks"]
    ours = partial(timed_simulation, case, serial_plan(case, stocks), 4_000_000)
    theirs = partial(stockpyl_chain.simulate, case, stocks, 2000)
    _race(bench, "A chain of four stages", ours, "stockpyl", theirs, least=2000)


def house(bench: Bench) -> None:
    """The prefabricated house, beside a plain SimPy model of the same rules."""
    with needing_extra():
        from benchmarks.peers import simpy_model
    case, plan = _house()

    def theirs() -> Estimate:
        started = time.perf_counter()
        run = simpy_model.simulate(case, plan, projects=3000)
        seconds = time.perf_counter() - started
        return Estimate(seconds, run["projects"], run["cost"]["total"], run["cost"]["error"])

    ours = partial(timed_simulation, case, plan, 500_000)
    _race(bench, HOUSE, ours, "SimPy", theirs, least=500)


def length(bench: Bench) -> None:
    """The house, with ten times the projects."""
    case, plan = _house()
    calls = [partial(timed_simulation, case, plan, n, bench.threads) for n in (200_000, 2_000_000)]
    runs, peaks = _in_turns(bench, *calls), [peak_allocation(call) for call in calls]
    table("Projects", "Seconds", "Peak allocation, MiB")
    for run, peak in zip(runs, peaks, strict=True):
        line(f"{run.projects:,}", run.seconds, peak)
    slower, larger = runs[1].seconds / runs[0].seconds, peaks[1] / peaks[0]
    result = f"{figure(slower)} times the time, {larger:.2f} times the memory"
    bench.summarise("2,000,000 houses", "200,000 houses", result)
    bench.judge("at most 11 and 1.05 times", result, slower <= 11 and larger <= 1.05)


def orders(bench: Bench) -> None:
    """The time that one order takes, in the house and in the largest case."""
    cases = [_house(), _largest(bench)]
    counts = [orders_a_project(*each) for each in cases]
    calls = [
        partial(timed_simulation, *each, round(5e7 / count), bench.threads)
        for each, count in zip(cases, counts, strict=True)
    ]
    nanoseconds = []
    table("Case", "Orders a project", "Projects", "Seconds", "An order, ns")
    for (case, _), count, run in zip(cases, counts, _in_turns(bench, *calls), strict=True):
        nanoseconds.append(1e9 / run.speed / count)
        line(case["name"], count, f"{run.projects:,}", run.seconds, nanoseconds[-1])
    ratio = nanoseconds[1] / nanoseconds[0]
    result = f"{figure(nanoseconds[1])} ns an order, {figure(ratio)} times the house's"
    work = f"1,000 activities, with {counts[1]:,} orders a project"
    bench.summarise(work, f"The house, with {counts[0]}", result)
    bench.judge("at most 3 times", result, ratio <= 3)


def default(bench: Bench) -> None:
    """The simulation that a plan gets when no length is asked for."""
    cases = {HOUSE: _house()}
    if bench.has_cases("composed"):
        cases["1,000 activities"] = _largest(bench)
    table("Case", "Projects", "Seconds", "Error of the on-time share")
    for (name, each), limit in zip(cases.items(), (0.2, 10), strict=False):
        (run,) = in_turns(partial(timed_simulation, *each, None, bench.threads), turns=2)
        error = max(kind.on_time_error for kind in simulated(*each, None).project_types)
        line(name, f"{run.projects:,}", run.seconds, error)
        result = f"{run.projects:,} projects in {figure(run.seconds)} s"
        result += f"; the on-time share has a standard error of {error:.3f}"
        bench.summarise(f"{name}, at the default length", "", result)
        bench.judge(f"{name}: under {limit} s", f"{figure(run.seconds)} s", run.seconds < limit)


def orders_a_project(case: Document, plan: Document) -> int:
    """The orders that one project of the first type causes, were every review period 1."""
    service = {row["id"]: row["service_time"] for row in plan["materials"]}
    starts = {row["id"]: row["start"] for row in plan["schedules"][0]["activities"]}
    placed: dict[str, list[int]] = defaultdict(list)
    for activity in case["activities"]:
        for need in activity.get("materials", []):
            placed[need["material"]].append(starts[activity["id"]] - service[need["material"]])
    materials = {row["id"]: row for row in case["materials"]}
    bill = {
        name: {part["material"]: part.get("transit_time", 0) for part in row.get("inputs", [])}
        for name, row in materials.items()
    }
    for name in reversed(list(TopologicalSorter(bill).static_order())):
        leads = {part: service[part] + transit for part, transit in bill[name].items()}
        inbound = max([materials[name].get("inbound_service_time", 0), *leads.values()])
        for part, lead in leads.items():
            placed[part] += [release + inbound - lead for release in set(placed[name])]
    return sum(map(len, placed.values()))


def _in_turns(bench: Bench, *calls: Callable[[], Estimate]) -> list[Estimate]:
    return in_turns(*calls, turns=5, seconds=60 * bench.repeat_seconds)


def _house() -> tuple[Document, Document]:
    case = load_examples()["prefab-house"]
    return case, formula_plan(case)


def _largest(bench: Bench) -> tuple[Document, Document]:
    case = bench.cases("composed", pattern="activities-1000$")[0]
    return case, formula_plan(case)


def _race(
    bench: Bench,
    work: str,
    ours: Callable[[int], Estimate],
    peer: str,
    theirs: Callable[[], Estimate],
    least: float,
) -> None:
    """The peers use one thread, so we are timed on one as well."""
    sides = {"Ours": partial(ours, bench.threads), "Ours, one thread": partial(ours, 1)}
    runs = _in_turns(bench, *sides.values(), theirs)
    table("Side", "Projects", "Seconds", "Projects a second", "Cost", "Error")
    for name, run in zip([*sides, peer], runs, strict=True):
        line(name, f"{run.projects:,}", run.seconds, run.speed, f"{run.total:.5g}", run.error)
    bench.cross_check(work, runs[0], runs[2])
    faster, alone = (run.speed / runs[2].speed for run in runs[:2])
    result = f"{figure(faster)} times faster, and {figure(alone)} times on one thread"
    bench.summarise(work, peer, f"{figure(runs[0].speed)} projects a second; {result}")
    bench.judge(f"{least:,} times faster", result, faster >= least)


ROWS = (chain, house, length, orders, default)
