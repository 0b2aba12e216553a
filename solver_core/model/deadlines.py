"""How late a type may finish without paying more."""

import numpy as np

from solver_core.compiler import kernel
from solver_core.model.arrays import Ints, Project


@kernel
def costless_deadlines(project: Project, finishes: Ints) -> Ints:
    """By type: the latest finish that costs no more than the given one."""
    deadlines = np.empty(len(finishes), np.int64)
    for index in range(len(finishes)):
        project_type, finish = project.types[index], finishes[index]
        deadlines[index] = project_type.deadline
        if project_type.rate * project_type.indirect_cost > 0:
            deadlines[index] = finish
        for place in range(project_type.first_tier, project_type.end_tier):
            tier = project.tiers[place]
            begin = max(tier.begin, finish)
            if project_type.rate * tier.penalty > 0 and begin < tier.end:
                deadlines[index] = min(deadlines[index], begin)
    return deadlines
