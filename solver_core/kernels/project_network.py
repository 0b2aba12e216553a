"""Activities as points and spans."""

from typing import NamedTuple

import numpy as np

from solver_core.kernels.compiler import inner, kernel
from solver_core.kernels.costs import cheapest_way, finish_cost
from solver_core.kernels.drafting import Draft, add_gap, add_point, add_span
from solver_core.kernels.lanes import Lanes
from solver_core.kernels.links import Latest, link_lag, must_be_exact
from solver_core.kernels.network import RAMP, TABLE
from solver_core.kernels.records import NEVER, Flags, Ints, Project, Record


class Placed(NamedTuple):
    """Where the project's times are in the network."""

    start: Ints
    finish: Ints
    finish_offset: Ints
    """By lane and activity. One of fixed length has one point, and its finish is an offset."""
    duration: Ints
    """By activity: the point that holds a duration shared by lanes, or −1."""
    confirmed: Ints
    """By type, in lanes that are counted back."""
    ordered: Ints
    """By lane and need: the last confirmation of a type with the need, if counted back, or −1."""
    opening: Ints
    closing: Ints
    """By lane: its last confirmation if it is counted back, and otherwise its finish."""


@inner
def _extra_cost(project: Project, activity: Record, duration: int, exact: bool) -> float:
    cheapest = cheapest_way(activity, project.modes, activity.longest, False)[2]
    cost = cheapest_way(activity, project.modes, duration, exact)[2]
    return float(activity.rate * (cost - cheapest)) if cost < np.inf else np.inf


@inner
def _add_duration(
    draft: Draft, project: Project, activity: Record, start: int, shared: int
) -> None:
    exact = must_be_exact(project, activity)
    if shared >= 0:
        span = draft.spans[add_gap(draft, start, start + 1, 0)]
        span.third = shared
    else:
        kind = RAMP if activity.first_mode == activity.end_mode else TABLE
        added = add_span(draft, kind, start, start + 1, activity.shortest, activity.longest)
        span = draft.spans[added]
        span.slope = activity.rate * activity.crash_cost
        for short in range(span.free - span.least + 1 if kind == TABLE else 0):
            cost = _extra_cost(project, activity, span.free - short, exact)
            draft.tables[span.table + short] = cost
    span.closed = exact


@inner
def _add_times(
    draft: Draft, project: Project, lanes: Lanes, placed: Placed, index: int, latest: Latest
) -> None:
    """An activity's start and finish in every lane. Milestones come first."""
    activity, horizon = project.activities[index], latest.horizon
    doers = 0
    for lane in range(len(lanes.leader)):
        if project.does[lanes.leader[lane], index]:
            doers += 1
        else:
            milestone = add_point(draft, 0, horizon, False)
            placed.start[lane, index] = placed.finish[lane, index] = milestone
    varies = activity.shortest < activity.longest
    if varies and doers > 1 and not lanes.common:
        placed.duration[index] = add_point(draft, activity.shortest, activity.longest, True)
        origin, exact = (
            draft.points[placed.duration[index]].origin,
            must_be_exact(project, activity),
        )
        for duration in range(activity.shortest, activity.longest + 1):
            draft.costs[origin + duration] = _extra_cost(project, activity, duration, exact)
    start = -1
    for lane in range(len(lanes.leader)):
        if not project.does[lanes.leader[lane], index]:
            continue
        if start < 0 or not lanes.common:
            last_start, last_finish = horizon - activity.shortest, horizon
            # Other windows are narrowed later, which leaves their points free to merge.
            if must_be_exact(project, activity) and not lanes.counted_back[lane]:
                last_start, last_finish = latest.starts[index], latest.finishes[index]
            start = add_point(draft, activity.earliest_start, last_start, False)
            if varies:
                add_point(draft, 0, last_finish, False)
                _add_duration(draft, project, activity, start, placed.duration[index])
        placed.start[lane, index] = start
        placed.finish[lane, index] = start + varies
        placed.finish_offset[lane, index] = 0 if varies else activity.longest
    cheapest = cheapest_way(activity, project.modes, activity.longest, False)[2]
    draft.used[0].constant += activity.rate * cheapest


@inner
def _add_links(
    draft: Draft, project: Project, lanes: Lanes, placed: Placed, index: int, followed: Flags
) -> None:
    activity = project.activities[index]
    for lane in range(len(lanes.leader)):
        start, finish, offset = placed.start[lane], placed.finish[lane], placed.finish_offset[lane]
        preceded = False
        for place in range(activity.first_link, activity.end_link):
            link = project.links[place]
            lag = link_lag(project, lanes.leader[lane], index, link)
            followed[lane, link.activity] |= link.from_finish and lag >= 0
            preceded |= not link.to_finish and lag >= 0
            least = lag + offset[link.activity] * link.from_finish - offset[index] * link.to_finish
            tail = (finish if link.from_finish else start)[link.activity]
            add_gap(draft, tail, (finish if link.to_finish else start)[index], least)
        wait = activity.earliest_start * project.does[lanes.leader[lane], index]
        if lanes.counted_back[lane] and (wait > 0 or not preceded):
            add_gap(draft, placed.opening[lane], start[index], wait)


@inner
def _last_confirmation(draft: Draft, lanes: Lanes, placed: Placed, lane: int, among: Flags) -> int:
    """A point no earlier than the confirmation of any of those types in the lane, or −1."""
    last = -1
    for index in range(len(among)):
        if among[index] and lanes.of_type[index] == lane:
            confirmed = placed.confirmed[index]
            if last < 0:
                last = add_point(draft, 0, draft.points[confirmed].hi, False)
            add_gap(draft, confirmed, last, 0)
    return last


@inner
def _add_needs(
    draft: Draft, project: Project, lanes: Lanes, placed: Placed, index: int, service_points: Ints
) -> None:
    activity = project.activities[index]
    for place in range(activity.first_need, activity.end_need):
        service = service_points[project.needs[place].material]
        for lane in range(len(lanes.leader)):
            needed = False
            for project_type in range(len(project.types)):
                needed |= (
                    lanes.of_type[project_type] == lane and project.needed[project_type, place]
                )
            if needed:
                span = draft.spans[add_gap(draft, service, placed.start[lane, index], 0)]
                span.third = placed.ordered[lane, place]


@inner
def _add_opening(
    draft: Draft, project: Project, lanes: Lanes, placed: Placed, horizon: int
) -> None:
    for index in range(len(project.types)):
        project_type = project.types[index]
        if lanes.counted_back[lanes.of_type[index]]:
            earliest = max(0, horizon - project_type.deadline)
            placed.confirmed[index] = add_point(draft, earliest, horizon, True)
            origin = draft.points[placed.confirmed[index]].origin
            for time in range(earliest, horizon + 1):
                draft.costs[origin + time] = finish_cost(
                    project_type, project.tiers, horizon - time
                )
    for lane in range(len(lanes.leader)):
        if lanes.counted_back[lane]:
            placed.opening[lane] = add_point(draft, 0, horizon, False)
            for index in range(len(project.types)):
                if lanes.of_type[index] == lane:
                    add_gap(draft, placed.confirmed[index], placed.opening[lane], 0)
            for place in range(len(project.needs)):
                among = project.needed[:, place]
                placed.ordered[lane, place] = _last_confirmation(draft, lanes, placed, lane, among)


@inner
def _add_closing(
    draft: Draft, project: Project, lanes: Lanes, placed: Placed, lane: int, horizon: int
) -> None:
    deadline = NEVER
    for index in range(len(project.types)):
        if lanes.of_type[index] == lane:
            deadline = min(deadline, project.types[index].deadline)
    placed.closing[lane] = add_point(draft, 0, min(deadline, horizon), True)
    point = draft.points[placed.closing[lane]]
    for index in range(len(project.types)):
        if lanes.of_type[index] == lane:
            for time in range(point.hi + 1):
                cost = finish_cost(project.types[index], project.tiers, time)
                draft.costs[point.origin + time] += cost


@kernel
def add_project(
    draft: Draft, project: Project, lanes: Lanes, service_points: Ints, latest: Latest
) -> Placed:
    horizon = latest.horizon
    lane_count, count = len(lanes.leader), len(project.activities)
    times = np.zeros((3, lane_count, count), np.int64)
    by_lane = np.full((2, lane_count), -1)
    placed = Placed(
        times[0],
        times[1],
        times[2],
        np.full(count, -1),
        np.full(len(project.types), -1),
        np.full((lane_count, len(project.needs)), -1),
        by_lane[0],
        by_lane[1],
    )
    followed = np.zeros((lane_count, count), np.bool_)
    _add_opening(draft, project, lanes, placed, horizon)
    for index in project.order:
        _add_times(draft, project, lanes, placed, index, latest)
        _add_links(draft, project, lanes, placed, index, followed)
        _add_needs(draft, project, lanes, placed, index, service_points)
    for lane in range(lane_count):
        if not lanes.counted_back[lane]:
            _add_closing(draft, project, lanes, placed, lane, horizon)
            for index in range(count):
                if not followed[lane, index]:
                    offset = placed.finish_offset[lane, index]
                    add_gap(draft, placed.finish[lane, index], placed.closing[lane], offset)
    return placed
