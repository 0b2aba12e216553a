"""Putting a project's links and resources into the form that the schedule generator reads."""

import numpy as np

from solver_core.model.arrays import Ints, Project, Records
from solver_core.model.ordering import group_by
from solver_core.resources.heuristics.generation import BACKWARD, EVENT_LINK, FORWARD, ProjectLayout
from solver_core.resources.usage import Resources

WORD_BITS = 63


def lay_out(project: Project, resources: Resources) -> ProjectLayout:
    """The layout of all the project's activities and modes."""
    demands, capacities, guards = _pack(resources.amounts, resources.capacities)
    return ProjectLayout(
        *_event_links(project), demands, np.asarray(demands.any(axis=1)), capacities, guards
    )


def _event_links(project: Project) -> tuple[Ints, Records]:
    activities, links = project.activities, project.links
    count = len(activities)
    afters = np.repeat(np.arange(count), activities["end_link"] - activities["first_link"])
    befores = links["activity"].copy()
    first, both = np.empty((2, count + 1), np.int64), np.empty((2, len(links)), EVENT_LINK)
    for direction, tails, heads, from_finish, to_finish in (
        (FORWARD, befores, afters, links["from_finish"], links["to_finish"]),
        (BACKWARD, afters, befores, ~links["to_finish"], ~links["from_finish"]),
    ):
        first[direction], by_head = group_by(heads, count)
        both["event"][direction] = (2 * tails + from_finish)[by_head]
        both["to_finish"][direction] = to_finish[by_head]
        both["lag"][direction] = links["lag"][by_head]
    return first, both


def _pack(amounts: Ints, capacities: list[int]) -> tuple[Ints, Ints, Ints]:
    """Demands, capacities and guard bits as words, without the resources that never run short."""
    words, filled = [np.zeros(amounts.shape[1] + 2, np.int64)], 0
    for by_row, capacity in zip(amounts, capacities, strict=True):
        if by_row.sum() <= capacity:
            continue
        unit = int(np.gcd.reduce(by_row))
        bits = (capacity // unit).bit_length()
        if filled + bits + 1 > WORD_BITS:
            words.append(np.zeros_like(words[0]))
            filled = 0
        words[-1] += np.append(by_row // unit, [capacity // unit + 2**bits, 2**bits]) << filled
        filled += bits + 1
    table = np.column_stack(words)
    return table[:-2], table[-2], table[-1]
