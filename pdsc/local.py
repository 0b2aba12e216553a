"""Work in this process. The solver is imported on first use, since it loads Numba."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan, SolveProgress
from api_schemas.plan.simulation import Simulation
from api_schemas.validation.plans import CheckedPlan, read_simulation_request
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
    _check_threads(threads)
    checked = read_instance(instance)

    import solver_core

    return solver_core.solve(
        checked, should_stop=should_stop, on_progress=on_progress, threads=threads
    )


def simulate(
    instance: Instance | Mapping[str, Any],
    plan: Plan | Mapping[str, Any],
    *,
    on_progress: Callable[[SolveProgress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    threads: int = 1,
) -> Simulation:
    """Run a plan, ours or anyone's, against the instance's random demand and durations.

    Only the plan's decisions are read. Raises `InvalidInputError` with every fault in either. At
    the time limit, or once `should_stop` says yes, the figures so far are returned with a warning;
    if there are none yet, it raises `TimeoutError`.
    """
    _check_threads(threads)
    checked = read_simulation_request({"instance": instance, "plan": plan})
    return simulate_checked(checked, on_progress, should_stop, threads)


def simulate_checked(
    plan: CheckedPlan,
    on_progress: Callable[[SolveProgress], None] | None,
    should_stop: Callable[[], bool] | None,
    threads: int,
) -> Simulation:
    """`simulate`, for a plan that has been read already."""
    import solver_core

    try:
        return solver_core.simulate(
            plan, should_stop=should_stop, on_progress=on_progress, threads=threads
        )
    except solver_core.OutOfTimeError:
        detail = "The simulation was stopped, or reached `time_limit`, before it had any figures."
        raise TimeoutError(detail) from None


def with_dates(plan: Plan, instance: Instance | Mapping[str, Any], confirmed: date) -> Plan:
    """A copy of the instance's plan, with the dates of a project that is confirmed that day."""
    from services import dates

    return dates.with_dates(plan, read_instance(instance).instance, confirmed)


def _check_threads(threads: int) -> None:
    if threads < 1:
        raise ValueError("threads must be at least 1.")
