"""Works out how much of each resource one project holds over time."""

from collections import Counter, defaultdict
from itertools import accumulate, pairwise

from api_schemas.plan.plan import Schedule
from services.report.charts.loads import Load, Stretch
from services.report.content.facts import PlanFacts


def resource_loads(facts: PlanFacts, schedule: Schedule) -> list[Load]:
    """Of each resource that the type uses, the busiest first."""
    steps: dict[str, Counter[int]] = defaultdict(Counter)
    for timed in schedule.activities if facts.instance.resources else []:
        given, mode = facts.activities[timed.id], facts.activity_plans[timed.id].mode
        own = None if mode is None else given.modes[mode].resources
        for use in given.resources if own is None else own:
            # Amounts have three decimals, so sums of thousandths are exact.
            steps[use.resource][timed.start] += round(1000 * use.amount)
            steps[use.resource][timed.finish] -= round(1000 * use.amount)
    loads = [
        Load(facts.names["resource"][each.id], each.capacity, stretches)
        for each in facts.instance.resources
        if (stretches := _stretches(steps[each.id]))
    ]
    return sorted(loads, key=lambda each: -each.work / each.capacity)


def _stretches(steps: Counter[int]) -> list[Stretch]:
    times = sorted(time for time, step in steps.items() if step)
    levels = accumulate(steps[time] for time in times)
    spans = zip(pairwise(times), levels, strict=False)
    return [Stretch(start, finish, level / 1000) for (start, finish), level in spans if level]
