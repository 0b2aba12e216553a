"""How late a schedule under resources may have to end."""

from bisect import bisect_right
from functools import partial

from solver_core.model.arrays import Project
from solver_core.model.compiling import CompiledInstance
from solver_core.model.costs import finish_cost


def serial_horizon(compiled: CompiledInstance, latest_service: int) -> int:
    """When a project ends if it waits for everything and then does one thing at a time."""
    activities, lags = compiled.project.activities, compiled.project.links["lag"]
    release = max(latest_service, activities["earliest_start"].max(initial=0))
    return int(release + activities["longest"].sum() + lags[lags > 0].sum())


def latest_finishes(project: Project, horizon: int, to_beat: float, constant: float) -> list[int]:
    """By type: any later breaks the deadline, or with the `constant` costs more than `to_beat`."""
    budget, latest = to_beat * (1 + 1e-9) - constant, []
    for kind in project.types:
        times = range(min(horizon, kind["deadline"]) + 1)
        beyond = bisect_right(times, budget, key=partial(finish_cost, kind, project.tiers))
        latest.append(max(beyond - 1, 0))
    return latest
