"""The rows of a sweep, with the work that its points share done once."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace

from api_schemas.faults import InvalidInputError
from api_schemas.sweeps.points import CheckedSweep
from api_schemas.sweeps.sweep import SweepRow
from solver_core.clock import OutOfTimeError
from solver_core.explain.comparison import saving_percent
from solver_core.explain.rows import cost_of
from solver_core.methods import Answer, answer, optimise
from solver_core.model.compiling import CompiledInstance, compile_instance, compile_types
from solver_core.model.solution import Decisions, Goal, Outcome, cheapest, evaluate
from solver_core.planning import gap_between, goal_of
from solver_core.sweeps.finish_curve import FinishCurve, trace_curve
from solver_core.warming import warm_up

MOST_FAMILIES = 64
MOST_CURVE_BYTES = 4 * 2**20
"""A family forgets its curves when they pass this, but for the two that each point needs."""


class Family:
    """Points that differ only in what it costs to finish at a given time."""

    def __init__(self, compiled: CompiledInstance) -> None:
        self.compiled = compiled
        self._curves: dict[tuple[bytes, int, bool], FinishCurve | None] = {}

    @property
    def has_curve(self) -> bool:
        return any(self._curves.values())

    def optimise(self, compiled: CompiledInstance, goal: Goal) -> Outcome:
        # The baseline comes here too, with the durations and sources that it has fixed.
        materials = compiled.supply.materials
        sources = materials["end_source"] - materials["first_source"]
        name = compiled.project.activities.tobytes(), int(sources.sum()), goal.common
        with suppress(OutOfTimeError):
            if name not in self._curves:
                self._make_room()
                self._curves[name] = trace_curve(compiled, goal.common, goal.clock)
            self._curves[name] = curve = self._curves.pop(name)  # now the newest
            if curve is not None:
                return curve.solve(compiled, goal)
        return optimise(compiled, goal)

    def _make_room(self) -> None:
        if sum(curve.nbytes for curve in self._curves.values() if curve) > MOST_CURVE_BYTES:
            self._curves = dict(list(self._curves.items())[-2:])


def solve_points(
    sweep: CheckedSweep, indexes: range, *, should_stop: Callable[[], bool] | None = None
) -> Iterator[SweepRow]:
    """A row for each point, in order. When told to stop it ends without the point in hand."""
    warm_up()
    keys = [sweep.family(index) for index in indexes]
    to_come = Counter(keys)
    families: dict[Hashable, Family] = {}
    neighbour: Decisions | None = None
    for index, key in zip(indexes, keys, strict=True):
        to_come[key] -= 1
        family = families.get(key) if to_come[key] else families.pop(key, None)
        try:
            compiled = _compiled(sweep, index, family)
        except InvalidInputError as error:
            yield sweep.invalid_row(index, error)
            continue
        if family is None and to_come[key] and len(families) < MOST_FAMILIES:
            family = families[key] = Family(compiled)
        goal = goal_of(compiled.instance.options, should_stop)
        if compiled.instance.resources:
            result = answer(compiled, goal)
        else:
            if neighbour is not None and (family is None or not family.has_curve):
                goal = replace(goal, start=cheapest(evaluate(compiled, neighbour, goal.common)))
            result = answer(compiled, goal, optimise if family is None else family.optimise)
        if should_stop is not None and should_stop():
            return
        if result.outcome.solution is not None:
            neighbour = result.outcome.solution.decisions
        yield _row(sweep, index, compiled, result)


def _compiled(sweep: CheckedSweep, index: int, family: Family | None) -> CompiledInstance:
    if family is None:
        return compile_instance(sweep.checked(index).instance)
    types, tiers = compile_types(sweep.project_types(index))
    return replace(
        family.compiled, project=family.compiled.project._replace(types=types, tiers=tiers)
    )


def _row(sweep: CheckedSweep, index: int, compiled: CompiledInstance, result: Answer) -> SweepRow:
    scenario, values = sweep.labels(index)
    solution, baseline = result.outcome.solution, result.baseline
    if solution is None:
        return SweepRow(index=index, scenario=scenario, values=values, status=result.status)
    type_ids = (project_type.id for project_type in compiled.instance.project_types)
    compared = baseline.outcome.total if baseline and baseline.outcome.solution else None
    return SweepRow(
        index=index,
        scenario=scenario,
        values=values,
        status=result.status,
        cost=cost_of(compiled, solution),
        gap=gap_between(solution.total, result.outcome.bound),
        finishes=dict(zip(type_ids, solution.timing.finishes.tolist(), strict=True)),
        baseline_total=compared,
        saving_percent=None if compared is None else saving_percent(compared, solution.total),
    )
