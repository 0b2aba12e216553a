"""One small instance with every kind of field, and short ways to sweep it."""

import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.sweeps.points import read_sweep


def cabin():
    return {
        "time_unit": "week",
        "annual_holding_rate": 0.26,
        "project_types": [
            {
                "id": "cabin",
                "rate": 2,
                "due": 20,
                "delay_penalty": 5,
                "delay_tiers": [{"after": 3, "penalty": 9}, {"after": 6, "penalty": 0}],
            },
            {"id": "shed", "rate": 1, "variance": 3},
        ],
        "materials": [
            {"id": "steel", "lead_time": 10, "holding_cost": 4},
            {"id": "1/2~ pipe", "lead_time": 3, "unit_cost": 200, "safety_factor": 2},
            {"id": "frame", "lead_time": 2, "holding_cost": 9, "inputs": ["steel", "1/2~ pipe"]},
        ],
        "activities": [
            {"id": "dig", "duration": 4, "cost": 10, "resources": [{"resource": "crew"}]},
            {
                "id": "raise",
                "modes": [{"duration": 6, "cost": 20}, {"duration": 3, "cost": 50}],
                "predecessors": [{"activity": "dig"}, {"activity": "dig", "type": "FF"}],
                "materials": ["frame"],
            },
        ],
        "resources": [{"id": "crew", "capacity": 2}],
    }


def axis(path, *values, op="set"):
    return {"path": path, "op": op, "values": list(values)}


def sweep_of(*axes, **rest):
    return read_sweep({"instance": cabin(), "axes": list(axes), **rest})


def faults_of(*axes, **rest):
    with pytest.raises(InvalidInputError) as refusal:
        sweep_of(*axes, **rest)
    return {fault.pointer: fault.detail for fault in refusal.value.errors}
