"""The ways to do each activity, whether by crashing or by modes, in one table."""

from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import Ints, Project, Records, record
from solver_core.model.solution import Decisions
from solver_core.resources.usage import Resources, rows_of

ALTERNATIVE = record(duration=int, row=int, cost=float)  # the row is that of `Resources`
MOST_DURATIONS = 16
"""An activity that can be crashed by more is offered this many durations, evenly spread."""


class Alternatives(NamedTuple):
    """`ways[first[activity] : first[activity + 1]]` are an activity's, from short to long."""

    first: Ints
    ways: Records


def list_alternatives(project: Project, resources: Resources) -> Alternatives:
    """The ways that the capacities allow, with what each costs per period but for a constant."""
    count, mode_costs = len(project.activities), project.modes["cost"].tolist()
    fields = project.activities[["shortest", "longest", "crash_cost", "rate"]].tolist()
    first, ways = [0], []
    for index, (shortest, longest, crash_cost, rate) in enumerate(fields):
        modes = resources.possible_modes(index) or resources.modes(index)  # if no type does it
        if modes[0][0] >= 0:
            ways += sorted(
                (length, count + mode, rate * mode_costs[mode]) for mode, length in modes
            )
        else:
            most = shortest if resources.lacking(resources.use(index, -1)) else longest
            lengths = [*range(shortest, most, 1 + (most - shortest) // MOST_DURATIONS), most]
            ways += [(length, index, rate * crash_cost * (longest - length)) for length in lengths]
        first.append(len(ways))
    return Alternatives(np.array(first), np.array(ways, ALTERNATIVE))


def owners_of(alternatives: Alternatives) -> Ints:
    """For each way, its activity."""
    return np.repeat(np.arange(len(alternatives.first) - 1), np.diff(alternatives.first))


def choices_near(alternatives: Alternatives, decisions: Decisions) -> Ints:
    """For each activity, its way in the same mode that is longest without being longer."""
    owners, ways = owners_of(alternatives), alternatives.records
    suits = ways["row"] == rows_of(decisions.modes)[owners]
    suits &= ways["duration"] <= decisions.durations[owners]
    choices = alternatives.first[:-1].copy()
    np.maximum.at(choices, owners[suits], np.flatnonzero(suits))
    return choices


def decisions_of(alternatives: Alternatives, choices: Ints, service_times: Ints) -> Decisions:
    """The decisions that these choices of a way stand for."""
    ways = alternatives.records[choices]
    return Decisions(service_times, ways["duration"].copy(), (ways["row"] - len(ways)).clip(min=-1))
