"""Activities as points and spans."""

from typing import NamedTuple

import numpy as np

from solver_core.compiler import allocating_inner, inner
from solver_core.model.arrays import NEVER, Flags, Ints, Project, Record
from solver_core.model.costs import cheapest_mode, finish_cost
from solver_core.model.links import Latest, link_lag, must_be_exact
from solver_core.network.builder import Builder, add_gap, add_point, add_span
from solver_core.network.schedule_groups import ScheduleGroups
from solver_core.network.time_network import RAMP, TABLE


class Placed(NamedTuple):
    """Where the project's times are in the network."""

    start: Ints
    finish: Ints
    finish_offset: Ints
    """By group and activity. One of fixed length has one point, and its finish is an offset."""
    duration: Ints
    """By activity: the point that holds a duration shared by groups, or −1."""
    confirmed: Ints
    """By type, in groups that are counted back."""
    ordered: Ints
    """By group and need: the last confirmation of a type with the need, if counted back, or −1."""
    opening: Ints
    closing: Ints
    """By group: its last confirmation if it is counted back, and otherwise its finish."""


@inner
def _extra_cost(project: Project, activity: Record, duration: int, exact: bool) -> float:
    cheapest = cheapest_mode(activity, project.modes, activity.longest, False)[2]
    cost = cheapest_mode(activity, project.modes, duration, exact)[2]
    return float(activity.rate * (cost - cheapest)) if cost < np.inf else np.inf


@inner
def _add_duration(
    builder: Builder, project: Project, activity: Record, start: int, shared: int
) -> None:
    exact = must_be_exact(project, activity)
    if shared >= 0:
        span = builder.spans[add_gap(builder, start, start + 1, 0)]
        span.third = shared
    else:
        kind = RAMP if activity.first_mode == activity.end_mode else TABLE
        added = add_span(builder, kind, start, start + 1, activity.shortest, activity.longest)
        span = builder.spans[added]
        span.slope = activity.rate * activity.crash_cost
        for short in range(span.free - span.least + 1 if kind == TABLE else 0):
            cost = _extra_cost(project, activity, span.free - short, exact)
            builder.tables[span.table + short] = cost
    span.closed = exact


@inner
def _add_times(
    builder: Builder,
    project: Project,
    groups: ScheduleGroups,
    placed: Placed,
    index: int,
    latest: Latest,
) -> None:
    """An activity's start and finish in every group. Milestones come first."""
    activity, horizon = project.activities[index], latest.horizon
    doers = 0
    for group in range(len(groups.leader)):
        if project.does[groups.leader[group], index]:
            doers += 1
        else:
            milestone = add_point(builder, 0, horizon, False)
            placed.start[group, index] = placed.finish[group, index] = milestone
    varies = activity.shortest < activity.longest
    if varies and doers > 1 and not groups.common:
        placed.duration[index] = add_point(builder, activity.shortest, activity.longest, True)
        origin, exact = (
            builder.points[placed.duration[index]].origin,
            must_be_exact(project, activity),
        )
        for duration in range(activity.shortest, activity.longest + 1):
            builder.costs[origin + duration] = _extra_cost(project, activity, duration, exact)
    start = -1
    for group in range(len(groups.leader)):
        if not project.does[groups.leader[group], index]:
            continue
        if start < 0 or not groups.common:
            last_start, last_finish = horizon - activity.shortest, horizon
            # Other windows are narrowed later, which leaves their points free to merge.
            if must_be_exact(project, activity) and not groups.counted_back[group]:
                last_start, last_finish = latest.starts[index], latest.finishes[index]
            last_start = min(last_start, activity.deadline - activity.shortest)
            last_finish = min(last_finish, activity.deadline)
            start = add_point(builder, activity.earliest_start, last_start, False)
            if varies:
                add_point(builder, 0, last_finish, False)
                _add_duration(builder, project, activity, start, placed.duration[index])
        placed.start[group, index] = start
        placed.finish[group, index] = start + varies
        placed.finish_offset[group, index] = 0 if varies else activity.longest
    cheapest = cheapest_mode(activity, project.modes, activity.longest, False)[2]
    builder.used[0].constant += activity.rate * cheapest


@inner
def _add_links(
    builder: Builder,
    project: Project,
    groups: ScheduleGroups,
    placed: Placed,
    index: int,
    followed: Flags,
) -> None:
    activity = project.activities[index]
    for group in range(len(groups.leader)):
        start, finish, offset = (
            placed.start[group],
            placed.finish[group],
            placed.finish_offset[group],
        )
        preceded = False
        for place in range(activity.first_link, activity.end_link):
            link = project.links[place]
            lag = link_lag(project, groups.leader[group], index, link)
            followed[group, link.activity] |= link.from_finish and lag >= 0
            preceded |= not link.to_finish and lag >= 0
            least = lag + offset[link.activity] * link.from_finish - offset[index] * link.to_finish
            tail = (finish if link.from_finish else start)[link.activity]
            add_gap(builder, tail, (finish if link.to_finish else start)[index], least)
        wait = activity.earliest_start * project.does[groups.leader[group], index]
        if groups.counted_back[group] and (wait > 0 or not preceded):
            add_gap(builder, placed.opening[group], start[index], wait)


@inner
def _last_confirmation(
    builder: Builder, groups: ScheduleGroups, placed: Placed, group: int, among: Flags
) -> int:
    """A point no earlier than the confirmation of any of those types in the group, or −1."""
    last = -1
    for index in range(len(among)):
        if among[index] and groups.of_type[index] == group:
            confirmed = placed.confirmed[index]
            if last < 0:
                last = add_point(builder, 0, builder.points[confirmed].hi, False)
            add_gap(builder, confirmed, last, 0)
    return last


@inner
def _add_needs(
    builder: Builder,
    project: Project,
    groups: ScheduleGroups,
    placed: Placed,
    index: int,
    service_points: Ints,
) -> None:
    activity = project.activities[index]
    for place in range(activity.first_need, activity.end_need):
        service = service_points[project.needs[place].material]
        for group in range(len(groups.leader)):
            needed = False
            for project_type in range(len(project.types)):
                needed |= (
                    groups.of_type[project_type] == group and project.needed[project_type, place]
                )
            if needed:
                span = builder.spans[add_gap(builder, service, placed.start[group, index], 0)]
                span.third = placed.ordered[group, place]


@inner
def _add_opening(
    builder: Builder, project: Project, groups: ScheduleGroups, placed: Placed, horizon: int
) -> None:
    for index in range(len(project.types)):
        project_type = project.types[index]
        if groups.counted_back[groups.of_type[index]]:
            earliest = max(0, horizon - project_type.deadline)
            placed.confirmed[index] = add_point(builder, earliest, horizon, True)
            origin = builder.points[placed.confirmed[index]].origin
            for time in range(earliest, horizon + 1):
                builder.costs[origin + time] = finish_cost(
                    project_type, project.tiers, horizon - time
                )
    for group in range(len(groups.leader)):
        if groups.counted_back[group]:
            placed.opening[group] = add_point(builder, 0, horizon, False)
            for index in range(len(project.types)):
                if groups.of_type[index] == group:
                    add_gap(builder, placed.confirmed[index], placed.opening[group], 0)
            for place in range(len(project.needs)):
                among = project.needed[:, place]
                placed.ordered[group, place] = _last_confirmation(
                    builder, groups, placed, group, among
                )


@inner
def _add_closing(
    builder: Builder,
    project: Project,
    groups: ScheduleGroups,
    placed: Placed,
    group: int,
    horizon: int,
) -> None:
    deadline = NEVER
    for index in range(len(project.types)):
        if groups.of_type[index] == group:
            deadline = min(deadline, project.types[index].deadline)
    placed.closing[group] = add_point(builder, 0, min(deadline, horizon), True)
    point = builder.points[placed.closing[group]]
    for index in range(len(project.types)):
        if groups.of_type[index] == group:
            for time in range(point.hi + 1):
                cost = finish_cost(project.types[index], project.tiers, time)
                builder.costs[point.origin + time] += cost


@allocating_inner
def add_project(
    builder: Builder, project: Project, groups: ScheduleGroups, service_points: Ints, latest: Latest
) -> Placed:
    """Add every group's schedule, and what its finish costs."""
    horizon = latest.horizon
    group_count, count = len(groups.leader), len(project.activities)
    times = np.zeros((3, group_count, count), np.int64)
    by_group = np.full((2, group_count), -1)
    placed = Placed(
        times[0],
        times[1],
        times[2],
        np.full(count, -1),
        np.full(len(project.types), -1),
        np.full((group_count, len(project.needs)), -1),
        by_group[0],
        by_group[1],
    )
    followed = np.zeros((group_count, count), np.bool_)
    _add_opening(builder, project, groups, placed, horizon)
    for index in project.order:
        _add_times(builder, project, groups, placed, index, latest)
        _add_links(builder, project, groups, placed, index, followed)
        _add_needs(builder, project, groups, placed, index, service_points)
    for group in range(group_count):
        if not groups.counted_back[group]:
            _add_closing(builder, project, groups, placed, group, horizon)
            for index in range(count):
                if not followed[group, index]:
                    offset = placed.finish_offset[group, index]
                    add_gap(builder, placed.finish[group, index], placed.closing[group], offset)
    return placed
