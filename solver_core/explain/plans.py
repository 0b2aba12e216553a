"""What a method found, put together as a plan."""

import math
from collections.abc import Sequence
from time import monotonic
from typing import NamedTuple

from api_schemas.collector import collector_paused
from api_schemas.faults import Notice
from api_schemas.plan.plan import Conflict, Plan
from api_schemas.validation.reading import CheckedInstance
from solver_core.explain.comparison import compare
from solver_core.explain.rows import Fields, activity_rows, cost_of, material_rows, schedule_rows
from solver_core.methods import Answer
from solver_core.model.compiling import CompiledInstance
from solver_core.resources.usage import resource_rows
from solver_core.simulation.verdicts import Judgement


class Found(NamedTuple):
    """A method's answer, and what a simulation made of it."""

    answer: Answer
    judgement: Judgement = Judgement([])
    own_fields: Fields | None = None
    """The fields of the plan that this method does not take from the formulas."""


@collector_paused()
def plan_of(
    checked: CheckedInstance,
    compiled: CompiledInstance,
    found: Found,
    began: float,
    conflicts: Sequence[Conflict] = (),
) -> Plan:
    """The plan of a solve that `began` at that time."""
    instance, (result, judgement, own_fields) = checked.instance, found
    return Plan(
        **_findings(compiled, result, judgement) | (own_fields or {}),
        simulation=judgement.simulation,
        current=judgement.current,
        name=instance.name,
        currency=instance.currency,
        time_unit=instance.time_unit,
        status=result.status,
        method=instance.options.method,
        engine=result.outcome.engine,
        warnings=checked.warnings + _caveats(result) + judgement.warnings,
        conflicts=list(conflicts),
        metadata=instance.metadata,
        solve_seconds=monotonic() - began,
    )


def gap_between(total: float, bound: float) -> float:
    """How far a total may be above the least, as a share of it."""
    return max(0.0, (total - bound) / total) if total else 0.0


def _findings(compiled: CompiledInstance, result: Answer, judgement: Judgement) -> Fields:
    solution, bound = result.outcome.solution, result.outcome.bound
    if solution is None:
        return {"lower_bound": bound if bound < math.inf else None}
    fields: Fields = {
        "lower_bound": min(bound, solution.total),
        "gap": gap_between(solution.total, bound),
        "cost": cost_of(compiled, solution),
        "materials": material_rows(compiled, solution),
        "activities": activity_rows(compiled, solution),
        "schedules": schedule_rows(compiled, solution),
        "resources": resource_rows(compiled, solution),
    }
    baseline = result.baseline
    if baseline is not None and baseline.outcome.solution is not None:
        fields["baseline"] = compare(compiled, baseline.status, baseline.outcome.solution, solution)
        fields["baseline"] |= judgement.baseline or {}
    return fields


def _caveats(result: Answer) -> list[Notice]:
    if result.baseline is None or result.baseline.status in ("optimal", "infeasible"):
        return []
    detail = (
        "Time ran out before the sequential plan was proved, so the saving over it is missing or "
        "may be overstated. Raise `time_limit` to be sure."
    )
    return [Notice(code="baseline_unproved", detail=detail, pointers=["/options/time_limit"])]
