"""A plan as a simulation runs it: its decisions, and nothing that formulas made of them."""

from typing import NamedTuple

import numpy as np

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.plan.decisions import PlanDecisions
from solver_core.compiler import kernel
from solver_core.model.arrays import Floats, Ints, Records, Supply
from solver_core.model.compiling import CompiledInstance
from solver_core.model.costs import usual_source
from solver_core.model.pricing import inbound_time
from solver_core.model.solution import Decisions, Solution
from solver_core.model.timing import ARC, earliest_starts, precedences
from solver_core.resources.sequencing import handovers_at, handovers_by_urgency
from solver_core.resources.usage import Resources

UNPLANNED = -1
"""In place of a planned start: as early as the rest allows."""


class Policy(NamedTuple):
    """Everything that a plan tells an MRP system and a site manager."""

    service_times: Ints
    base_stocks: Floats
    review_periods: Ints
    sources: Ints
    """Into all the sources."""
    durations: Ints
    modes: Ints
    starts: Ints
    """Planned, by type and activity."""
    handovers: Records
    """Arcs that pass resources on, between the tasks of schedules that are not common."""

    @property
    def decisions(self) -> Decisions:
        """The part that the schedule depends on."""
        return Decisions(self.service_times, self.durations, self.modes, self.handovers)


@kernel
def inbound_times(supply: Supply, service_times: Ints) -> Ints:
    """For each material, how long after its release a replenishment is planned to start."""
    times = np.empty(len(service_times), np.int64)
    for index in range(len(times)):
        times[index] = inbound_time(supply, supply.materials[index], service_times)
    return times


def policy_of(compiled: CompiledInstance, solution: Solution) -> Policy:
    """The policy of a plan that the formulas priced."""
    stock, decisions = solution.stock.materials, solution.decisions
    return planned(
        compiled,
        Policy(
            service_times=solution.stock.service_times,
            base_stocks=stock["base_stock"].copy(),
            review_periods=stock["review_period"].copy(),
            sources=stock["source"].copy(),
            durations=decisions.durations,
            modes=decisions.modes,
            starts=solution.timing.starts[solution.graph.task_of],
            handovers=np.empty(0, ARC),
        ),
    )


def given_policy(compiled: CompiledInstance, plan: PlanDecisions) -> Policy:
    """The policy of anyone's plan, once it is checked against its instance."""
    instance, supply = compiled.instance, compiled.supply
    positions = [
        [source.id for source in item.sources].index(row.source) if row.source else 0
        for item, row in zip(instance.materials, plan.materials, strict=True)
    ]
    sources = supply.materials["first_source"] + np.array(positions, np.int64)
    reviews = np.array([row.review_period or 0 for row in plan.materials], np.int64)
    modes = np.array([-1 if row.mode is None else row.mode for row in plan.activities], np.int64)
    starts = np.full(compiled.project.does.shape, UNPLANNED)
    types = {kind.id: index for index, kind in enumerate(instance.project_types)}
    activities = {activity.id: index for index, activity in enumerate(instance.activities)}
    for schedule in plan.schedules:
        columns = [activities[row.id] for row in schedule.activities]
        starts[types[schedule.project_type], columns] = [row.start for row in schedule.activities]
    policy = Policy(
        service_times=np.array([row.service_time for row in plan.materials], np.int64),
        base_stocks=np.array([row.base_stock for row in plan.materials], float),
        review_periods=np.where(reviews, reviews, supply.sources["least_review"][sources]),
        sources=sources,
        durations=np.array([row.duration for row in plan.activities], np.int64),
        modes=np.where(modes < 0, -1, compiled.project.activities["first_mode"] + modes),
        starts=starts,
        handovers=np.empty(0, ARC),
    )
    if faults := _overloads(compiled, policy.decisions):
        raise InvalidInputError(faults)
    return planned(compiled, policy)


def current_policy(compiled: CompiledInstance) -> Policy | None:
    """Today's practice, if any material has a `current_base_stock`."""
    supply, levels = compiled.supply, [m.current_base_stock for m in compiled.instance.materials]
    if all(level is None for level in levels):
        return None
    base_stocks = np.array([level or 0.0 for level in levels])
    sources = np.array([usual_source(material, supply.sources) for material in supply.materials])
    has_stock = (base_stocks > 0) & supply.materials["stockable"]
    service_times, settled = np.zeros(len(levels), np.int64), False
    while not settled:  # once for each level of the bill of materials
        times = inbound_times(supply, service_times) + supply.sources["lead_time"][sources]
        times[has_stock] = 0
        service_times, settled = times, np.array_equal(times, service_times)
    durations, modes = _normal_ways(compiled)
    return planned(
        compiled,
        Policy(
            service_times=service_times,
            base_stocks=base_stocks,
            review_periods=supply.sources["most_review"][sources],
            sources=sources,
            durations=durations,
            modes=modes,
            starts=np.full(compiled.project.does.shape, UNPLANNED),
            handovers=np.empty(0, ARC),
        ),
    )


def planned(compiled: CompiledInstance, policy: Policy) -> Policy:
    """The policy with every start planned, and the handovers that follow from the starts."""
    graph = precedences(compiled.project, policy.service_times, policy.durations, False)
    given, decisions = policy.starts.ravel(), policy.decisions
    graph.tasks["release"] = np.maximum(graph.tasks["release"], given)
    starts, handovers = earliest_starts(graph).starts, policy.handovers[:0]
    if compiled.instance.resources and given.size:
        if (given != UNPLANNED).all() and np.array_equal(starts, given):
            handovers = handovers_at(compiled, decisions, graph, starts)
        else:
            handovers = handovers_by_urgency(compiled, decisions, graph)
            graph = graph._replace(arcs=np.concatenate([graph.arcs, handovers]))
            starts = earliest_starts(graph).starts
    starts = np.where(given == UNPLANNED, starts, given).reshape(policy.starts.shape)
    return policy._replace(starts=starts, handovers=handovers)


def _normal_ways(compiled: CompiledInstance) -> tuple[Ints, Ints]:
    """Each activity's normal length, or the longest mode that its resources allow."""
    project, resources = compiled.project, Resources(compiled)
    durations, modes = project.activities["longest"].copy(), np.full(len(project.activities), -1)
    has_modes = project.activities["end_mode"] > project.activities["first_mode"]
    for index in np.flatnonzero(has_modes).tolist():
        ways = resources.possible_modes(index) or resources.modes(index)
        modes[index], durations[index] = min(
            ways, key=lambda w: (-w[1], project.modes["cost"][w[0]])
        )
    return durations, modes


def _overloads(compiled: CompiledInstance, decisions: Decisions) -> list[Fault]:
    instance, resources = compiled.instance, Resources(compiled)
    done = compiled.project.does.sum(axis=0)
    return [
        Fault(
            pointer=f"/instance/resources/{lacking}/capacity",
            detail=f"As planned, {instance.activities[index].id!r} needs more of "
            f"{instance.resources[lacking].id!r} than there is. Plan another mode, or raise this.",
        )
        for index, use in enumerate(resources.uses(decisions) if instance.resources else [])
        for lacking in resources.lacking(use)
        if done[index]
    ]
