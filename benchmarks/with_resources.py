"""The rows whose cases may not be proved in time: how good the plan and the bound are by then."""

from statistics import fmean

from benchmarks import workloads
from benchmarks.bench import Bench, line, proof, table
from benchmarks.workloads import Workload


def j60(bench: Bench) -> None:
    """PSPLIB's projects of 60 activities."""
    _search(bench, workloads.j60(bench), "PSPLIB projects of 60 activities", "psplib")


def j120(bench: Bench) -> None:
    """PSPLIB's projects of 120 activities."""
    _search(bench, workloads.j120(bench), "PSPLIB projects of 120 activities", "psplib-120")


def projects(bench: Bench) -> None:
    """Real projects, most with their crews."""
    _search(bench, workloads.projects(bench), "real projects, most with their crews")


def crews(bench: Bench) -> None:
    """Real chains that feed projects with crews."""
    _search(bench, workloads.crews(bench), "real chains that feed projects with crews")


def cranes(bench: Bench) -> None:
    """Generated networks in which most activities queue for two cranes."""
    _search(bench, workloads.cranes(bench), "generated projects that queue for two cranes")


def _search(bench: Bench, workload: Workload, what: str, best_known_in: str = "") -> None:
    known = bench.recorded(best_known_in) if best_known_in else {}
    outcomes, excesses = [], []
    table("Case", "Total", "Bound", "Seconds", "Proof")
    for case in workload.cases:
        ours = bench.solve(case, gap=workload.gap, seconds=workload.seconds)
        line(case["name"], f"{ours.total:.7g}", f"{ours.bound:.7g}", ours.seconds, proof(ours))
        outcomes.append(ours)
        if case["name"] in known:
            excesses.append(ours.total / known[case["name"]]["total"] - 1)
    result = f"{sum(ours.proved for ours in outcomes)} proved"
    if gaps := [ours.gap for ours in outcomes if not ours.proved]:
        result += f"; the rest have a gap of {fmean(gaps):.1%} on average, {max(gaps):.1%} at worst"
    if excesses:
        result += f"; {fmean(excesses):.1%} above the best known on average"
    work = f"{len(outcomes)} {what}, {workload.seconds:g} s each"
    bench.summarise(work, "The best known makespans" if excesses else "", result)


ROWS = (j60, j120, projects, crews, cranes)
