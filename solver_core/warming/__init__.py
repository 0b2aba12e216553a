"""Loading the kernels that a job needs before its clock starts."""

from collections.abc import Callable
from contextlib import nullcontext

from api_schemas.collector import collector_paused
from api_schemas.instance import Instance, is_simulated
from solver_core.resources.heuristics.search import is_tiny
from solver_core.warming import parts
from solver_core.warming.second_core import helped_with

_loaded: set[Callable[[], None]] = set()


def warm_up(instance: Instance | None = None, *, threads: int = 1, backwards: bool = False) -> None:
    """Compile the kernels that `instance` needs, or all, or load them from Numba's cache.

    With more than one of `threads`, a second process shares the compiling. Processes that start
    together can share it instead: some of them go `backwards`.
    """
    needed = parts_for(instance)[:: -1 if backwards else 1]
    if pending := [part for part in needed if part not in _loaded]:
        with helped_with(pending[::-1]) if threads > 1 else nullcontext(), collector_paused():
            for part in pending:
                part()
                _loaded.add(part)


def parts_for(instance: Instance | None) -> list[Callable[[], None]]:
    """In an order that two processes can work through from both ends, with little done twice."""
    is_any = instance is None
    has_resources = instance is None or bool(instance.resources)
    is_searched = instance is None or (has_resources and not is_tiny(instance))
    needs = {
        parts.translation: True,
        parts.pricing: True,
        parts.sweeping: is_any,
        parts.passing: True,
        parts.branching: True,
        parts.sequencing: has_resources,
        parts.annealing: is_searched,
        parts.breeding: is_searched,
        parts.promising: instance is None or instance.options.method == "reliable",
        parts.simulation: instance is None or is_simulated(instance),
        parts.presolving: True,
    }
    return [part for part, is_needed in needs.items() if is_needed]
