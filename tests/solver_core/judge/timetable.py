"""Schedules for given durations and deliveries, with resources settled by trying every order."""

import math
from itertools import permutations

from tests.solver_core.judge.formulas import does, finish_cost, needs_of


class Timetable:
    """The starts of some project types. With `common`, the types that do an activity share one.

    An arc (a, b, gap) says that slot b starts at least `gap` after slot a.
    """

    def __init__(self, instance, kinds, paces, *, common=False):
        self.instance, self.kinds, self.paces, self.common = instance, kinds, paces, common
        self.activities = {activity.id: activity for activity in instance.activities}
        self.arcs = [
            (self.slot(kind, link.activity), self.slot(kind, name), self.gap(kind, name, link))
            for kind in kinds
            for name, activity in self.activities.items()
            for link in activity.predecessors
        ]

    def done(self, kind, name):
        return does(kind, self.activities[name])

    def slot(self, kind, name):
        return (None if self.common and self.done(kind, name) else kind.id, name)

    def length(self, kind, name):
        return self.paces[name].duration if self.done(kind, name) else 0

    def gap(self, kind, name, link):
        gap = link.lag if self.done(kind, name) and self.done(kind, link.activity) else 0
        if link.type[0] == "F":
            gap += self.length(kind, link.activity)
        if link.type[1] == "F":
            gap -= self.length(kind, name)
        return gap

    def releases(self, service_times):
        releases = {}
        for kind in self.kinds:
            for name, activity in self.activities.items():
                slot = self.slot(kind, name)
                times = [service_times[need.material] for need in needs_of(kind, activity)]
                own = activity.earliest_start if self.done(kind, name) else 0
                releases[slot] = max(releases.get(slot, 0), own, *times)
        return releases

    def earliest(self, releases, extra_arcs=()):
        """The earliest starts without regard to resources; None if the arcs contradict."""
        starts = dict(releases)
        for _ in range(len(starts) + 1):
            settled = True
            for before, after, gap in (*self.arcs, *extra_arcs):
                if starts[after] < starts[before] + gap:
                    starts[after], settled = starts[before] + gap, False
            if settled:
                return starts
        return None

    def finish(self, kind, starts):
        ends = (starts[self.slot(kind, name)] + self.length(kind, name) for name in self.activities)
        return max(ends, default=0)

    def deadlines(self):
        """The latest start of each slot that has a deadline."""
        return {
            self.slot(kind, name): activity.deadline - self.length(kind, name)
            for kind in self.kinds
            for name, activity in self.activities.items()
            if activity.deadline is not None and self.done(kind, name)
        }

    def is_late(self, starts):
        return any(starts[slot] > latest for slot, latest in self.deadlines().items())

    def cost(self, starts):
        return sum(finish_cost(kind, self.finish(kind, starts)) for kind in self.kinds)

    def holders(self, kind, starts, resource, period):
        """The amounts of a resource that are held in one period, by activity."""
        return {
            name: pace.uses[resource.id]
            for name, pace in self.paces.items()
            if pace.uses.get(resource.id)
            and 0 <= period - starts[self.slot(kind, name)] < self.length(kind, name)
        }

    def overloads(self, starts):
        """Each (type, resource, activities) that are too many at once."""
        for kind in self.kinds:
            for resource in self.instance.resources:
                for period in sorted(set(starts.values())):
                    held = self.holders(kind, starts, resource, period)
                    if sum(held.values()) > round(resource.capacity * 1000):
                        yield kind, resource, list(held)

    def least(self, releases, measure, extra_arcs=(), best=math.inf):
        """The least of a measure that never falls as starts rise, over all feasible schedules.

        Of activities that cannot all run at once, some one must end before some other starts.
        """
        starts = self.earliest(releases, extra_arcs)
        if starts is None or self.is_late(starts) or measure(starts) >= best:
            return best
        overload = next(self.overloads(starts), None)
        if overload is None:
            return measure(starts)
        kind, _, names = overload
        for first, second in permutations(names, 2):
            arc = (self.slot(kind, first), self.slot(kind, second), self.length(kind, first))
            best = self.least(releases, measure, (*extra_arcs, arc), best)
        return best
