"""Solving in this process. The solver is imported on first use, since it loads Numba."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan, SolveProgress
from api_schemas.validation.reading import read_instance


def solve(
    instance: Instance | Mapping[str, Any],
    *,
    on_progress: Callable[[SolveProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    threads: int = 1,
) -> Plan:
    """Plan one instance. Raises `InvalidInputError` with every fault in it.

    An infeasible instance is no error: its plan says so, and why. `should_stop` is asked often;
    once it says yes, the best plan so far is returned.
    """
    if threads < 1:
        raise ValueError("threads must be at least 1.")
    checked = read_instance(instance)

    import solver_core

    return solver_core.solve(
        checked, should_stop=should_stop, on_progress=on_progress, threads=threads
    )


def with_dates(plan: Plan, instance: Instance | Mapping[str, Any], confirmed: date) -> Plan:
    """A copy of the instance's plan, with the dates of a project that is confirmed that day."""
    from services import dates

    return dates.with_dates(plan, read_instance(instance).instance, confirmed)
