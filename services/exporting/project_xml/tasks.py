"""A schedule's activities as tasks that keep their dates when Project calculates them anew."""

from collections import defaultdict
from datetime import datetime
from typing import NamedTuple
from xml.etree.ElementTree import Element

from api_schemas.instance import Activity, Instance, Link
from api_schemas.plan.plan import Order, Schedule, ScheduledActivity
from services.dates import Timeline
from services.dates.plans import morning_milestones
from services.exporting.project_xml.elements import add, duration

ID_FIELD = 188743731
"""Project's number for a task's field Text1."""

_LINK_TYPES = {"FF": 0, "FS": 1, "SF": 2, "SS": 3}
_AS_SOON_AS_POSSIBLE, _START_NO_EARLIER_THAN = 0, 4
_FIXED_DURATION = 1
_IN_HOURS, _IN_DAYS = 5, 7


class DatedTask(NamedTuple):
    """An activity with its row, its dates and its working minutes."""

    uid: int
    timed: ScheduledActivity
    start: datetime
    finish: datetime
    minutes: int


class Tasks:
    """The tasks of one schedule. One that its type skips stays as a milestone, for its links."""

    def __init__(self, schedule: Schedule, instance: Instance, timeline: Timeline) -> None:
        self.schedule, self._instance, self._timeline = schedule, instance, timeline
        self._shown_in = _IN_HOURS if instance.time_unit == "hour" else _IN_DAYS
        self._mornings = morning_milestones(schedule)
        self.by_id = {
            timed.id: self._task(uid, timed) for uid, timed in enumerate(schedule.activities, 1)
        }
        self.finish = max((task.finish for task in self.by_id.values()), default=timeline.start(0))
        self._orders = defaultdict(list)
        for order in schedule.orders:
            self._orders[order.activity].append(order)

    def add_to(self, tasks: Element) -> None:
        """Add a `Task` element for each."""
        for activity in self._instance.activities:
            self._add(tasks, activity)

    def _task(self, uid: int, timed: ScheduledActivity) -> DatedTask:
        timeline = self._timeline
        is_evening = timed.start == timed.finish and timed.start not in self._mornings
        start = (timeline.finish if is_evening else timeline.start)(timed.start)
        minutes = timeline.worked(timed.finish) - timeline.worked(timed.start)
        return DatedTask(uid, timed, start, max(start, timeline.finish(timed.finish)), minutes)

    def _add(self, tasks: Element, activity: Activity) -> None:
        task = self.by_id[activity.id]
        links = self._links(activity)
        by_links = max((earliest for _, _, earliest in links), default=0)
        waits_for_morning = not task.minutes and task.timed.start in self._mornings
        is_held = task.timed.start > 0 and (task.timed.start > by_links or waits_for_morning)
        deadline = None if task.timed.skipped else activity.deadline
        element = add(
            tasks,
            "Task",
            UID=task.uid,
            ID=task.uid,
            Name=(activity.name or activity.id) + " (not done)" * task.timed.skipped,
            Active=True,
            Manual=False,
            Type=_FIXED_DURATION,
            IsNull=False,
            OutlineNumber=str(task.uid),
            OutlineLevel=1,
            Start=task.start,
            Finish=task.finish,
            Duration=duration(task.minutes),
            DurationFormat=self._shown_in,
            EffortDriven=False,
            Estimated=False,
            Milestone=not task.minutes,
            Critical=task.timed.slack == 0,
            # Project takes the duration from what is done and what remains.
            ActualDuration=duration(0),
            RemainingDuration=duration(task.minutes),
            ConstraintType=_START_NO_EARLIER_THAN if is_held else _AS_SOON_AS_POSSIBLE,
            CalendarUID=-1,
            ConstraintDate=task.start if is_held else None,
            Deadline=None if deadline is None else self._timeline.finish(deadline),
            Notes="\n".join(map(self._instruction, self._orders[activity.id])) or None,
        )
        for link, lag, _ in links:
            add(
                element,
                "PredecessorLink",
                PredecessorUID=self.by_id[link.activity].uid,
                Type=_LINK_TYPES[link.type],
                CrossProject=False,
                LinkLag=10 * lag,  # in tenths of a minute
                LagFormat=self._shown_in,
            )
        add(element, "ExtendedAttribute", FieldID=ID_FIELD, Value=activity.id)

    def _links(self, activity: Activity) -> list[tuple[Link, int, int]]:
        """Each with its lag in working minutes, and the start that it allows in periods.

        Project takes one link between two tasks, so of several the tightest stays.
        """
        own, worked = self.by_id[activity.id].timed, self._timeline.worked
        links: dict[str, tuple[Link, int, int]] = {}
        for link in activity.predecessors:
            before = self.by_id[link.activity].timed
            since = before.finish if link.type[0] == "F" else before.start
            until = since + (0 if own.skipped or before.skipped else link.lag)
            earliest = until - (own.finish - own.start if link.type[1] == "F" else 0)
            if link.activity not in links or earliest > links[link.activity][2]:
                links[link.activity] = link, worked(until) - worked(since), earliest
        return list(links.values())

    def _instruction(self, order: Order) -> str:
        day = self._timeline.start(order.order_at).date()
        return f"Order {order.quantity:,.10g} of {order.material} on {day}."
