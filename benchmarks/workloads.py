"""The cases that each of the solver's rows solves, and how far."""

from collections.abc import Callable
from typing import NamedTuple

from benchmarks.bench import Bench
from benchmarks.generators import (
    Document,
    assembly_tree,
    composed_network,
    disturb_costs,
    with_cranes,
)


class Workload(NamedTuple):
    """Cases, and the options to solve them with."""

    cases: list[Document]
    gap: float
    baseline: bool = False
    seconds: float = 60


def willems(bench: Bench) -> Workload:
    """Real supply chains."""
    return Workload(bench.cases("willems"), 1e-6)


def composed(bench: Bench) -> Workload:
    """Real chains that feed generated projects."""
    return Workload(bench.cases("composed", "composed-types"), 1e-4)


def disturbed(bench: Bench) -> Workload:
    """Some of those, with each cost off by up to half."""
    cases = bench.cases("composed", "composed-types", pattern="chain-(12|17|21|30)-")
    return Workload([disturb_costs(case, seed=seed) for seed, case in enumerate(cases)], 1e-4)


def generated(bench: Bench) -> Workload:
    """Networks from our own generator."""
    sizes = [(60, 30, 1), (150, 120, 1), (400, 300, 1), (60, 30, 3), (150, 60, 5)]
    cases = bench.chosen(
        composed_network(materials=materials, activities=activities, types=types, seed=seed)
        for seed, (materials, activities, types) in enumerate(sizes)
    )
    return Workload(cases, 1e-4)


def trees(bench: Bench) -> Workload:
    """Assembly trees."""
    return Workload(bench.chosen(assembly_tree(size, seed=size) for size in (100, 300)), 1e-6)


def scaling(bench: Bench) -> Workload:
    """A tree, one with ten times the materials, and one with ten times the horizon."""
    sizes = [(1000, 10), (10_000, 10), (1000, 100)]
    return Workload([assembly_tree(size, seed=1, stretch=by) for size, by in sizes], 1e-6)


def baseline(bench: Bench) -> Workload:
    """Cases of every size, with their sequential baselines."""
    cases = [composed_network(materials=150, activities=120, seed=1)]
    if bench.has_cases("willems"):  # the generated case is enough to run on
        pattern = "^chain-(20|38)$|chain-(04|12|17|30)-"
        cases += bench.cases("willems", "composed", "composed-types", pattern=pattern)
    return Workload(bench.chosen(cases), 1e-4, baseline=True)


def j30(bench: Bench) -> Workload:
    """PSPLIB's projects of 30 activities."""
    return Workload(bench.cases("psplib", pattern="^j30"), 1e-6)


def j60(bench: Bench) -> Workload:
    """PSPLIB's projects of 60 activities."""
    return Workload(bench.cases("psplib", pattern="^j60"), 1e-6, seconds=bench.search_seconds)


def j120(bench: Bench) -> Workload:
    """PSPLIB's projects of 120 activities."""
    return Workload(bench.cases("psplib-120"), 1e-6, seconds=bench.search_seconds)


def projects(bench: Bench) -> Workload:
    """Real projects, most with their crews."""
    return Workload(bench.cases("real-projects"), 1e-6, seconds=bench.search_seconds)


def crews(bench: Bench) -> Workload:
    """Real chains that feed projects with crews."""
    return Workload(bench.cases("crews"), 1e-4, seconds=bench.search_seconds)


def cranes(bench: Bench) -> Workload:
    """Generated networks in which most activities queue for two cranes."""
    cases = bench.chosen(
        with_cranes(composed_network(materials=40, activities=size, seed=size), seed=size)
        for size in (15, 30, 120)
    )
    return Workload(cases, 1e-4, seconds=bench.search_seconds)


_PROVED = (willems, composed, disturbed, generated, trees, scaling, baseline, j30)
WORKLOADS: dict[str, Callable[[Bench], Workload]] = {
    workload.__name__: workload for workload in (*_PROVED, j60, j120, projects, crews, cranes)
}
