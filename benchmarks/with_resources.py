"""The rows whose cases may not be proved in time: how good the plan and the bound are by then."""

from functools import partial
from statistics import fmean

from benchmarks import workloads
from benchmarks.bench import Bench, figure, line, needing_extra, proof, table
from benchmarks.generators import composed_network, with_cranes
from benchmarks.memory import in_fresh_process
from benchmarks.outcome import Outcome
from benchmarks.timing import timed_solve
from benchmarks.workloads import Workload


def j60(bench: Bench) -> None:
    """PSPLIB's projects of 60 activities."""
    _beside_best_known(bench, workloads.j60(bench), "PSPLIB projects of 60 activities", "psplib")


def j120(bench: Bench) -> None:
    """PSPLIB's projects of 120 activities, and then PyJobShop on them; on a quarter if quick."""
    workload, what = workloads.j120(bench), "PSPLIB projects of 120 activities"
    outcomes, excess, shortfall = _beside_best_known(bench, workload, what, "psplib-120")
    if excess is not None and shortfall is not None:
        bench.judge("plans within 1.0% of the best known", f"{excess:.2%}", excess <= 0.01)
        bench.judge("bounds within 3% of the best known", f"{shortfall:.2%}", shortfall <= 0.03)
    with needing_extra():
        from benchmarks.peers import pyjobshop_project
    ratios = []
    table("Case", "Ours", "PyJobShop", "Its bound", "Its seconds")
    for case, ours in list(zip(workload.cases, outcomes, strict=True))[:: 4 if bench.quick else 1]:
        theirs = pyjobshop_project.solve(case, seconds=workload.seconds, threads=bench.threads)
        bench.cross_check(case["name"], ours, theirs)
        line(case["name"], ours.total, theirs.total, theirs.bound, theirs.seconds)
        ratios.append(ours.total / theirs.total)
    result = f"{fmean(ratios):.3f} times its makespans on average"
    bench.summarise(f"{len(ratios)} of those", "PyJobShop, with as long", result)
    bench.judge("shorter than PyJobShop's", result, fmean(ratios) < 1)


def projects(bench: Bench) -> None:
    """Real projects, most with their crews."""
    outcomes = _search(bench, workloads.projects(bench), "real projects, most with their crews")
    unproved, worst = sum(not ours.proved for ours in outcomes), max(ours.gap for ours in outcomes)
    bench.judge("at most 2 left unproved", str(unproved), unproved <= 2)
    bench.judge("no gap above 5%", f"{worst:.1%}", worst <= 0.05)


def crews(bench: Bench) -> None:
    """Real chains that feed projects with crews."""
    _search(bench, workloads.crews(bench), "real chains that feed projects with crews")


def cranes(bench: Bench) -> None:
    """Generated networks in which most activities queue for two cranes."""
    _search(bench, workloads.cranes(bench), "generated projects that queue for two cranes")


def queues(bench: Bench) -> None:
    """10,000 activities and two cranes, in a fresh process, with a short and a long time limit."""
    case = with_cranes(composed_network(materials=40, activities=10_000, seed=1), seed=1)
    limits, totals = (3, 2 * bench.search_seconds), []
    table("Limit, s", "Total", "Seconds", "Proof", "Peak, MiB")
    for seconds in limits:
        options = {"time_limit": seconds, "baseline": False}
        ours, peak = in_fresh_process(partial(timed_solve, case, options, bench.threads))
        line(seconds, f"{ours.total:.7g}", ours.seconds, proof(ours), peak)
        result = f"{proof(ours)}, in {figure(peak)} MiB"
        bench.summarise(f"10,000 activities and two cranes, {seconds:g} s", "", result)
        bench.judge(f"under 1 GiB in {seconds:g} s", f"{figure(peak)} MiB", peak < 1024)
        totals.append(ours.total)
    ratio = totals[1] / totals[0]
    bench.judge("no dearer with more time", f"{ratio:.4f} times the cost", ratio <= 1)


def wide(bench: Bench) -> None:
    """5,000 activities in 200 types, with a time limit of 2 s."""
    case = composed_network(materials=40, activities=5000, types=200, seed=1)
    for activity in case["activities"]:  # or the horizon would be beyond the limits
        activity |= {"duration": 2, "min_duration": 1}
    for material in case["materials"]:
        material["lead_time"] = 1 + material["lead_time"] // 8
    for project_type in case["project_types"]:
        project_type["due"] //= 7
    ours = timed_solve(case, {"time_limit": 2, "baseline": False}, bench.threads)
    result = f"A plan after {figure(ours.seconds)} s, with reading the instance"
    bench.summarise("5,000 activities in 200 types, 2 s", "", result)
    bench.judge("within a second of the limit", f"{figure(ours.seconds)} s", ours.seconds <= 3)


def _beside_best_known(
    bench: Bench, workload: Workload, what: str, folder: str
) -> tuple[list[Outcome], float | None, float | None]:
    """The outcomes, and the mean shares by which plans and bounds fall short of the best known."""
    outcomes, known = _solve_all(bench, workload), bench.recorded(folder)
    excesses, shortfalls = [], []
    for case, ours in zip(workload.cases, outcomes, strict=True):
        if best := known.get(case["name"]):
            bound = best.get("lower_bound", best["total"])
            bench.cross_check(case["name"], ours, Outcome(total=best["total"], bound=bound))
            excesses.append(ours.total / best["total"] - 1)
            shortfalls.append(1 - ours.bound / bound)
    if not excesses:
        bench.summarise(_work(workload, what), "", _proofs(outcomes))
        return outcomes, None, None
    excess, shortfall = fmean(excesses), fmean(shortfalls)
    result = f"On average, plans {excess:.1%} above and bounds {shortfall:.1%} below them. "
    bench.summarise(_work(workload, what), "The best known", result + _proofs(outcomes))
    return outcomes, excess, shortfall


def _search(bench: Bench, workload: Workload, what: str) -> list[Outcome]:
    outcomes = _solve_all(bench, workload)
    bench.summarise(_work(workload, what), "", _proofs(outcomes))
    return outcomes


def _solve_all(bench: Bench, workload: Workload) -> list[Outcome]:
    outcomes = []
    table("Case", "Total", "Bound", "Seconds", "Proof")
    for case in workload.cases:
        ours = bench.solve(case, gap=workload.gap, seconds=workload.seconds)
        line(case["name"], f"{ours.total:.7g}", f"{ours.bound:.7g}", ours.seconds, proof(ours))
        outcomes.append(ours)
    return outcomes


def _work(workload: Workload, what: str) -> str:
    return f"{len(workload.cases)} {what}, {workload.seconds:g} s each"


def _proofs(outcomes: list[Outcome]) -> str:
    result = f"{sum(ours.proved for ours in outcomes)} proved"
    if gaps := [ours.gap for ours in outcomes if not ours.proved]:
        result += f"; the rest have a gap of {fmean(gaps):.1%} on average, {max(gaps):.1%} at worst"
    return result


ROWS = (j60, j120, projects, crews, cranes, queues, wide)
