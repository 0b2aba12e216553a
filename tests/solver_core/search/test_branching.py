"""Reductions, messages and branching keep the optimum, and their bounds stay below it."""

import math
from collections import Counter

import numpy as np
import pytest

from solver_core import clock
from solver_core.presolve.simplifying import merge
from solver_core.presolve.windows import propagate
from solver_core.search import branching as search
from solver_core.search.messages import blank_messages
from solver_core.search.relaxation import Pace, Relaxation
from tests.solver_core.networks import cost_of, frustrated_network, optimum, random_network

UNHURRIED = clock.Clock(math.inf)
CEILING = 1e4


def assert_search_finds_the_optimum(make, seed):
    """Returns what the search came to use."""
    best, network = optimum(make(seed)), make(seed)
    if not propagate(network.points, network.spans):
        assert best == math.inf
        return {"empty window"}
    merged = merge(network)
    used = {"merging"} if len(merged.network.points) < len(network.points) else set()
    root = search.Branch(merged.network, None, Pace(), 0.0)
    root.open(UNHURRIED)
    used.add("messages" if root.components else "folding alone")
    while root.lower < min(root.upper, CEILING) - 1e-7:
        assert root.lower <= best + 1e-9
        search.advance(root, min(root.upper, CEILING), UNHURRIED)
        used |= {"branching" for part in root.components if len(part.branches) > 1}
    assert root.upper == pytest.approx(best)
    if best < math.inf:
        times = root.times()[merged.leader] + merged.offset
        assert cost_of(make(seed), times) == pytest.approx(best)
    return used


def test_random_networks_give_the_optimum_of_enumeration():
    used = Counter(
        step
        for seed in range(600)
        for step in assert_search_finds_the_optimum(random_network, seed)
    )
    assert min(used[step] for step in ("merging", "folding alone", "messages")) > 20, used


@pytest.mark.parametrize("crowded", [search.CROWDED, 0], ids=["best first", "depth first"])
@pytest.mark.parametrize("seed", range(5))
def test_branching_closes_a_gap_that_messages_leave(monkeypatch, crowded, seed):
    network = frustrated_network(seed)
    relaxation = Relaxation(network, blank_messages(network), Pace(), UNHURRIED)
    for _ in range(300):
        relaxation.improve(math.inf, guessing=False)
    assert relaxation.bound < optimum(network) / 2

    monkeypatch.setattr(search, "CROWDED", crowded)
    assert "branching" in assert_search_finds_the_optimum(frustrated_network, seed)


def test_work_cut_into_slices_gives_the_same(monkeypatch):
    monkeypatch.setattr(clock, "SLICE", 7)
    assert len(list(UNHURRIED.slices(np.array([5, 10, 15, 20])))) == 3
    for seed in range(60):
        assert_search_finds_the_optimum(random_network, seed)
