"""Each activity's alternatives, whether durations to crash to or modes, in one table."""

from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import Ints, Project, Records, record
from solver_core.model.solution import Decisions
from solver_core.resources.usage import Resources, rows_of

ALTERNATIVE = record(duration=int, row=int, cost=float)  # the row is that of `Resources`
MOST_DURATIONS = 16
"""An activity that can be crashed by more is offered this many durations, evenly spread."""


class Alternatives(NamedTuple):
    """`records[first[activity] : first[activity + 1]]` are an activity's, from short to long."""

    first: Ints
    records: Records


def list_alternatives(project: Project, resources: Resources) -> Alternatives:
    """Those that the capacities allow, with what each costs per period but for a constant."""
    count, mode_costs = len(project.activities), project.modes["cost"].tolist()
    fields = project.activities[["shortest", "longest", "crash_cost", "rate"]].tolist()
    first, records = [0], []
    for index, (shortest, longest, crash_cost, rate) in enumerate(fields):
        modes = resources.possible_modes(index) or resources.modes(index)  # if no type does it
        if modes[0][0] >= 0:
            records += sorted(
                (length, count + mode, rate * mode_costs[mode]) for mode, length in modes
            )
        else:
            most = shortest if resources.lacking(resources.use(index, -1)) else longest
            lengths = [*range(shortest, most, 1 + (most - shortest) // MOST_DURATIONS), most]
            records += [
                (length, index, rate * crash_cost * (longest - length)) for length in lengths
            ]
        first.append(len(records))
    return Alternatives(np.array(first), np.array(records, ALTERNATIVE))


def has_trade_offs(project: Project, alternatives: Alternatives) -> bool:
    """Whether there are durations or stock to choose, and not only an order."""
    return len(alternatives.records) > len(project.activities) or len(project.needs) > 0


def owners_of(alternatives: Alternatives) -> Ints:
    """For each alternative, its activity."""
    return np.repeat(np.arange(len(alternatives.first) - 1), np.diff(alternatives.first))


def choices_near(alternatives: Alternatives, decisions: Decisions) -> Ints:
    """For each activity, its alternative in the same mode that is longest without being longer."""
    owners, records = owners_of(alternatives), alternatives.records
    suits = records["row"] == rows_of(decisions.modes)[owners]
    suits &= records["duration"] <= decisions.durations[owners]
    choices = alternatives.first[:-1].copy()
    np.maximum.at(choices, owners[suits], np.flatnonzero(suits))
    return choices


def decisions_of(alternatives: Alternatives, choices: Ints, service_times: Ints) -> Decisions:
    """The decisions that these choices of an alternative stand for."""
    records = alternatives.records[choices]
    return Decisions(
        service_times, records["duration"].copy(), (records["row"] - len(records)).clip(min=-1)
    )
