"""Loading the simulator's kernels before a clock starts."""

import math
from functools import cache

import numpy as np

from api_schemas.validation.reading import read_instance
from solver_core.clock import Clock
from solver_core.model.compiling import compile_instance
from solver_core.simulation.judging import Simulator
from solver_core.simulation.policy import current_policy
from solver_core.simulation.sizing import traffic_of
from solver_core.simulation.tally import costs_of
from solver_core.simulation.world import World

_KIT = {
    "project_types": [{"id": "p", "rate": 1, "due": 2}],
    "materials": [
        {
            "id": "part",
            "lead_time": 3,
            "lead_time_std": 1,
            "holding_cost": 1,
            "external_demand": {"mean": 1, "std": 1},
            "current_base_stock": 1,
        },
        {
            "id": "kit",
            "lead_time": 1,
            "holding_cost": 1,
            "review_period": 2,
            "stockable": False,
            "inputs": [{"material": "part"}],
        },
    ],
    "activities": [{"id": "a", "duration": 2, "materials": [{"material": "kit"}]}],
}


@cache
def warm_up_simulation() -> None:
    """Compile the kernels, or load them from Numba's cache. Only the first call does anything."""
    # Once glibc has seen a large array freed, it keeps a block's memory for the next block.
    # Without that, a quarter of a simulation's time goes to page faults.
    np.empty(30 * 2**20, np.uint8)
    compiled = compile_instance(read_instance(_KIT).instance)
    policy = current_policy(compiled)
    assert policy is not None
    world = World(compiled)
    traffic_of(world)
    result = Simulator(world, policy).run(0, 10, Clock(math.inf))
    costs_of(world, policy, result.tally)
