"""Finding the workloads that bind, and solving the time network with them."""

from dataclasses import replace

import numpy as np

from solver_core.clock import Clock
from solver_core.model.arrays import Ints, Project
from solver_core.model.compiling import CompiledInstance, without_activities
from solver_core.model.solution import Decisions, Goal, Solution
from solver_core.network.translation import translate
from solver_core.presolve.windows import propagate
from solver_core.resources.alternatives import Alternatives, decisions_of, list_alternatives
from solver_core.resources.bounds.distances import measure_distances
from solver_core.resources.bounds.finding import Finder
from solver_core.resources.bounds.lagrangian import PricedWorkload, relax
from solver_core.resources.bounds.program import Program
from solver_core.resources.bounds.workloads import Workload
from solver_core.resources.heuristics.estimates import prices_around
from solver_core.resources.heuristics.layout import lay_out
from solver_core.resources.horizons import serial_horizon
from solver_core.resources.incumbent import Incumbent
from solver_core.resources.schedules import lenient_schedules
from solver_core.resources.sequencing import sequence_by_urgency
from solver_core.resources.usage import Resources
from solver_core.search.engine import solve_on_network

MOST_TIMED = 1_000
"""Beyond this many activities in all schedules, only workloads of a whole project are tried."""
MOST_ENTRIES = 5_000_000
"""The same beyond this many spans times periods, for the messages' sake."""
MOST_ROUNDS = 20


def raise_bound(
    compiled: CompiledInstance, goal: Goal, best: Incumbent, near: Solution
) -> list[PricedWorkload]:
    """Raise the bound at prices that suit plans `near` one, and try the decisions they favour.

    Returns the workloads that bind.
    """
    goal.clock.check()
    alternatives = list_alternatives(compiled.project, Resources(compiled))
    timed = can_be_timed(compiled.project, near.timing.finishes.max())
    priced = _price_workloads(compiled, alternatives, near, timed, goal.clock.share(0.5))
    if not priced:
        return priced
    relaxed = relax(compiled.project, alternatives, priced, timed)

    def report(_: float, bound: float) -> None:
        best.raise_bound(bound + relaxed.constant)

    exact = Goal(goal.clock, goal.gap / 2, goal.common, report=report)
    outcome = solve_on_network(replace(compiled, project=relaxed.project), exact)
    report(outcome.total, outcome.bound)
    if outcome.solution is None or best.is_settled():
        return priced
    decisions = decisions_of(alternatives, relaxed.choices, near.stock.service_times)
    if timed:
        service_times, durations, modes, _ = outcome.solution.decisions
        decisions = Decisions(service_times, durations[: -len(priced)], modes[: -len(priced)])
    urgency = near.timing.starts[near.graph.task_of].mean(axis=0)
    best.consider(sequence_by_urgency(compiled, decisions, goal.common, urgency))
    return priced


def can_be_timed(project: Project, horizon: int) -> bool:
    """Whether the linear program and the time network can afford to time every activity."""
    copies = len(lenient_schedules(project).does)
    tasks, spans = (copies * len(rows) for rows in (project.activities, project.links))
    return tasks <= MOST_TIMED and (2 * tasks + spans) * horizon <= MOST_ENTRIES


def _price_workloads(
    compiled: CompiledInstance,
    alternatives: Alternatives,
    near: Solution,
    timed: bool,
    clock: Clock,
) -> list[PricedWorkload]:
    """Solve the linear program, add the workloads that it overloads, and solve again."""
    project, schedules = compiled.project, lenient_schedules(compiled.project)
    layout = lay_out(project, resources := Resources(compiled))
    horizon = serial_horizon(compiled, near.stock.service_times.max(initial=0))
    program = Program(prices_around(compiled, alternatives, schedules, near), horizon)
    if timed:
        program.add_times(layout)
    finders: list[Finder] = []
    finding = clock.share(0.3)
    releases = schedules.releases(project, _earliest_service(compiled))
    for does, own in zip(schedules.does, releases, strict=True):
        if finders and finding.expired():
            break
        distances = measure_distances(project, layout, does, own, timed)
        finders.append(Finder(resources, alternatives, distances, does, len(releases) == 1))
    added: list[tuple[int, Workload]] = []
    prices: list[float] = []
    for _ in range(MOST_ROUNDS):
        if not program.solve():
            break
        prices, mixture = program.workload_prices(), program.mixture()
        if added and clock.expired():
            break
        found = [
            (schedule, workload)
            for schedule, finder in enumerate(finders)
            for workload in finder.worst(mixture, program.times(schedule))
        ]
        if not found:
            break
        for schedule, workload in found:
            program.add_workload(schedule, workload)
        added += found
    # Without a price, a workload still takes its least work. The last may be what cannot fit.
    return [
        PricedWorkload(workload, schedules.of_type == schedule, sum(prices[place : place + 1]))
        for place, (schedule, workload) in enumerate(added)
        if place >= len(prices) or prices[place] > 0
    ]


def _earliest_service(compiled: CompiledInstance) -> Ints:
    translation = translate(compiled.supply, without_activities(compiled.project), False)
    propagate(translation.network.points, translation.network.spans)
    return np.asarray(translation.network.points["lo"][translation.service_points])
