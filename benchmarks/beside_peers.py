"""The rows that run another tool on the same cases and cores."""

from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.bench import (
    TIME_LIMIT,
    Bench,
    SkipRowError,
    figure,
    in_turns,
    line,
    proof,
    steady,
    table,
)
from benchmarks.generators import Document, assembly_tree, composed_network, disturb_costs
from benchmarks.outcome import Outcome
from benchmarks.peers import highs


class Race(NamedTuple):
    ours: Outcome
    theirs: Outcome

    @property
    def speed_up(self) -> float:
        return self.theirs.seconds / self.ours.seconds

    @property
    def near_best(self) -> float:
        """1% above the best plan that either found."""
        return 1.01 * min(self.ours.total, self.theirs.total)


def willems(bench: Bench) -> None:
    """38 real supply chains, beside HiGHS with 15 s each."""
    races = _beside_highs(bench, bench.cases("willems"), gap=1e-6, cap=15)
    _judge_proofs(bench, races, "all proved to 1e-6")
    _judge_total_time(bench, races, "100 times faster in total", 100)


def composed(bench: Bench) -> None:
    """Real chains that feed generated projects, beside HiGHS with 40 s each."""
    cases = bench.cases("composed", "composed-types")
    _judge_joint(bench, _beside_highs(bench, cases, gap=1e-4, cap=40))


def disturbed(bench: Bench) -> None:
    """Some of those cases with each cost off by up to half, beside HiGHS with 20 s each."""
    cases = bench.cases("composed", "composed-types", pattern="chain-(12|17|21|30)-")
    cases = [disturb_costs(case, seed=seed) for seed, case in enumerate(cases)]
    _judge_joint(bench, _beside_highs(bench, cases, gap=1e-4, cap=20))


def generated(bench: Bench) -> None:
    """Networks from our own generator, beside HiGHS with 20 s each."""
    sizes = [(60, 30, 1), (150, 120, 1), (400, 300, 1), (60, 30, 3), (150, 60, 5)]
    cases = bench.chosen(
        composed_network(materials=materials, activities=activities, types=types, seed=seed)
        for seed, (materials, activities, types) in enumerate(sizes)
    )
    _judge_joint(bench, _beside_highs(bench, cases, gap=1e-4, cap=20))


def trees(bench: Bench) -> None:
    """Assembly trees, beside stockpyl."""
    try:
        from benchmarks.peers import stockpyl_tree
    except ModuleNotFoundError as error:
        raise SkipRowError(f"needs {error.name}, from the `bench` extra") from None
    cases = bench.chosen(assembly_tree(size, seed=size) for size in (100, 300))
    table("Branch", "Ours, ms", "stockpyl, s", "Times faster")
    for case in cases:
        ours, theirs = partial(bench.solve, case, gap=1e-6), partial(stockpyl_tree.solve, case)
        race = Race(*in_turns(ours, theirs, turns=3))
        bench.cross_check(case["name"], *race)
        line(case["name"], 1000 * race.ours.seconds, race.theirs.seconds, race.speed_up)
        _judge_total_time(bench, [race], f"{case['name']}: 2,000 times faster", 2000)


def j30(bench: Bench) -> None:
    """PSPLIB projects of 30 activities, beside PyJobShop on CP-SAT."""
    try:
        from benchmarks.peers import pyjobshop_project
    except ModuleNotFoundError as error:
        raise SkipRowError(f"needs {error.name}, from the `bench` extra") from None
    cases, races = bench.cases("psplib", pattern="^j30"), []
    cap = bench.peer_seconds or TIME_LIMIT
    table("Branch", "Makespan", "Ours, s", "Proof", "PyJobShop, s", "Proof")
    for case in cases:
        ours = bench.solve(case, gap=1e-6)
        theirs = steady(pyjobshop_project.solve, case, seconds=cap, threads=bench.threads)
        bench.cross_check(case["name"], ours, theirs)
        line(case["name"], ours.total, ours.seconds, proof(ours), theirs.seconds, proof(theirs))
        races.append(Race(ours, theirs))
    _judge_proofs(bench, races, "all proved within 60 s")
    _judge_total_time(bench, races, "no slower in total", 1)


def _beside_highs(bench: Bench, cases: list[Document], *, gap: float, cap: float) -> list[Race]:
    races = []
    cap = bench.peer_seconds or cap
    ours_and_theirs = ("Ours, s", "Proof", "To 1%, s", "HiGHS, s", "Proof", "To 1%, s")
    table("Branch", "Total", *ours_and_theirs, "Times faster")
    for case in cases:
        ours = bench.solve(case, gap=gap)
        race = Race(ours, steady(highs.solve, case, gap=gap, seconds=cap, threads=bench.threads))
        bench.cross_check(case["name"], *race)
        cells = [(side.seconds, proof(side), side.seconds_to(race.near_best)) for side in race]
        line(case["name"], f"{ours.total:.7g}", *cells[0], *cells[1], race.speed_up)
        races.append(race)
    return races


def _judge_proofs(bench: Bench, races: list[Race], target: str) -> None:
    ours, theirs = (sum(side.proved for side in sides) for sides in zip(*races, strict=True))
    bench.judge(target, f"{ours} of {len(races)} (the peer: {theirs})", ours == len(races))


def _judge_total_time(bench: Bench, races: list[Race], target: str, least: float) -> None:
    ours, theirs = (sum(side.seconds for side in sides) for sides in zip(*races, strict=True))
    measured = f"{figure(theirs / ours)} times ({figure(ours)} s and {figure(theirs)} s)"
    bench.judge(target, measured, theirs >= least * ours)


def _judge_joint(bench: Bench, races: list[Race]) -> None:
    _judge_proofs(bench, races, "all proved to 1e-4 within 60 s")
    mean = geometric_mean(race.speed_up for race in races)
    bench.judge("10 times faster by geometric mean", f"{figure(mean)} times", mean >= 10)
    slower = sum(race.theirs.seconds > 1 and race.speed_up < 1 for race in races)
    bench.judge("slower on none that takes it over 1 s", f"slower on {slower}", not slower)
    early = sum(race.ours.seconds_to(race.near_best) <= race.theirs.seconds / 10 for race in races)
    target = "a plan within 1% in a tenth of its time"
    bench.judge(target, f"{early} of {len(races)}", early == len(races))
