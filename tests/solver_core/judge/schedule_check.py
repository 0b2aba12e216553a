"""Checks a plan's schedules: feasible, earliest, and truthfully explained."""

import math
from itertools import pairwise

import pytest

from tests.solver_core.judge.formulas import delay_of, needs_of, rate_of
from tests.solver_core.judge.timetable import Timetable

# Slack under resources is confirmed by a search, which only small projects allow.
MOST_ACTIVITIES_TO_SEARCH = 9


def check_schedules(instance, plan, paces):
    kinds = instance.project_types
    table = Timetable(instance, kinds, paces, common=plan.method == "common_schedule")
    service_times = {row.id: row.service_time for row in plan.materials}
    starts = {}
    for kind, schedule in zip(kinds, plan.schedules, strict=True):
        assert (schedule.project_type, schedule.metadata) == (kind.id, kind.metadata)
        assert [row.id for row in schedule.activities] == list(table.activities)
        for row in schedule.activities:
            assert starts.setdefault(table.slot(kind, row.id), row.start) == row.start
            assert row.skipped != table.done(kind, row.id)
            assert row.finish == row.start + table.length(kind, row.id)
    releases = table.releases(service_times)
    assert all(starts[slot] >= release for slot, release in releases.items())
    assert all(starts[after] >= starts[before] + gap for before, after, gap in table.arcs)
    assert not list(table.overloads(starts))
    assert not table.is_late(starts)
    holdups = _holdups(table, starts, service_times)
    for kind, schedule in zip(kinds, plan.schedules, strict=True):
        assert schedule.finish == table.finish(kind, starts)
        assert kind.deadline is None or schedule.finish <= kind.deadline
        assert schedule.delay == delay_of(kind, schedule.finish)
        for row in schedule.activities:
            _check_holdup(row, holdups[table.slot(kind, row.id)], table)
        _check_slack(Timetable(instance, [kind], paces), schedule, service_times, table.common)
        _check_critical_path(table, kind, schedule)
    _check_resources(table, starts, plan)


def _holdups(table, starts, service_times):
    """For each slot, everything that keeps it from starting a period sooner."""
    holdups = {slot: set() for slot in starts}
    for kind in table.kinds:
        for name, activity in table.activities.items():
            slot = table.slot(kind, name)
            start, found = starts[slot], holdups[slot]
            if table.done(kind, name) and activity.earliest_start == start:
                found.add(("earliest_start", None))
            for need in needs_of(kind, activity):
                if service_times[need.material] == start:
                    found.add(("material", need.material))
            for link in activity.predecessors:
                if starts[table.slot(kind, link.activity)] + table.gap(kind, name, link) == start:
                    found.add(("activity", link.activity))
            for resource in table.instance.resources:
                held = table.holders(kind, starts | {slot: start - 1}, resource, start - 1)
                if name in held and sum(held.values()) > round(resource.capacity * 1000):
                    found.add(("resource", resource.id))
    return holdups


def _check_holdup(row, holdups, table):
    assert row.start == 0 or holdups, f"{row.id} could start sooner"
    if row.waits_for_kind is None:
        assert row.waits_for is None
        # In a common schedule, what holds it back may be in another type.
        assert row.start == 0 or (table.common and len(table.kinds) > 1)
    else:
        assert (row.waits_for_kind, row.waits_for) in holdups


def _check_slack(own, schedule, service_times, common):
    (kind,) = own.kinds
    latest = {(kind.id, name): schedule.finish - own.length(kind, name) for name in own.activities}
    latest |= {slot: min(latest[slot], time) for slot, time in own.deadlines().items()}
    while late := [(a, b, gap) for a, b, gap in reversed(own.arcs) if latest[a] > latest[b] - gap]:
        for before, after, gap in late:
            latest[before] = min(latest[before], latest[after] - gap)
    for row in schedule.activities:
        assert row.slack == row.latest_start - row.start
        assert row.start <= row.latest_start <= latest[kind.id, row.id]
        if not own.instance.resources:
            assert common or row.latest_start == latest[kind.id, row.id]
        elif row.slack and len(own.activities) <= MOST_ACTIVITIES_TO_SEARCH:
            releases = own.releases(service_times) | {(kind.id, row.id): row.latest_start}
            finish = own.least(releases, lambda starts: own.finish(kind, starts))
            assert finish <= schedule.finish, f"{row.id} has less slack than it says"


def _check_critical_path(table, kind, schedule):
    rows = {row.id: row for row in schedule.activities}
    path = [rows[name] for name in schedule.critical_path]
    assert len(set(schedule.critical_path)) == len(path)
    assert all(row.slack == 0 for row in path)
    if not path:
        assert schedule.finish == 0
        return
    assert path[-1].finish == schedule.finish
    if any(row.skipped for row in rows.values()):
        return  # the chain may pass through milestones that it does not list
    assert table.common or path[0].start == 0 or path[0].waits_for_kind != "activity"
    for before, after in pairwise(path):
        tied = any(
            link.activity == before.id
            and before.start + table.gap(kind, after.id, link) == after.start
            for link in table.activities[after.id].predecessors
        )
        shared = table.paces[before.id].uses.keys() & table.paces[after.id].uses.keys()
        assert tied or (shared and before.finish == after.start)


def _check_resources(table, starts, plan):
    instance = table.instance
    for resource, row in zip(instance.resources, plan.resources, strict=True):
        peaks = [
            sum(table.holders(kind, starts, resource, period).values())
            for kind in table.kinds
            for period in set(starts.values())
        ]
        average = math.fsum(
            rate_of(instance, table.activities[name])
            * pace.uses.get(resource.id, 0)
            * pace.duration
            for name, pace in table.paces.items()
        )
        assert (row.id, row.capacity) == (resource.id, resource.capacity)
        assert row.peak_use == pytest.approx(max(peaks, default=0) / 1000)
        assert row.average_use == pytest.approx(average / 1000)
