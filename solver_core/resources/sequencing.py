"""Deciding who gets a resource first, and recording that as arcs between tasks.

With those arcs the critical path method is true again: any schedule that keeps to them keeps to
the capacities.
"""

import heapq

import numpy as np

from solver_core.model.arrays import Floats, Ints, Project, Records, records_of
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Decisions, Solution, evaluate
from solver_core.model.timing import ARC, RESOURCE, Precedences, earliest_starts, latest_starts
from solver_core.resources.levelling import HOLD, UNPLACED, Holdings, shift_left
from solver_core.resources.usage import Resources


def serial_horizon(compiled: CompiledInstance, latest_service: int) -> int:
    """When a project ends if it waits for everything and then does one thing at a time."""
    activities, lags = compiled.project.activities, compiled.project.links["lag"]
    release = max(latest_service, activities["earliest_start"].max(initial=0))
    return int(release + activities["longest"].sum() + lags[lags > 0].sum())


def sequence(
    compiled: CompiledInstance, decisions: Decisions, common: bool, starts: Ints
) -> Solution:
    """The earliest schedule that follows feasible `starts`, by type and activity."""
    unlimited = evaluate(compiled, decisions, common)
    task_starts = np.full(len(unlimited.graph.tasks), UNPLACED)
    task_starts[unlimited.graph.task_of] = starts
    tasks = np.unique(unlimited.graph.task_of)
    order = tasks[np.argsort(task_starts[tasks], kind="stable")]
    return _place(compiled, unlimited, common, order, task_starts)


def sequence_by_urgency(
    compiled: CompiledInstance, decisions: Decisions, common: bool, urgency: Floats | None = None
) -> Solution:
    """A greedy schedule, least `urgency` first: by default, an activity's latest start."""
    unlimited = evaluate(compiled, _with_possible_modes(compiled, decisions), common)
    graph = unlimited.graph
    if urgency is None:
        urgency = latest_starts(graph, unlimited.timing.finishes)[graph.task_of].mean(axis=0)
    tasks = graph.task_of[:, in_turn(compiled.project, urgency)].T.ravel().tolist()
    order = np.array(list(dict.fromkeys(tasks)), np.int64)
    return _place(compiled, unlimited, common, order, np.full(len(graph.tasks), UNPLACED))


def handovers_at(
    compiled: CompiledInstance, decisions: Decisions, graph: Precedences, starts: Ints
) -> Records:
    """The arcs that pass resources on in the order of the tasks' `starts`, which stay as given."""
    holdings, short = _holdings(compiled, decisions, graph), np.full(len(starts), -1)
    return _handovers(graph, holdings, starts, short, len(compiled.instance.resources))


def handovers_by_urgency(
    compiled: CompiledInstance, decisions: Decisions, graph: Precedences
) -> Records:
    """The arcs of a greedy schedule for tasks whose releases and lengths are settled."""
    latest = latest_starts(graph, earliest_starts(graph).finishes)
    order = graph.task_of[:, in_turn(compiled.project, latest[graph.task_of].mean(axis=0))]
    holdings, starts = _holdings(compiled, decisions, graph), np.full(len(graph.tasks), UNPLACED)
    end = serial_horizon(compiled, graph.tasks["release"].max(initial=0))
    short = shift_left(graph, holdings, order.T.ravel(), starts, end)
    return _handovers(graph, holdings, starts, short, len(compiled.instance.resources))


def in_turn(project: Project, urgency: Floats) -> Ints:
    """Activities by urgency, but never before a predecessor."""
    keys, befores = urgency.tolist(), project.links["activity"].tolist()
    firsts, ends = (project.activities[name].tolist() for name in ("first_link", "end_link"))
    order = project.order.tolist()
    for after in reversed(order):
        for before in befores[firsts[after] : ends[after]]:
            keys[before] = min(keys[before], keys[after])
    return np.array(sorted(order, key=keys.__getitem__), np.int64)


def _with_possible_modes(compiled: CompiledInstance, decisions: Decisions) -> Decisions:
    resources = Resources(compiled)
    durations, modes = decisions.durations.copy(), decisions.modes.copy()
    for index, use in enumerate(resources.uses(decisions)):
        if resources.lacking(use) and compiled.project.does[:, index].any():
            modes[index], durations[index] = min(
                resources.possible_modes(index), key=lambda w: w[1]
            )
    return Decisions(decisions.service_times, durations, modes)


def _place(
    compiled: CompiledInstance, unlimited: Solution, common: bool, order: Ints, starts: Ints
) -> Solution:
    decisions, graph = unlimited.decisions, unlimited.graph
    holdings = _holdings(compiled, decisions, graph)
    end = serial_horizon(compiled, unlimited.stock.service_times.max(initial=0))
    end = max(end, (starts + graph.tasks["length"]).max())
    short = shift_left(graph, holdings, order, starts, end)
    handovers = _handovers(graph, holdings, starts, short, len(compiled.instance.resources))
    return evaluate(compiled, decisions._replace(handovers=handovers), common)


def _holdings(compiled: CompiledInstance, decisions: Decisions, graph: Precedences) -> Holdings:
    resources = Resources(compiled)
    uses, count = resources.uses(decisions), len(resources.capacities)
    holds: list[list[tuple[int, int]]] = [[] for _ in range(len(graph.tasks))]
    for kind, activity in np.argwhere(compiled.project.does).tolist():
        own = holds[graph.task_of[kind, activity]]
        own += [(kind * count + resource, amount) for resource, amount in uses[activity].items()]
    return Holdings(
        np.cumsum([0, *map(len, holds)]),
        np.array([hold for own in holds for hold in own], HOLD),
        np.tile(resources.capacities, len(graph.task_of)),
    )


def _handovers(
    graph: Precedences, holdings: Holdings, starts: Ints, short: Ints, resource_count: int
) -> Records:
    """Each task takes the units that have been free longest, which leaves the most slack."""
    lengths, first = graph.tasks["length"].tolist(), holdings.first.tolist()
    holds = holdings.holds.tolist()
    lots = [[(0, -1, capacity)] for capacity in holdings.capacities.tolist()]
    arcs: dict[tuple[int, int], int] = {}
    for task in np.argsort(starts, kind="stable").tolist():
        for pool, amount in holds[first[task] : first[task + 1]]:
            # A task may take over several resources at once, and be waiting for only one.
            culprit = pool if short[task] < 0 else short.item(task)
            missing = amount
            while missing > 0:
                free_at, holder, size = heapq.heappop(lots[pool])
                if holder >= 0:
                    arcs.setdefault((holder, task), culprit % resource_count)
                if size > missing:
                    heapq.heappush(lots[pool], (free_at, holder, size - missing))
                missing -= size
            heapq.heappush(lots[pool], (starts.item(task) + lengths[task], task, amount))
    return records_of(
        ARC,
        list(arcs),
        before=[holder for holder, _ in arcs],
        after=[task for _, task in arcs],
        lag=[lengths[holder] for holder, _ in arcs],
        cause=RESOURCE,
        culprit=list(arcs.values()),
    )
