"""Loading every kernel before the first real solve has to wait for it."""

import math
from functools import cache

import numpy as np

from api_schemas.validation.reading import read_instance
from solver_core.clock import Clock
from solver_core.explain.criticality import critical_materials
from solver_core.methods import answer
from solver_core.model.compiling import CompiledInstance, compile_instance
from solver_core.model.costs import finish_cost, stockless_lead, usual_source
from solver_core.model.pricing import cheapest_finish
from solver_core.model.solution import Goal
from solver_core.network.supply import longest_useful_service
from solver_core.network.time_network import shortfall_cost
from solver_core.network.translation import translate
from solver_core.reliable.warming import warm_up_search
from solver_core.resources.heuristics.search import Heuristics
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.sequencing import sequence_by_urgency
from solver_core.search.messages import blank_messages, inherit_messages
from solver_core.simulation.warming import warm_up_simulation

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
def warm_up() -> None:
    """Compile the kernels, or load them from Numba's cache. Only the first call does anything."""
    compiled = compile_instance(read_instance(_DIAMOND).instance)
    supply, project, clock = compiled.supply, compiled.project, Clock(math.inf)
    unlimited = CompiledInstance(
        compiled.instance.model_copy(update={"resources": []}), supply, project
    )
    solution = answer(unlimited, Goal(clock, 0)).outcome.solution
    assert solution is not None
    goal, greedy = Goal(clock, 0), sequence_by_urgency(compiled, solution.decisions, False)
    heuristics = Heuristics(compiled, goal, Incumbent(goal, 0), greedy)
    heuristics.run_round(clock)
    heuristics.run_round(clock)
    critical_materials(supply, project)
    # The rest are only reached by larger instances, by sweeps, or by explaining a conflict.
    network = translate(supply, project, False).network
    points, spans = np.arange(len(network.points)), np.arange(len(network.spans))
    inherit_messages(network, points, spans, network.spans, blank_messages(network))
    shortfall_cost(network.spans[0], network.tables, 0)
    cheapest_finish(project, network.costs, 0)
    finish_cost(project.types[0], project.tiers, 0)
    stockless_lead(supply.materials[0], supply.sources[0], 1)
    usual_source(supply.materials[0], supply.sources)
    longest_useful_service(supply)
    warm_up_simulation()
    warm_up_search(unlimited, solution)
