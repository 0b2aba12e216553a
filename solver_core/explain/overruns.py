"""Deadlines that no single chain breaks, explained by the plan that comes nearest to them."""

from dataclasses import replace

import numpy as np

from api_schemas.plan.plan import Conflict
from solver_core.methods import optimise, without_material_costs
from solver_core.model.arrays import NEVER, TIER, Ints, records_of
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Goal, Solution

MOST_NAMED = 20


def deadlines_together(compiled: CompiledInstance, goal: Goal) -> Conflict:
    """What stands between an instance and its deadlines, and by how much they are missed."""
    instance, project = compiled.instance, compiled.project
    several = len(instance.project_types) > 1
    causes = [
        "each activity taking one and the same time in every type"
        if several
        else "the durations and links of the activities"
    ]
    causes += ["one schedule for all types"] * (goal.common and several)
    causes += [f"the capacity of {resource.id!r}" for resource in instance.resources]
    detail = f"The deadlines cannot be met with {' and '.join(causes)}."
    limits = {"project_types": project.types, "activities": project.activities}
    if (nearest := _nearest_plan(compiled, goal)) is not None:
        finishes = np.append(nearest.timing.finishes, _activity_finishes(compiled, nearest))
        deadlines = np.concatenate([records["deadline"] for records in limits.values()])
        names = [repr(project_type.id) for project_type in instance.project_types]
        names += [f"activity {activity.id!r}" for activity in instance.activities]
        late = ", ".join(
            f"{names[index]} finishes at {finishes[index]}, "
            f"{finishes[index] - deadlines[index]} past its deadline of {deadlines[index]}"
            for index in np.flatnonzero(finishes > deadlines)[:MOST_NAMED]
        )
        detail += f" In the nearest plan found, {late}."
    pointers = [
        f"/{name}/{index}/deadline"
        for name, records in limits.items()
        for index in np.flatnonzero(records["deadline"] < NEVER)
    ]
    pointers += [f"/resources/{index}/capacity" for index in range(len(instance.resources))]
    return Conflict(
        detail=detail, pointers=pointers + ["/options/method"] * (goal.common and several)
    )


def _nearest_plan(compiled: CompiledInstance, goal: Goal) -> Solution | None:
    """The least overrun of the types, given the least grace that the activities all need."""

    def plan_with(grace: int, share: float) -> Solution | None:
        own = Goal(goal.clock.share(share), 0, goal.common, goal.threads)
        return optimise(_pricing_overruns(compiled, grace), own).solution

    deadlines = compiled.project.activities["deadline"]
    nearest = plan_with(NEVER, 1 if (deadlines == NEVER).all() else 0.2)
    least = 0
    while nearest is not None and not goal.clock.expired():
        enough = int((_activity_finishes(compiled, nearest) - deadlines).max(initial=0))
        if least >= enough:
            break
        grace = (least + enough) // 2
        if (found := plan_with(grace, 0.3)) is None:
            least = grace + 1
        else:
            nearest = found
    return nearest


def _pricing_overruns(compiled: CompiledInstance, grace: int) -> CompiledInstance:
    """Only periods past a type's deadline cost anything, and activities get `grace` more."""
    project = compiled.project
    types, activities = project.types.copy(), project.activities.copy()
    deadlines = types["deadline"].tolist()
    tiers = records_of(TIER, deadlines, begin=deadlines, end=NEVER, penalty=1)
    types["first_tier"] = np.arange(len(types))
    types["end_tier"] = types["first_tier"] + 1
    types["rate"], types["indirect_cost"], types["deadline"] = 1, 0, NEVER
    activities["rate"] = 0
    activities["deadline"] = np.minimum(activities["deadline"] + grace, NEVER)
    project = project._replace(types=types, tiers=tiers, activities=activities)
    return without_material_costs(replace(compiled, project=project))


def _activity_finishes(compiled: CompiledInstance, solution: Solution) -> Ints:
    """Each activity's last finish among the types that do it."""
    ends = (solution.timing.starts + solution.graph.tasks["length"])[solution.graph.task_of]
    return np.asarray((ends * compiled.project.does).max(axis=0, initial=0))
