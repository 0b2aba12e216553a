"""The stock and durations that suit a given order best.

Once it is settled who hands a resource to whom, the rest is an instance without resources, which
the time network solves.
"""

from dataclasses import replace

import numpy as np

from solver_core.model.arrays import LINK, Ints, Project
from solver_core.model.compiling import CompiledInstance
from solver_core.model.solution import Goal, Solution
from solver_core.resources.sequencing import in_turn, sequence_near, with_links
from solver_core.search.engine import solve_on_network

ROUGH_GAP = 1e-3
MOST_ENTRIES = 3_000_000
"""Spans times the width of their windows, which keeps the messages to about 100 MiB."""


def retime(
    compiled: CompiledInstance, goal: Goal, solution: Solution, reach: int
) -> Solution | None:
    """The same order, with no activity moved by more than `reach` periods, or memory allows."""
    starts = solution.timing.starts[solution.graph.task_of]
    project = _with_handovers(compiled.project, solution, starts)
    spans = (len(project.links) + len(project.activities)) * len(np.unique(starts, axis=0))
    reach = min(reach, (MOST_ENTRIES // spans - int(np.ptp(starts, axis=0).mean())) // 2)
    if reach < 1:
        return None
    project = _within(project, solution, starts, reach)
    rough = Goal(goal.clock, max(goal.gap, ROUGH_GAP), goal.common)
    found = solve_on_network(replace(compiled, project=project), rough).solution
    if found is None:
        return None
    starts = found.timing.starts[found.graph.task_of]
    return sequence_near(compiled, found.decisions, goal.common, starts)


def _within(project: Project, solution: Solution, starts: Ints, reach: int) -> Project:
    """Narrow windows keep the network small, whatever the horizon."""
    activities = project.activities.copy()
    earliest, latest = starts.min(axis=0), starts.max(axis=0) + solution.decisions.durations
    activities["earliest_start"] = np.maximum(activities["earliest_start"], earliest - reach)
    activities["deadline"] = np.minimum(activities["deadline"], latest + reach)
    return project._replace(activities=activities)


def _with_handovers(project: Project, solution: Solution, starts: Ints) -> Project:
    """Handovers as links. Links hold in all types, so any that could close a cycle are left out."""
    handovers = solution.decisions.handovers
    assert handovers is not None
    count = len(project.activities)
    turn = np.argsort(in_turn(project, starts.mean(axis=0)))
    pairs = np.unique(np.column_stack([handovers["before"], handovers["after"]]) % count, axis=0)
    before, after = pairs[turn[pairs[:, 0]] < turn[pairs[:, 1]]].T
    added = np.zeros(len(before), LINK)
    added["activity"], added["from_finish"] = before, True
    return with_links(project, after, added)
