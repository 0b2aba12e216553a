"""The kernels in parts, each loaded by a small run that needs few of the other parts."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np

from api_schemas.validation.reading import read_instance
from solver_core.clock import Clock
from solver_core.explain.criticality import critical_materials
from solver_core.model.compiling import CompiledInstance, compile_instance
from solver_core.model.costs import finish_cost, stockless_lead, usual_source
from solver_core.model.deadlines import costless_deadlines
from solver_core.model.ordering import group_by
from solver_core.model.pricing import cheapest_finish
from solver_core.model.solution import Decisions, Goal, Solution, evaluate
from solver_core.model.timing import latest_starts
from solver_core.network.minplus import make_scratch
from solver_core.network.supply import longest_useful_service
from solver_core.network.time_network import POINT, RAMP, SPAN, Network, shortfall_cost, total_cost
from solver_core.network.translation import read_durations, translate
from solver_core.presolve.folding import components
from solver_core.presolve.reduction import reduce
from solver_core.presolve.simplifying import merge
from solver_core.presolve.windows import propagate
from solver_core.reliable.warming import warm_up_search
from solver_core.resources.heuristics.search import Heuristics
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.sequencing import sequence_by_urgency
from solver_core.search.messages import blank_messages, inherit_messages
from solver_core.search.passes import decide
from solver_core.search.relaxation import Pace, Relaxation
from solver_core.simulation.warming import warm_up_simulation

_ENDLESS = Clock(math.inf)
_DIAMOND = {
    "project_types": [{"id": "p", "rate": 1, "due": 8, "delay_penalty": 2}],
    "materials": [{"id": "m", "lead_time": 9, "holding_cost": 1}],
    "activities": [
        {
            "id": name,
            "duration": 4,
            "min_duration": 1,
            "crash_cost": 1,
            "predecessors": [{"activity": earlier} for earlier in before],
            "materials": [{"material": "m"}],
        }
        for name, before in {"a": "", "b": "a", "c": "a", "d": "bc"}.items()
    ],
    "resources": [{"id": "r", "capacity": 1}],
}


@cache
def _diamond() -> CompiledInstance:
    return compile_instance(read_instance(_DIAMOND).instance)


def _plan() -> Solution:
    decisions = Decisions(np.zeros(1, np.int64), np.full(4, 4), np.full(4, -1))
    return evaluate(_diamond(), decisions, False)


def _network() -> Network:
    """Four points, each joined to every other. Made by hand, so as not to wait for `translate`."""
    points, pairs = np.zeros(4, POINT), list(combinations(range(4), 2))
    points["hi"] = 3
    spans = np.zeros(len(pairs), SPAN)
    spans["tail"], spans["head"] = np.transpose(sorted(pairs, key=max))
    spans["kind"], spans["third"], spans["free"], spans["slope"] = RAMP, -1, 2, 1
    return Network(points, spans, np.zeros(0), np.zeros(0))


def pricing() -> None:
    """Compiling an instance, and pricing and explaining a plan."""
    supply, project, plan = _diamond().supply, _diamond().project, _plan()
    latest_starts(plan.graph, plan.timing.finishes)
    costless_deadlines(project, plan.timing.finishes)
    critical_materials(supply, project)
    finish_cost(project.types[0], project.tiers, 0)
    stockless_lead(supply.materials[0], supply.sources[0], 1)
    usual_source(supply.materials[0], supply.sources)


def translation() -> None:
    """Building the time network, and reading it."""
    supply, project = _diamond().supply, _diamond().project
    longest_useful_service(supply)
    built = translate(supply, project, False)
    read_durations(project, built.placed, built.network.points["hi"].copy())
    shortfall_cost(built.network.spans[0], built.network.tables, 0)


def presolving() -> None:
    """Merging and folding."""
    network = _network()
    propagate(network.points, network.spans)
    reduction = reduce(merge(network).network, _ENDLESS)
    components(core := reduction.core())
    reduction.lift(core.points["lo"].copy())


def passing() -> None:
    """Passing messages."""
    network = _network()
    Relaxation(network, blank_messages(network), Pace(), _ENDLESS).improve(100.0, guessing=False)


def branching() -> None:
    """Guessing a solution from messages, and handing them down."""
    network = _network()
    messages, spans = blank_messages(network), np.arange(len(network.spans))
    inherit_messages(network, np.arange(len(network.points)), spans, network.spans, messages)
    decide(network, messages, 0, 0, make_scratch(network.points))
    total_cost(network, network.points["lo"].copy())
    group_by(spans, len(spans))


def simulation() -> None:
    """The simulator."""
    warm_up_simulation()


def sequencing() -> None:
    """Keeping to resources."""
    sequence_by_urgency(_diamond(), _plan().decisions, False)


def breeding() -> None:
    """The genetic search."""
    heuristics = _heuristics()
    heuristics.breed(heuristics.current, 1, _ENDLESS)


def annealing() -> None:
    """Simulated annealing."""
    heuristics = _heuristics()
    heuristics.anneal(heuristics.current, 1, 1, 1, _ENDLESS)


def _heuristics() -> Heuristics:
    goal, greedy = Goal(_ENDLESS, 0), sequence_by_urgency(_diamond(), _plan().decisions, False)
    return Heuristics(_diamond(), goal, Incumbent(goal, 0), greedy)


def promising() -> None:
    """The method `reliable`."""
    unlimited = replace(
        _diamond(), instance=_diamond().instance.model_copy(update={"resources": []})
    )
    warm_up_search(unlimited, _plan())


def sweeping() -> None:
    """Reading a sweep's points off a curve."""
    cheapest_finish(_diamond().project, np.zeros(1), 0)
