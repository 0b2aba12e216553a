"""The rows that run another tool on the same cases and cores."""

from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import workloads
from benchmarks.bench import Bench, figure, in_turns, line, needing_extra, proof, table
from benchmarks.outcome import Outcome
from benchmarks.peers import highs
from benchmarks.workloads import Workload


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
    """Real supply chains, beside HiGHS."""
    races = _beside_highs(bench, workloads.willems(bench), "real supply chains", cap=15)
    ratio = _total_speed_up(races)
    bench.judge("100 times faster in total", f"{figure(ratio)} times", ratio >= 100)


def composed(bench: Bench) -> None:
    """Real chains that feed generated projects, beside HiGHS."""
    what = "real chains that feed generated projects"
    _judge_joint(bench, _beside_highs(bench, workloads.composed(bench), what, cap=40))


def disturbed(bench: Bench) -> None:
    """Some of those cases with each cost off by up to half, beside HiGHS."""
    what = "of those, with each cost off by up to half"
    _judge_joint(bench, _beside_highs(bench, workloads.disturbed(bench), what, cap=20))


def generated(bench: Bench) -> None:
    """Networks from our own generator, beside HiGHS."""
    what = "generated networks"
    _judge_joint(bench, _beside_highs(bench, workloads.generated(bench), what, cap=20))


def trees(bench: Bench) -> None:
    """Assembly trees, beside stockpyl."""
    with needing_extra():
        from benchmarks.peers import stockpyl_tree
    workload = workloads.trees(bench)
    table("Case", "Ours, ms", "stockpyl, s", "Times faster")
    for case in workload.cases:
        ours = partial(bench.solve, case, gap=workload.gap)
        theirs = partial(stockpyl_tree.solve, stockpyl_tree.build(case))
        race = Race(*in_turns(ours, theirs, turns=3, seconds=60 * bench.repeat_seconds))
        bench.cross_check(case["name"], *race)
        line(case["name"], 1000 * race.ours.seconds, race.theirs.seconds, race.speed_up)
        milliseconds = figure(1000 * race.ours.seconds)
        bench.summarise(
            f"An assembly tree of {len(case['materials'])} materials",
            "stockpyl",
            f"Proved in {milliseconds} ms; {figure(race.speed_up)} times faster",
        )


def j30(bench: Bench) -> None:
    """PSPLIB's projects of 30 activities, beside PyJobShop on CP-SAT."""
    with needing_extra():
        from benchmarks.peers import pyjobshop_project
    workload, races = workloads.j30(bench), []
    cap = bench.peer_seconds or workload.seconds
    table("Case", "Makespan", "Ours, s", "Proof", "PyJobShop, s", "Proof")
    for case in workload.cases:
        ours = bench.solve(case, gap=workload.gap)
        peer = partial(pyjobshop_project.solve, case, seconds=cap, threads=bench.threads)
        theirs = bench.steady(peer)
        bench.cross_check(case["name"], ours, theirs)
        line(case["name"], ours.total, ours.seconds, proof(ours), theirs.seconds, proof(theirs))
        races.append(Race(ours, theirs))
    _summarise(bench, races, "PSPLIB projects of 30 activities", "PyJobShop", cap)
    ratio = _total_speed_up(races)
    bench.judge("no slower in total", f"{figure(ratio)} times faster", ratio >= 1)


def _beside_highs(bench: Bench, workload: Workload, what: str, *, cap: float) -> list[Race]:
    races, gap = [], workload.gap
    cap = bench.peer_seconds or cap
    ours_and_theirs = ("Ours, s", "Proof", "To 1%, s", "HiGHS, s", "Proof", "To 1%, s")
    table("Case", "Total", *ours_and_theirs, "Times faster")
    for case in workload.cases:
        ours = bench.solve(case, gap=gap)
        peer = partial(highs.solve, case, gap=gap, seconds=cap, threads=bench.threads)
        race = Race(ours, bench.steady(peer))
        bench.cross_check(case["name"], *race)
        cells = [(side.seconds, proof(side), side.seconds_to(race.near_best)) for side in race]
        line(case["name"], f"{ours.total:.7g}", *cells[0], *cells[1], race.speed_up)
        races.append(race)
    _summarise(bench, races, what, "HiGHS", cap)
    return races


def _summarise(bench: Bench, races: list[Race], what: str, peer: str, cap: float) -> None:
    ours, theirs = (sum(side.proved for side in sides) for sides in zip(*races, strict=True))
    seconds = sum(race.ours.seconds for race in races)
    mean = geometric_mean(race.speed_up for race in races)
    bench.summarise(
        f"{len(races)} {what}",
        f"{peer}, up to {cap:g} s each",
        f"{ours} proved ({peer}: {theirs}) in {figure(seconds)} s together; "
        f"{figure(_total_speed_up(races))} times faster in total, {figure(mean)} by geometric mean",
    )
    bench.judge("all proved", f"{ours} of {len(races)}", ours == len(races))


def _total_speed_up(races: list[Race]) -> float:
    ours, theirs = (sum(side.seconds for side in sides) for sides in zip(*races, strict=True))
    return theirs / ours


def _judge_joint(bench: Bench, races: list[Race]) -> None:
    mean = geometric_mean(race.speed_up for race in races)
    bench.judge("10 times faster by geometric mean", f"{figure(mean)} times", mean >= 10)
    slower = sum(race.theirs.seconds > 1 and race.speed_up < 1 for race in races)
    bench.judge("slower on none that takes it over 1 s", f"slower on {slower}", not slower)
    early = sum(race.ours.seconds_to(race.near_best) <= race.theirs.seconds / 10 for race in races)
    limit = "a plan within 1% in a tenth of its time"
    bench.judge(limit, f"{early} of {len(races)}", early == len(races))


ROWS = (willems, composed, disturbed, generated, trees)
