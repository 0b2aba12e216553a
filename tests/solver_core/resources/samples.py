"""Small instances under resources, and the parts of the engine to run on them alone."""

import math

from hypothesis import HealthCheck, reject, settings
from hypothesis import strategies as st

from api_schemas.validation.reading import read_instance
from solver_core.clock import Clock
from solver_core.model.compiling import compile_instance
from solver_core.model.solution import Goal
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.sequencing import sequence_by_urgency
from solver_core.resources.usage import shortages
from solver_core.search.engine import solve_on_network
from tests.solver_core.judge.oracle import Oracle, TooLargeError
from tests.solver_core.judge.strategies import instances


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
    )


def makespan_project(activities, **capacities):
    """Each period of its length costs 1."""
    return {
        "project_types": [{"id": "p", "rate": 1, "indirect_cost": 1}],
        "activities": activities,
        "resources": [{"id": name, "capacity": size} for name, size in capacities.items()],
    }


def activity(name, duration, after="", **amounts):
    uses = [{"resource": resource, "amount": amount} for resource, amount in amounts.items()]
    return {"id": name, "duration": duration, "predecessors": list(after), "resources": uses}


def begun(document, common=False):
    """The compiled instance, a goal, the incumbent and the greedy plan, which may be None."""
    compiled = compile_instance(read_instance(document).instance)
    goal = Goal(Clock(math.inf), 1e-7, common)
    unlimited = solve_on_network(compiled, goal)
    greedy = None
    if unlimited.solution is not None and not any(shortages(compiled)):
        greedy = sequence_by_urgency(compiled, unlimited.solution.decisions, common)
    return compiled, goal, Incumbent(goal, unlimited.bound), greedy


def least_total(document, common):
    """By enumeration. Rejects an example that is too large for it, or has no greedy plan."""
    compiled, _, _, greedy = begun(document, common)
    if greedy is None:
        reject()
    try:
        oracle = Oracle(compiled.instance, 100)
    except TooLargeError:
        reject()
    return oracle.common_schedule() if common else oracle.joint()


@st.composite
def crowded_instances(draw, types, deadlines):
    """Every field, with each type paying for its length, so that most queues cost something."""
    document = draw(
        instances(types=types, stock=(0, 1), work=(3, 5), resources=(1, 2), deadlines=deadlines)
    )
    for kind in document["project_types"]:
        kind |= {"rate": 1, "indirect_cost": draw(st.integers(1, 9))}
    for row in document["activities"]:
        if "duration" in row:
            row["duration"] += 2
        for mode in row.get("modes", []):
            mode["duration"] += draw(st.integers(0, 2))
    return document
