import random
from fractions import Fraction

import pytest

from api_schemas.validation.reading import read_instance
from services.importing.schedules.model import FileTask
from services.importing.schedules.network import Edge, TaskNode, finish_of, forward_pass
from solver_core import solve


def node(key, duration, earliest_start=0, edges=()):
    return TaskNode(FileTask(key=key, id=str(key)), Fraction(duration), earliest_start, list(edges))


def as_activity(each):
    links = [
        {"activity": str(edge.predecessor), "type": edge.type, "lag": edge.lag}
        for edge in each.edges
    ]
    times = {"duration": int(each.duration), "earliest_start": each.earliest_start}
    return {"id": each.task.id, "predecessors": links, **times}


@pytest.mark.parametrize("seed", range(10))
def test_the_forward_pass_agrees_with_the_solvers(seed):
    rng = random.Random(seed)
    nodes = []
    for key in rng.sample(range(100), 12):
        edges = [
            Edge(before.task.key, rng.choice(["FS", "SS", "FF", "SF"]), rng.randint(-4, 4))
            for before in rng.sample(nodes, min(len(nodes), 2))
        ]
        nodes.append(node(key, rng.randint(0, 9), rng.choice([0, 0, 7]), edges))
    rng.shuffle(nodes)
    network = {each.task.key: each for each in nodes}
    document = {"project_types": [{"id": "p", "rate": 1}], "activities": [*map(as_activity, nodes)]}

    (schedule,) = solve(read_instance(document)).schedules

    starts = {each.task.id: start for each, start in forward_pass(network)}
    assert starts == {each.id: each.start for each in schedule.activities}
    assert finish_of(network) == schedule.finish


def test_a_network_with_a_cycle_has_no_finish():
    assert finish_of({1: node(1, 3), 2: node(2, 3, edges=[Edge(2, "FS", 0)])}) is None
