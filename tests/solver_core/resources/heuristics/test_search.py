"""The heuristics alone, with CP-SAT and the workloads kept out, so that their plans are checked."""

import math
import os
import random
from itertools import pairwise

import pytest
from hypothesis import given

from benchmarks.generators import composed_network, with_cranes
from solver_core.clock import OutOfTimeError
from solver_core.resources import engine
from solver_core.resources.heuristics import search
from solver_core.resources.heuristics.retiming import retime
from solver_core.resources.usage import fits
from tests.solver_core.judge.solving import solved
from tests.solver_core.judge.strategies import instances
from tests.solver_core.resources.samples import activity, begun, makespan_project, seeded

THOROUGH = int(os.environ.get("PDSC_TEST_EXAMPLES", "400"))


def searched(document, thorough=20, **options):
    def give_up(*_):
        raise OutOfTimeError

    def checked_sequence(compiled, decisions, common, starts):
        assert fits(compiled, decisions, starts)
        return sequence(compiled, decisions, common, starts)

    sequence = search.sequence
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(engine, "prove", give_up)
        patch.setattr(engine, "raise_bound", give_up)
        patch.setattr(search, "THOROUGH", thorough)
        patch.setattr(search, "sequence", checked_sequence)
        return solved(document, baseline=False, **options)


def total_of(plan):
    return plan.cost.total if plan.cost else math.inf


@pytest.mark.parametrize("examples", [10, pytest.param(THOROUGH, marks=pytest.mark.slow)])
def test_their_plans_keep_every_rule_and_are_nearly_always_the_best(examples):
    are_best = []

    @seeded(examples)
    @given(instances(types=(1, 3), stock=(0, 2), work=(3, 5), resources=(1, 2), deadlines=True))
    def are_sound(document):
        for method in ("joint", "common_schedule"):
            total = total_of(searched(document, method=method))
            optimum = total_of(solved(document, method=method, baseline=False))
            assert total >= optimum * (1 - 1e-6)
            are_best.append(total <= optimum * (1 + 1e-6))

    are_sound()
    assert sum(are_best) >= 0.95 * len(are_best)


@pytest.mark.slow
@pytest.mark.parametrize("types", [1, 3])
def test_they_come_near_the_optimum_where_the_greedy_order_does_not(types):
    network = composed_network(materials=12, activities=12, types=types, seed=2)
    document = with_cranes(network, seed=2)
    optimum = solved(document, gap=1e-2, baseline=False).cost.total
    assert begun(document)[3].total > 1.1 * optimum
    assert searched(document).cost.total <= 1.02 * optimum


def tiling(resources):
    """Activities cut from a full block of 20 periods, so that the least makespan is 20."""
    chance, work = random.Random(6), []
    for amount in (5, 3, 2, 1):
        cuts = [0, *sorted(chance.sample(range(1, 20), 3)), 20]
        work += [
            activity(f"{amount}-{begin}", end - begin, **dict.fromkeys(resources, amount))
            for begin, end in pairwise(cuts)
        ]
    return makespan_project(work, **dict.fromkeys(resources, 11))


def test_breeding_packs_a_block_that_the_greedy_order_does_not():
    assert begun(tiling("r"))[3].total > 20
    assert searched(tiling("r")).cost.total == 20


def test_a_resource_counts_wherever_it_stands_among_many():
    names = [f"r{index}" for index in range(40)]
    work = [activity(f"{name}{twin}", 2, **{name: 600}) for name in names for twin in "ab"]
    work += [activity(f"last{twin}", 3, r39=401) for twin in "ab"]
    document = makespan_project(work, **dict.fromkeys(names, 1000))
    assert searched(document, thorough=0).cost.total == 7


def test_they_find_the_order_that_deadlines_need_when_the_greedy_one_misses_them():
    work = [activity("long", 6, crane=1) | {"deadline": 8}, activity("short", 1, crane=1)]
    work[1] |= {"deadline": 6, "earliest_start": 1}
    document = makespan_project([*work, activity("tail", 9, ["long"])], crane=1)
    assert begun(document)[3].total == math.inf
    assert searched(document).cost.total == 17


def test_retiming_crashes_what_a_handover_has_made_critical():
    work = [activity(name, 9, crane=1) | {"min_duration": 1, "crash_cost": 0.5} for name in "ab"]
    compiled, goal, _, greedy = begun(makespan_project([*work, activity("c", 9)], crane=1))
    assert greedy.total == 18
    assert retime(compiled, goal, greedy, reach=100).total == 9 + 9 * 0.5
