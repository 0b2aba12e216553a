"""The least total of each method, by trying every decision. Infinite where there is no plan."""

import math
from itertools import product

from tests.solver_core.judge.formulas import items_of, needs_of, paces_of, rate_of
from tests.solver_core.judge.timetable import Timetable

TIE = 1e-7


class TooLargeError(Exception):
    """There are more combinations of decisions than the oracle was allowed to try."""


class Oracle:
    def __init__(self, instance, most_tries=math.inf):
        self.instance = instance
        self.supplies = _supplies(instance, most_tries, lambda item: item.by_source().values())
        self.usual_supplies = _supplies(instance, most_tries, lambda item: [item.usual()])
        pacings = math.prod(len(paces_of(activity)) for activity in instance.activities)
        if len(self.supplies) * pacings > most_tries:
            raise TooLargeError

    def joint(self):
        return self._least(common=False)

    def common_schedule(self):
        return self._least(common=True)

    def sequential(self):
        """Every total that the method can give, since its first step may have ties."""
        projects = []
        for paces, direct in self._pacings():
            outcomes = list(self._outcomes(paces, self.usual_supplies, common=False))
            first = min((costs for _, costs in outcomes), key=sum, default=[math.inf])
            projects.append((direct + sum(first), direct, first, outcomes))
        least = min(project[0] for project in projects)
        if least == math.inf:
            return {math.inf}
        return {
            min(
                stock + direct + sum(costs)
                for stock, costs in outcomes
                if all(cost <= most * (1 + 1e-12) for cost, most in zip(costs, first, strict=True))
            )
            for total, direct, first, outcomes in projects
            if total <= least * (1 + TIE)
        }

    def _least(self, common):
        totals = (
            stock + direct + sum(costs)
            for paces, direct in self._pacings()
            for stock, costs in self._outcomes(paces, self.supplies, common)
        )
        return min(totals, default=math.inf)

    def _pacings(self):
        activities = self.instance.activities
        for choice in product(*map(paces_of, activities)):
            pairs = list(zip(activities, choice, strict=True))
            direct = sum(rate_of(self.instance, activity) * pace.cost for activity, pace in pairs)
            yield {activity.id: pace for activity, pace in pairs}, direct

    def _outcomes(self, paces, supplies, common):
        """For each supply: its cost, and the least cost of finishing for each group of types."""
        kinds = self.instance.project_types
        groups = [kinds] if common else [[kind] for kind in kinds]
        tables = [Timetable(self.instance, group, paces, common=common) for group in groups]
        for service_times, stock in supplies:
            yield (
                stock,
                [table.least(table.releases(service_times), table.cost) for table in tables],
            )


def _supplies(instance, most_tries, sources_of):
    """Each choice of service times for what activities need, with the least cost of all stock."""
    items = items_of(instance)
    needed = {
        need.material
        for kind in instance.project_types
        for activity in instance.activities
        for need in needs_of(kind, activity)
    }
    choices = {(): 0.0}
    remaining = dict(items)
    for name, item in items.items():
        del remaining[name]
        # Choices that differ only in service times that nothing reads any more are one choice.
        read = needed | {line.material for i in remaining.values() for line in i.material.inputs}
        extended = {}
        for chosen, so_far in choices.items():
            for service_time, cost in _stockings(sources_of(item), dict(chosen)):
                key = tuple(pair for pair in (*chosen, (name, service_time)) if pair[0] in read)
                extended[key] = min(extended.get(key, math.inf), so_far + cost)
            if len(extended) > most_tries:
                raise TooLargeError
        choices = extended
    return [(dict(chosen), cost) for chosen, cost in choices.items() if _counts(chosen, choices)]


def _stockings(sources, service_times):
    for item in sources:
        replenishment = item.replenishment(service_times)
        for review in item.reviews():
            for service_time in range(item.longest_useful(replenishment, review) + 1):
                exposure = replenishment + review - 1 - service_time
                if item.allows(service_time, exposure):
                    yield service_time, sum(item.costs(exposure, review).values())


def _counts(chosen, choices):
    """False if delivering one material a period sooner costs no more."""
    sooner = (
        (*chosen[:i], (name, time - 1), *chosen[i + 1 :]) for i, (name, time) in enumerate(chosen)
    )
    return all(choices.get(other, math.inf) > choices[chosen] for other in sooner)
