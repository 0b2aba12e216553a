"""Loading every kernel before the first real solve has to wait for it."""

from api_schemas.reading import read_instance
from solver_core.planning import solve

_DIAMOND = {
    "project_types": [{"id": "p", "rate": 1, "due": 4, "delay_penalty": 2}],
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
}


def warm_up() -> None:
    """Compiles the kernels, or loads them from Numba's cache."""
    solve(read_instance(_DIAMOND))
