"""Deciding who gets a resource first, and recording that as arcs between tasks.

With those arcs the critical path method is true again: any schedule that keeps to them keeps to
the capacities.
"""

import heapq

import numpy as np

from solver_core.kernels.levelling import HOLD, UNPLACED, Holdings, shift_left
from solver_core.kernels.records import Ints, Records
from solver_core.kernels.timing import ARC, RESOURCE, Precedences, latest_starts
from solver_core.problem import Problem
from solver_core.resources.usage import Resources
from solver_core.solution import Decisions, Solution, evaluate


def serial_horizon(problem: Problem, latest_service: int) -> int:
    """When a project ends if it waits for everything and then does one thing at a time."""
    activities, lags = problem.project.activities, problem.project.links["lag"]
    release = max(latest_service, activities["earliest_start"].max(initial=0))
    return int(release + activities["longest"].sum() + lags[lags > 0].sum())


def sequence(problem: Problem, decisions: Decisions, common: bool, starts: Ints | None) -> Solution:
    """The earliest schedule that follows `starts`, by type and activity, or else a greedy one."""
    unlimited = evaluate(problem, decisions, common)
    graph = unlimited.graph
    holdings = _holdings(problem, decisions, graph)
    task_starts = np.full(len(graph.tasks), UNPLACED)
    if starts is None:
        order = _most_urgent_first(problem, unlimited)
    else:
        task_starts[graph.task_of] = starts
        tasks = np.unique(graph.task_of)
        order = tasks[np.argsort(task_starts[tasks], kind="stable")]
    end = serial_horizon(problem, unlimited.stock.service_times.max(initial=0))
    shift_left(
        graph, holdings, order, task_starts, max(end, (task_starts + graph.tasks["length"]).max())
    )
    handovers = _handovers(graph, holdings, task_starts, len(problem.instance.resources))
    return evaluate(problem, decisions._replace(handovers=handovers), common)


def _holdings(problem: Problem, decisions: Decisions, graph: Precedences) -> Holdings:
    resources = Resources(problem)
    uses, count = resources.uses(decisions), len(resources.capacities)
    holds: list[list[tuple[int, int]]] = [[] for _ in range(len(graph.tasks))]
    for kind, activity in np.argwhere(problem.project.does).tolist():
        own = holds[graph.task_of[kind, activity]]
        own += [(kind * count + resource, amount) for resource, amount in uses[activity].items()]
    return Holdings(
        np.cumsum([0, *map(len, holds)]),
        np.array([hold for own in holds for hold in own], HOLD),
        np.tile(resources.capacities, len(graph.task_of)),
    )


def _most_urgent_first(problem: Problem, unlimited: Solution) -> Ints:
    """By latest start, but never before a predecessor."""
    graph = unlimited.graph
    urgency = latest_starts(graph, unlimited.timing.finishes).tolist()
    for before, after, *_ in reversed(graph.arcs.tolist()):
        urgency[before] = min(urgency[before], urgency[after])
    in_link_order = dict.fromkeys(graph.task_of[:, problem.project.order].T.ravel().tolist())
    return np.array(sorted(in_link_order, key=urgency.__getitem__), np.int64)


def _handovers(
    graph: Precedences, holdings: Holdings, starts: Ints, resource_count: int
) -> Records:
    """Each task takes the units that have been free longest, which leaves the most slack."""
    lengths, first = graph.tasks["length"].tolist(), holdings.first.tolist()
    holds = holdings.holds.tolist()
    lots = [[(0, -1, capacity)] for capacity in holdings.capacities.tolist()]
    arcs: dict[tuple[int, int], int] = {}
    for task in np.argsort(starts, kind="stable").tolist():
        for pool, amount in holds[first[task] : first[task + 1]]:
            missing = amount
            while missing > 0:
                free_at, holder, size = heapq.heappop(lots[pool])
                if holder >= 0:
                    arcs.setdefault((holder, task), pool % resource_count)
                if size > missing:
                    heapq.heappush(lots[pool], (free_at, holder, size - missing))
                missing -= size
            heapq.heappush(lots[pool], (starts.item(task) + lengths[task], task, amount))
    rows = [(*pair, lengths[pair[0]], RESOURCE, resource) for pair, resource in arcs.items()]
    return np.array(rows, ARC)
