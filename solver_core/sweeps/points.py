"""The rows of a sweep, with the work that its points share done once."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress
from dataclasses import replace

from api_schemas.faults import InvalidInputError
from api_schemas.instance import ProjectType
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.points import CheckedSweep
from api_schemas.sweeps.sweep import SweepRow
from solver_core.clock import OutOfTimeError
from solver_core.explain.comparison import saving_percent
from solver_core.explain.plans import gap_between
from solver_core.explain.rows import cost_of
from solver_core.methods import Answer, answer, optimise
from solver_core.model.compiling import CompiledInstance, compile_instance, compile_types
from solver_core.model.solution import Decisions, Goal, Outcome, cheapest, evaluate
from solver_core.planning import goal_of, solve
from solver_core.sweeps.finish_curve import FinishCurve, trace_curve
from solver_core.sweeps.simulated import is_simulated_point, row_of_plan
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
        """Whether its points are read off a curve, and so need no plan to start from."""
        return any(self._curves.values())

    def with_types(self, project_types: list[ProjectType]) -> CompiledInstance:
        """The member that has these types."""
        types, tiers = compile_types(project_types)
        project = self.compiled.project._replace(types=types, tiers=tiers)
        return replace(self.compiled, project=project)

    def optimise(self, compiled: CompiledInstance, goal: Goal) -> Outcome:
        """An engine that reads the answer off a curve where it can."""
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
    chunk = _Chunk(sweep, indexes, should_stop)
    for index in indexes:
        try:
            row = chunk.row(index)
        except InvalidInputError as error:
            row = sweep.invalid_row(index, error)
        if should_stop is not None and should_stop():
            return
        yield row


class _Chunk:
    """Consecutive points, and what each leaves to those after it."""

    def __init__(
        self, sweep: CheckedSweep, indexes: range, should_stop: Callable[[], bool] | None
    ) -> None:
        self._sweep, self._should_stop = sweep, should_stop
        self._keys = {index: sweep.family(index) for index in indexes}
        self._to_come = Counter(self._keys.values())
        self._families: dict[Hashable, Family] = {}
        self._neighbour: Decisions | None = None
        self._plan: Plan | None = None

    def row(self, index: int) -> SweepRow:
        """The point's row, or `InvalidInputError`. Ask for each index once, in order."""
        key = self._keys[index]
        self._to_come[key] -= 1
        is_last = not self._to_come[key]
        if family := self._families.pop(key, None) if is_last else self._families.get(key):
            return self._solved(index, family.with_types(self._sweep.project_types(index)), family)
        checked = self._sweep.checked(index)
        if is_simulated_point(checked.instance.options):
            plan = solve(checked, should_stop=self._should_stop, neighbour=self._plan)
            self._plan = plan if plan.cost else self._plan
            return row_of_plan(self._sweep, index, plan)
        compiled = compile_instance(checked.instance)
        if not is_last and len(self._families) < MOST_FAMILIES:
            family = self._families[key] = Family(compiled)
        return self._solved(index, compiled, family)

    def _solved(self, index: int, compiled: CompiledInstance, family: Family | None) -> SweepRow:
        goal = goal_of(compiled.instance.options, self._should_stop)
        if compiled.instance.resources:
            result = answer(compiled, goal)
        else:
            if self._neighbour is not None and (family is None or not family.has_curve):
                start = cheapest(evaluate(compiled, self._neighbour, goal.common))
                goal = replace(goal, start=start)
            result = answer(compiled, goal, optimise if family is None else family.optimise)
        if result.outcome.solution is not None:
            self._neighbour = result.outcome.solution.decisions
        return _row(self._sweep, index, compiled, result)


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
