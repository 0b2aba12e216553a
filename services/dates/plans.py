"""A plan's schedules and orders with their dates."""

from datetime import date
from functools import cache

from api_schemas.instance import Instance
from api_schemas.instance.projects import promised_finish
from api_schemas.plan.plan import Plan, Schedule
from services.dates.timeline import Timeline

_SIMULATED_FINISHES = ("finish_p50", "finish_p80", "finish_p95")


def with_dates(plan: Plan, instance: Instance, confirmed: date) -> Plan:
    """A copy of the plan, with the dates of a project of each type that is confirmed that day."""
    timeline = Timeline(instance, confirmed)
    due = {each.id: promised_finish(each) for each in instance.project_types}
    simulated = {each.id: each for each in plan.simulation.project_types} if plan.simulation else {}
    schedules = []
    for schedule in plan.schedules:
        key = schedule.project_type
        finishes = {name: getattr(simulated.get(key), name, None) for name in _SIMULATED_FINISHES}
        schedules.append(_dated(schedule, timeline, finishes | {"due": due[key]}))
    return plan.model_copy(update={"schedules": schedules})


def morning_milestones(schedule: Schedule) -> set[int]:
    """The periods whose milestones wait for something, and so fall at the start of work.

    Any other milestone marks the end of the work before it, as scheduling programs show it.
    """
    supplied = {order.activity for order in schedule.orders}
    return {
        each.start
        for each in schedule.activities
        if each.start == each.finish
        and (each.id in supplied or each.waits_for_kind == "earliest_start")
    }


def _dated(
    schedule: Schedule, timeline: Timeline, other_finishes: dict[str, int | None]
) -> Schedule:
    first_day = cache(lambda period: timeline.start(period).date())
    last_day = cache(timeline.last_day)
    mornings = morning_milestones(schedule)
    activities = []
    for each in schedule.activities:
        is_evening = each.start == each.finish and each.start not in mornings
        start = last_day(each.start) if is_evening else first_day(each.start)
        dates = {"start_date": start, "finish_date": max(start, last_day(each.finish))}
        activities.append(each.model_copy(update=dates))
    orders = [
        each.model_copy(
            update={
                "order_date": first_day(each.order_at),
                "needed_date": first_day(each.needed_at),
            }
        )
        for each in schedule.orders
    ]
    finishes = (each.finish_date for each in activities if each.finish_date and not each.skipped)
    finish_date = max([last_day(schedule.finish), *finishes])
    return schedule.model_copy(
        update={
            "confirmed": timeline.confirmed,
            "finish_date": finish_date,
            **{
                f"{name}_date": finish_date if period == schedule.finish else last_day(period)
                for name, period in other_finishes.items()
                if period is not None
            },
            "activities": activities,
            "orders": orders,
        }
    )
