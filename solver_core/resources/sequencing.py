"""Deciding who gets a resource first, and recording that as arcs between tasks.

With those arcs the critical path method is true again: any schedule that keeps to them keeps to
the capacities.
"""

import numpy as np

from solver_core.model.arrays import LINK, Floats, Ints, Project, Records
from solver_core.model.compiling import CompiledInstance
from solver_core.model.ordering import depth_first_order, group_by
from solver_core.model.solution import Decisions, Solution, evaluate
from solver_core.model.timing import ARC, RESOURCE, Precedences, earliest_starts, latest_starts
from solver_core.resources.horizons import serial_horizon
from solver_core.resources.levelling import HOLD, UNPLACED, Holdings, pass_on, shift_left
from solver_core.resources.usage import Resources, fits


def sequence(
    compiled: CompiledInstance, decisions: Decisions, common: bool, starts: Ints
) -> Solution:
    """The earliest schedule that follows feasible `starts`, by type and activity."""
    unlimited = evaluate(compiled, decisions, common)
    task_starts = np.full(len(unlimited.graph.tasks), UNPLACED)
    task_starts[unlimited.graph.task_of] = starts
    tasks = np.flatnonzero(task_starts != UNPLACED)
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
    order = graph.task_of[:, in_turn(compiled.project, urgency)].T.ravel()
    if common:
        order = order[np.sort(np.unique(order, return_index=True)[1])]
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


def sequence_near(
    compiled: CompiledInstance, decisions: Decisions, common: bool, starts: Ints
) -> Solution:
    """As `sequence`, for `starts` that keep to the links but may overload a resource."""
    if fits(compiled, decisions, starts):
        return sequence(compiled, decisions, common, starts)
    return sequence_by_urgency(compiled, decisions, common, starts.mean(axis=0))


def with_links(project: Project, afters: Ints, added: Records) -> Project:
    """The project with more links, which lead to `afters` and close no cycle."""
    activities = project.activities.copy()
    own = np.repeat(np.arange(len(activities)), activities["end_link"] - activities["first_link"])
    first, turn = group_by(np.concatenate([own, afters]), len(activities))
    links = np.concatenate([project.links, added], dtype=LINK)[turn]
    activities["first_link"], activities["end_link"] = first[:-1], first[1:]
    order = depth_first_order(first, links["activity"].copy())
    return project._replace(activities=activities, links=links, order=order)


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
    activities, held, amounts = resources.holds(decisions)
    kinds, places = compiled.project.does[:, activities].nonzero()
    first, turn = group_by(graph.task_of[kinds, activities[places]], len(graph.tasks))
    holds = np.empty(len(turn), HOLD)
    holds["pool"] = (kinds * len(resources.capacities) + held[places])[turn]
    holds["amount"] = amounts[places][turn]
    return Holdings(first, holds, np.tile(resources.capacities, len(graph.task_of)))


def _handovers(
    graph: Precedences, holdings: Holdings, starts: Ints, short: Ints, resource_count: int
) -> Records:
    """An arc from each holder to each task that takes units of a resource over from it."""
    holds, lengths = holdings.holds, graph.tasks["length"]
    takers = np.repeat(np.arange(len(starts)), np.diff(holdings.first))
    turn = np.lexsort((starts[takers], holds["pool"]))
    takers, holds = takers[turn], holds[turn]
    given, taken = pass_on(holds, (starts + lengths)[takers], holdings.capacities)
    firsts = np.unique(takers[given] * len(starts) + takers[taken], return_index=True)[1]
    given, taken = given[firsts], taken[firsts]
    arcs = np.empty(len(firsts), ARC)
    arcs["before"], arcs["after"] = takers[given], takers[taken]
    arcs["lag"], arcs["cause"] = lengths[arcs["before"]], RESOURCE
    # A task may take over several resources at once, and be waiting for only one.
    waited_for = short[arcs["after"]]
    arcs["culprit"] = np.where(waited_for < 0, holds["pool"][taken], waited_for) % resource_count
    by_start: Ints = starts[arcs["after"]].argsort(kind="stable")
    return arcs.take(by_start)
