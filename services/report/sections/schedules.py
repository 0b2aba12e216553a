"""Chooses what to draw of each project type's schedule."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from api_schemas.instance import ProjectType
from api_schemas.plan.plan import MaterialPlan, Schedule, ScheduledActivity
from services.report.charts.canvas import label_room
from services.report.charts.gantt import (
    CriticalLink,
    GanttRow,
    TimeAxis,
    gantt_chart,
    gantt_overview,
)
from services.report.charts.loads import load_chart
from services.report.content.facts import PlanFacts
from services.report.content.stock import order_table
from services.report.content.work import holdup, planned_finish, schedule_table
from services.report.reading import types_drawn
from services.report.sections.loads import resource_loads
from services.report.table import ShownTable
from services.report.wording import day, label

ROWS_ON_A_PAGE = 45
# Bounds on the report's size and on the time it takes. The workbook has everything.
MOST_FOLDED_ROWS = 2000
MOST_LISTED_ARRIVALS = 8
MOST_LOADS = 8


class ScheduleView(NamedTuple):
    """What the sections of one project type show."""

    schedule: Schedule
    project_type: ProjectType
    finish: str
    rows: Sequence[GanttRow]
    overview: Markup | None
    """Drawn if the rows do not fit on a page."""
    shown: Markup
    shown_rows: int
    folded: list[Markup]
    """All the rows, page by page, if they are not all shown."""
    loads: Markup | None
    loads_left_out: int
    orders: ShownTable
    dates: ShownTable | None


def schedule_views(facts: PlanFacts) -> Iterator[ScheduleView]:
    """A view of each type that is drawn and does any activity."""
    rows_left = MOST_FOLDED_ROWS
    for kind, schedule in zip(types_drawn(facts.instance), facts.plan.schedules, strict=False):
        maker = _RowMaker(facts, schedule)
        if not (rows := maker.rows()):
            continue
        title, time_axis = f"Schedule of {label(kind)}", _time_axis(schedule, kind, rows, facts)
        overview, shown, folded = None, rows, []
        if len(rows) > ROWS_ON_A_PAGE:
            overview = gantt_overview(f"{title}, overview", rows, time_axis)
            rows_left -= len(rows)
            folded = [
                gantt_chart(f"{title}, page {at}", page, time_axis, maker.tooltip)
                for at, page in enumerate(_pages(rows) if rows_left >= 0 else [], 1)
            ]
            title, shown = f"{title}, key activities", _key_rows(rows, set(schedule.critical_path))
        loads = resource_loads(facts, schedule)
        yield ScheduleView(
            schedule=schedule,
            project_type=kind,
            finish=planned_finish(facts, schedule),
            rows=rows,
            overview=overview,
            shown=gantt_chart(title, shown, time_axis, maker.tooltip),
            shown_rows=len(shown),
            folded=folded,
            loads=load_chart(f"Loads of {label(kind)}", loads[:MOST_LOADS], time_axis)
            if loads
            else None,
            loads_left_out=len(loads[MOST_LOADS:]),
            orders=order_table(facts, schedule),
            dates=schedule_table(facts, schedule) if schedule.confirmed else None,
        )


def _time_axis(
    schedule: Schedule, kind: ProjectType, rows: Sequence[GanttRow], facts: PlanFacts
) -> TimeAxis:
    end = max(1, schedule.finish, *(row.finish + row.crashed_by for row in rows))
    # A far date would squeeze the work into a corner; the heading still gives it.
    near = [date for date in (kind.due, kind.deadline) if date is not None and date <= 2 * end]
    room = label_room([row.label for row in rows] + [*facts.names["resource"].values()])
    unit = facts.units.period
    return TimeAxis(unit, max([end, *near]), room, schedule.finish, kind.due, kind.deadline)


def _pages(rows: list[GanttRow]) -> list[list[GanttRow]]:
    size = math.ceil(len(rows) / math.ceil(len(rows) / ROWS_ON_A_PAGE))
    return [rows[first : first + size] for first in range(0, len(rows), size)]


def _key_rows(rows: Sequence[GanttRow], path: set[str]) -> list[GanttRow]:
    """A page in time order: the critical path, then the rows with least slack, crashed first."""

    def urgency(at: int) -> tuple[int, ...]:
        row = rows[at]
        return row.id not in path, row.slack, -row.crashed_by, row.start - row.finish

    critical = sum(row.critical for row in rows)
    chosen = sorted(range(len(rows)), key=urgency)[: min(max(critical, 20), ROWS_ON_A_PAGE)]
    return [rows[at] for at in sorted(chosen)]


class _RowMaker:
    def __init__(self, facts: PlanFacts, schedule: Schedule) -> None:
        self._facts, self._type = facts, schedule.project_type
        self._timed = {each.id: each for each in schedule.activities if not each.skipped}
        path = [each for each in schedule.critical_path if each in self._timed]
        self._before = {after: before for before, after in pairwise([None, *path])}

    def rows(self) -> list[GanttRow]:
        done = sorted(self._timed.values(), key=lambda each: (each.start, each.finish))
        return [
            GanttRow(
                id=timed.id,
                label=self._facts.names["activity"][timed.id],
                start=timed.start,
                finish=timed.finish,
                slack=timed.slack,
                crashed_by=self._facts.crashed_by(timed.id),
                critical=timed.id in self._before or timed.slack == 0,
                arrivals=frozenset(each.service_time for each in self._needed(timed.id)),
                waits_for_material=timed.waits_for_kind == "material",
                link=self._link(timed),
            )
            for timed in done
        ]

    def tooltip(self, row: GanttRow) -> str:
        facts, timed = self._facts, self._timed[row.id]
        activity, periods = facts.activity_plans[row.id], facts.units.periods
        lines = [
            f"{activity.name} ({row.id})" if activity.name else row.id,
            f"From {row.start} to {row.finish}, with {periods(row.slack)} of slack",
        ]
        if timed.start_date and timed.finish_date:
            lines.append(f"{day(timed.start_date)} to {day(timed.finish_date)}")
        if mode := facts.mode_name(row.id, activity.mode):
            lines.append(f"Mode: {mode}")
        if row.crashed_by:
            lines.append(f"Crashed by {periods(row.crashed_by)}")
        if cause := holdup(facts, timed):
            lines.append(f"Waits for {cause}")
        needed = sorted(self._needed(row.id), key=lambda each: -each.service_time)
        listed = needed[:MOST_LISTED_ARRIVALS]
        lines += [f"{label(each)} can be there at {each.service_time}" for each in listed]
        if len(needed) > len(listed):
            lines.append(f"and {len(needed) - len(listed)} more, no later")
        return "\n".join(lines)

    def _needed(self, activity: str) -> list[MaterialPlan]:
        return [
            self._facts.material_plans[need.material]
            for need in self._facts.activities[activity].materials
            if need.project_types is None or self._type in need.project_types
        ]

    def _link(self, timed: ScheduledActivity) -> CriticalLink | None:
        """By the ends that the binding link ties; a resource passes from finish to start."""
        if (before := self._timed.get(self._before.get(timed.id) or "")) is None:
            return None
        leaves = {"S": before.start, "F": before.finish}
        arrives = {"S": timed.start, "F": timed.finish}
        binding = (
            link.type
            for link in self._facts.activities[timed.id].predecessors
            if link.activity == before.id
            and leaves[link.type[0]] + link.lag == arrives[link.type[1]]
        )
        ends = next(binding, "FS")
        return CriticalLink(before.id, leaves[ends[0]], arrives[ends[1]])
