"""The rows of a sweep."""

from collections.abc import Callable, Iterator

from api_schemas.faults import InvalidInputError
from api_schemas.sweep import SweepRow
from api_schemas.sweep_points import CheckedSweep
from solver_core.comparison import saving_percent
from solver_core.explanation import cost_of
from solver_core.methods import Answer, answer
from solver_core.planning import gap_between, goal_of
from solver_core.problem import Problem, compile_problem


def solve_points(
    sweep: CheckedSweep, indexes: range, *, should_stop: Callable[[], bool] | None = None
) -> Iterator[SweepRow]:
    """A row for each point, in order. When told to stop it ends without the point in hand."""
    for index in indexes:
        try:
            problem = compile_problem(sweep.checked(index).instance)
        except InvalidInputError as error:
            yield sweep.invalid_row(index, error)
            continue
        result = answer(problem, goal_of(problem.instance.options, should_stop))
        if should_stop is not None and should_stop():
            return
        yield _row(sweep, index, problem, result)


def _row(sweep: CheckedSweep, index: int, problem: Problem, result: Answer) -> SweepRow:
    scenario, values = sweep.labels(index)
    row = SweepRow(index=index, scenario=scenario, values=values, status=result.status)
    if (solution := result.outcome.solution) is None:
        return row
    row.cost, row.gap = (
        cost_of(problem, solution),
        gap_between(solution.total, result.outcome.bound),
    )
    type_ids = (project_type.id for project_type in problem.instance.project_types)
    row.finishes = dict(zip(type_ids, solution.timing.finishes.tolist(), strict=True))
    if result.baseline is not None and result.baseline.outcome.solution is not None:
        row.baseline_total = result.baseline.outcome.total
        row.saving_percent = saving_percent(row.baseline_total, solution.total)
    return row
