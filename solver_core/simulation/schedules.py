"""The forward pass for many projects at once: a row for each activity, a column for each project.

`model.timing` has the pass for one planned schedule, where lengths are part of the arcs' lags.
"""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import inner, kernel, lean_kernel
from solver_core.model.arrays import Flags, Floats, Ints, Project, Record, Records, record
from solver_core.model.costs import penalty_cost
from solver_core.model.ordering import depth_first_order, group_by
from solver_core.simulation.chance import triangular, uniform
from solver_core.simulation.tickets import SmallInts

TIE = record(before=int, after=int, from_finish=bool, to_finish=bool, lag=int)
CHUNK = 512
"""Projects scheduled together: few enough for their rows to stay in the processor's cache."""
PASSES_ROUND_A_CYCLE = 4


class Ties(NamedTuple):
    """The links and the handovers of each type, in the order in which they are followed."""

    ties: Records
    first: Ints
    passes: int
    """More than 1 if a handover runs against a link, which a negative lag allows."""


class Site(NamedTuple):
    """The tables that scheduling works in. Each has a column for every project."""

    counted: Ints
    """By type, the range of columns that are scheduled."""
    delays: SmallInts
    """By need."""
    is_delayed: Flags
    """By need: whether its row of `delays` is to be read."""
    lengths: SmallInts
    starts: SmallInts
    finishes: SmallInts


def ties_of(project: Project, handovers: Records) -> Ties:
    """Both kinds of precedence as ties between activities, each after those into its `before`."""
    (types, count), links = project.does.shape, project.links
    ends = project.activities["end_link"] - project.activities["first_link"]
    offsets, afters = np.arange(types)[:, None] * count, np.repeat(np.arange(count), ends)
    ties = np.zeros(types * len(links) + len(handovers), TIE)
    linked, handed = (
        ties[: types * len(links)].reshape(types, len(links)),
        ties[types * len(links) :],
    )
    linked["before"], linked["after"] = offsets + links["activity"], offsets + afters
    linked["from_finish"], linked["to_finish"] = links["from_finish"], links["to_finish"]
    linked["lag"] = links["lag"] * (project.does[:, afters] & project.does[:, links["activity"]])
    handed["before"], handed["after"] = handovers["before"], handovers["after"]
    handed["from_finish"] = True
    first, into = group_by(ties["after"].copy(), types * count)
    position = np.argsort(depth_first_order(first, ties["before"][into]))
    has_cycle = (position[ties["before"]] > position[ties["after"]]).any()
    ties = ties[np.argsort(position[ties["after"]], kind="stable")]
    first = np.searchsorted(ties["after"] // max(count, 1), np.arange(types + 1))
    ties["before"] %= max(count, 1)
    ties["after"] %= max(count, 1)
    return Ties(ties, first, PASSES_ROUND_A_CYCLE if has_cycle else 1)


@lean_kernel
def draw_lengths(
    site: Site, does: Flags, estimates: Records, keys: Ints, durations: Ints, activities: Ints
) -> None:
    """Fill in the rows of `lengths` for some activities."""
    for index in activities:
        estimate, duration, key, drawn = estimates[index], durations[index], keys[index], 0
        least, normal, most = estimate.optimistic, estimate.normal, estimate.pessimistic
        scale = duration / normal if normal else 1.0
        for kind in range(len(site.counted)):
            row = site.lengths[index, site.counted[kind, 0] : site.counted[kind, 1]]
            if does[kind, index] and least < most:
                for column in range(len(row)):
                    length = triangular(uniform(key, drawn + column), least, normal, most)
                    row[column] = np.int32(length * scale + 0.5)
            else:
                for column in range(len(row)):
                    row[column] = duration * does[kind, index]
            drawn += len(row)


@inner
def _raise_to(row: SmallInts, times: SmallInts, lag: int) -> None:
    for column in range(len(row)):
        row[column] = max(row[column], np.int32(times[column] + lag))


@inner
def _release(
    project: Project, kind: int, index: int, planned: int, site: Site, begin: int, end: int
) -> None:
    """Start an activity when its `earliest_start` and its materials allow."""
    activity, row = project.activities[index], site.starts[index, begin:end]
    release = activity.earliest_start * project.does[kind, index]
    for need in range(activity.first_need, activity.end_need):
        release = max(release, planned * project.needed[kind, need])
    for column in range(len(row)):
        row[column] = release
    for need in range(activity.first_need, activity.end_need):
        if site.is_delayed[need] and project.needed[kind, need]:
            _raise_to(row, site.delays[need, begin:end], planned)


@inner
def follow(tie: Record, site: Site, begin: int, end: int, times: SmallInts) -> None:
    """Raise `times` to the starts that one tie allows."""
    starts = site.starts[tie.before, begin:end]
    earlier, own = site.lengths[tie.before, begin:end], site.lengths[tie.after, begin:end]
    lag, from_finish, to_finish = (
        np.int32(tie.lag),
        -np.int32(tie.from_finish),
        -np.int32(tie.to_finish),
    )
    for column in range(len(times)):
        time = starts[column] + lag + (earlier[column] & from_finish) - (own[column] & to_finish)
        times[column] = max(times[column], np.int32(time))


@kernel
def run_projects(project: Project, ties: Ties, planned: Ints, site: Site) -> tuple[Ints, Floats]:
    """Fill in the starts and the finishes.

    It gives the periods by which each type's activities started after their planned starts, and
    each type's penalties times its rate, both summed over the projects.
    """
    slips, penalties = np.zeros(planned.shape, np.int64), np.zeros(len(planned))
    for kind in range(len(planned)):
        for begin in range(site.counted[kind, 0], site.counted[kind, 1], CHUNK):
            end = min(begin + CHUNK, site.counted[kind, 1])
            for index in range(planned.shape[1]):
                _release(project, kind, index, planned[kind, index], site, begin, end)
            for _ in range(ties.passes):
                for place in range(ties.first[kind], ties.first[kind + 1]):
                    tie = ties.ties[place]
                    follow(tie, site, begin, end, site.starts[tie.after, begin:end])
            finishes = site.finishes[begin:end]
            for column in range(len(finishes)):
                finishes[column] = 0
            for index in range(planned.shape[1]):
                starts, lengths, total = (
                    site.starts[index, begin:end],
                    site.lengths[index, begin:end],
                    0,
                )
                for column in range(len(finishes)):
                    finishes[column] = max(
                        finishes[column], np.int32(starts[column] + lengths[column])
                    )
                    total += starts[column]
                slips[kind, index] += total - planned[kind, index] * len(finishes)
            project_type, tiers = project.types[kind], project.tiers
            for finish in finishes:
                penalties[kind] += penalty_cost(project_type, tiers, finish)
    return slips, penalties
