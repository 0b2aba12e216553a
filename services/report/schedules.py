"""Chooses what to draw of each project type's schedule."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from api_schemas.instance import Instance, ProjectType
from api_schemas.plan.plan import Plan, Schedule, ScheduledActivity
from services.report.canvas import label_room
from services.report.gantt import GanttRow, Timeline, gantt_chart, gantt_overview
from services.report.wording import Units, label, labels

ROWS_ON_A_PAGE = 45
# Bounds on the report's size and on the time it takes. The workbook has everything.
MOST_TYPES = 40
MOST_FOLDED_ROWS = 2000
MOST_LISTED_ARRIVALS = 8


class ScheduleView(NamedTuple):
    """The charts of one project type's schedule."""

    schedule: Schedule
    project_type: ProjectType
    rows: Sequence[GanttRow]
    overview: Markup | None
    """Drawn if the rows do not fit on a page."""
    shown: Markup
    shown_rows: int
    folded: list[Markup]
    """All the rows, page by page, if they are not all shown."""


def schedule_views(plan: Plan, instance: Instance, units: Units) -> Iterator[ScheduleView]:
    """A view for each of the first `MOST_TYPES` project types that does any activity."""
    types = {each.id: each for each in instance.project_types}
    row_maker = _RowMaker(plan, instance, units)
    rows_left = MOST_FOLDED_ROWS
    for schedule in plan.schedules[:MOST_TYPES]:
        kind, rows = types[schedule.project_type], row_maker.rows(schedule)
        if not rows:
            continue
        title, timeline = f"Schedule of {label(kind)}", _timeline(schedule, kind, rows, units)
        if len(rows) <= ROWS_ON_A_PAGE:
            chart = gantt_chart(title, rows, timeline)
            yield ScheduleView(schedule, kind, rows, None, chart, len(rows), [])
            continue
        rows_left -= len(rows)
        folded = _pages(title, rows, timeline) if rows_left >= 0 else []
        key_rows = _key_rows(rows, set(schedule.critical_path))
        overview = gantt_overview(f"{title}, overview", rows, timeline)
        chart = gantt_chart(f"{title}, key activities", key_rows, timeline)
        yield ScheduleView(schedule, kind, rows, overview, chart, len(key_rows), folded)


def _timeline(
    schedule: Schedule, kind: ProjectType, rows: Sequence[GanttRow], units: Units
) -> Timeline:
    end = max(1, schedule.finish, *(row.finish + row.crashed_by for row in rows))
    # A far date would squeeze the work into a corner; the heading still gives it.
    near = [date for date in (kind.due, kind.deadline) if date is not None and date <= 2 * end]
    room = label_room([row.label for row in rows])
    return Timeline(units.period, max([end, *near]), room, schedule.finish, kind.due, kind.deadline)


def _pages(title: str, rows: Sequence[GanttRow], timeline: Timeline) -> list[Markup]:
    size = math.ceil(len(rows) / math.ceil(len(rows) / ROWS_ON_A_PAGE))
    return [
        gantt_chart(f"{title}, from row {first + 1}", rows[first : first + size], timeline)
        for first in range(0, len(rows), size)
    ]


def _key_rows(rows: Sequence[GanttRow], path: set[str]) -> list[GanttRow]:
    """A page in time order: the critical path, then the rows with least slack, crashed first."""

    def urgency(at: int) -> tuple[int, ...]:
        row = rows[at]
        return row.id not in path, row.slack, -row.crashed_by, row.start - row.finish

    critical = sum(row.critical for row in rows)
    chosen = sorted(range(len(rows)), key=urgency)[: min(max(critical, 20), ROWS_ON_A_PAGE)]
    return [rows[at] for at in sorted(chosen)]


class _RowMaker:
    def __init__(self, plan: Plan, instance: Instance, units: Units) -> None:
        self._units = units
        self._activities = {each.id: each for each in plan.activities}
        self._materials = {each.id: each for each in plan.materials}
        self._needs = {each.id: each.materials for each in instance.activities}
        self._names = {
            (kind, identifier): name
            for kind, parts in (
                ("activity", plan.activities),
                ("material", plan.materials),
                ("resource", plan.resources),
            )
            for identifier, name in labels(parts).items()
        }

    def rows(self, schedule: Schedule) -> list[GanttRow]:
        done = [each for each in schedule.activities if not each.skipped]
        done.sort(key=lambda each: (each.start, each.finish))
        path = set(schedule.critical_path)
        return [self._row(each, schedule.project_type, each.id in path) for each in done]

    def _row(self, timed: ScheduledActivity, project_type: str, on_path: bool) -> GanttRow:
        activity, periods = self._activities[timed.id], self._units.periods
        needed = [
            self._materials[need.material]
            for need in self._needs[timed.id]
            if need.project_types is None or project_type in need.project_types
        ]
        needed.sort(key=lambda each: -each.service_time)
        lines = [
            f"{activity.name} ({timed.id})" if activity.name else timed.id,
            f"From {timed.start} to {timed.finish}, with {periods(timed.slack)} of slack",
        ]
        if activity.crashed_by:
            lines.append(f"Crashed by {periods(activity.crashed_by)}")
        if holdup := self._names.get((timed.waits_for_kind or "", timed.waits_for or "")):
            lines.append(f"Waits for {holdup}")
        listed = needed[:MOST_LISTED_ARRIVALS]
        lines += [f"{label(each)} arrives at {each.service_time}" for each in listed]
        if len(needed) > len(listed):
            lines.append(f"and {len(needed) - len(listed)} more, no later")
        return GanttRow(
            id=timed.id,
            label=self._names["activity", timed.id],
            start=timed.start,
            finish=timed.finish,
            slack=timed.slack,
            crashed_by=activity.crashed_by,
            critical=on_path or timed.slack == 0,
            arrivals=frozenset(each.service_time for each in needed),
            waits_for_material=timed.waits_for_kind == "material",
            tooltip="\n".join(lines),
        )
