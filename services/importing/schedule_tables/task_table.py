"""One table of tasks, read far enough to tell whether it is a schedule, and to make one of it."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import cast

from api_schemas.instance import LinkType, TimeUnit
from services.importing.account import ShownCell
from services.importing.erp.statuses import inactive_rows
from services.importing.findings import CellError
from services.importing.origins import quote
from services.importing.schedule_tables.hidden_summaries import question_summaries
from services.importing.schedule_tables.links import TaskLinks, WrittenLink
from services.importing.schedule_tables.outline import find_parents, role_of
from services.importing.schedule_tables.task_dates import read_dates
from services.importing.schedules.model import FileCalendar, FileProject, FileTask, Relation, Span
from services.importing.tables.fields import FieldWriter
from services.importing.tables.headers import words_of
from services.importing.tables.rows import Cell, FoundTable, shown
from services.importing.tables.text import NOTHING, unquoted
from services.importing.tables.units import WrittenUnit, unit_among
from services.importing.timescale import Timescale

_CALENDAR = 1
_WORKDAYS_IN_A_SCHEDULERS_MONTH = 20
_PERCENT = re.compile(r"([-+]?) ?(\d+(?:\.\d+)?) ?e?%")
_UNDATED = (
    "this task has no link, so only its start says when it runs, and the dates cannot be read or "
    "could have day and month swapped; write them like 2027-03-01, "
    "name it Earliest start if it holds periods, or ignore it in a mapping"
)


class TaskTable:
    """The rows' ids, links, outline and dates. `week` is the user's working week and time unit."""

    def __init__(
        self,
        found: FoundTable,
        links: list[FoundTable],
        week: Timescale,
        writer: FieldWriter,
        *,
        time_unit: TimeUnit | None,
        is_alone: bool,
    ) -> None:
        self.found, self._writer, self._findings = found, writer, writer.findings
        self._time_unit, self._week = time_unit, replace(week, time_unit="workday")
        self.names = TaskLinks(found, self._findings, is_alone=is_alone)
        self.links = self.names.read(links)
        self._written = [self._try_time(row.filled("duration")) for row in found.rows]
        workdays = [
            time and float(time[0] * self._workdays_in(time[1], self._week))
            for time in self._written
        ]
        self._parents = find_parents(found, self.names, self.links, workdays, self._findings)
        self.dates = read_dates(found, workdays)
        self.roles = self._roles()
        if set(self.roles) == {"activity"} and not found.sheet.is_template:
            is_export = bool(found.profile) or self._has_units_in_cells
            question_summaries(
                found,
                self.names,
                self.links,
                workdays,
                self.dates,
                self._findings,
                is_export=is_export,
            )

    @cached_property
    def is_schedule(self) -> bool:
        """Whether it says more than its rows would as plain activities."""
        is_foreign = bool(self.found.profile) and self._time_unit != "day"
        has_outline = any(role != "activity" for role in self.roles)
        return is_foreign or has_outline or self._mixes_units or self._is_placed

    def project(self, *, has_modes: bool) -> FileProject:
        """The table as a schedule's file would have it. Links to other files are not in it."""
        self._question_unit()
        week = self._working_week()
        keys = {key: at for at, key in enumerate(self.names.ids) if self.roles[at] != "band"}
        tasks = {at: self._task(at, keys, week, has_modes) for at in range(len(self.roles))}
        for link in self.links:
            if link.predecessor in keys and link.successor in keys:
                ends = keys[link.predecessor], keys[link.successor]
                self._check_ends(link, ends)
                kind = cast(LinkType, link.type or "FS")
                lag = (self._span(link.lag, week) if link.lag else None) or Span()
                tasks[ends[1]].relations.append(Relation(predecessor=ends[0], type=kind, lag=lag))
        return FileProject(
            calendar=_CALENDAR, calendars={_CALENDAR: _calendar(week)}, tasks=[*tasks.values()]
        )

    def outside_links(self) -> list[WrittenLink]:
        """Those with an end that is not among its rows."""
        own = set(self.names.ids)
        return [link for link in self.links if not own.issuperset(link[:2])]

    def _question_unit(self) -> None:
        """Primavera writes bare days, but so may a user under its headers write bare weeks."""
        cell, profile = self.found.rows[0].cells.get("duration"), self.found.profile
        if not (cell and profile and profile.has_bands) or cell.heading.basis != "profile":
            return
        is_told = self._has_units_in_cells or unit_among(words_of(cell.origin.header or ""))
        if not is_told and self._time_unit in ("hour", "week", "month"):
            self._findings.ask(
                cell.origin._replace(row=self.found.header_row),
                ["duration"],
                f"these could be days, as {profile.system} writes them, or {self._time_unit}s; "
                "add the unit to the header, or give it in a mapping",
            )

    def _roles(self) -> list[str]:
        found, linked = self.found, {end for link in self.links for end in link[:2]}
        rows = zip(found.rows, self.names.ids, strict=True)
        roles = [role_of(row, found, is_linked=key in linked) for row, key in rows]
        for parent in set(self._parents) - {None}:
            assert parent is not None
            roles[parent] = "band" if roles[parent] == "band" else "summary"
        inactive = inactive_rows(found, self._findings)
        for at in range(len(roles)):
            if at in inactive or self._parents[at] in inactive:
                inactive.add(at)
                roles[at] = "inactive"
        return roles

    @cached_property
    def _mixes_units(self) -> bool:
        """Hours, and days beside weeks, are working time, as scheduling programs count them."""
        if self._time_unit and not (self.found.profile and self._time_unit == "day"):
            return False
        lags = (self._try_time(link.lag) for link in self.links)
        units = {time[1] for time in (*self._written, *lags) if time and time[1]}
        bases = {unit.base for unit in units}
        is_mixed = WrittenUnit("day") in units and len(bases) > 1
        return self._has_units_in_cells and (is_mixed or WrittenUnit("hour") in units)

    @cached_property
    def _has_units_in_cells(self) -> bool:
        return any(row.text("duration").rstrip("?")[-1:].isalpha() for row in self.found.rows)

    @cached_property
    def _is_placed(self) -> bool:
        """Whether some task is held by a date, which no link explains."""
        held = {link.successor for link in self.links}
        free = [
            at
            for at, row in enumerate(self.found.rows)
            if self.roles[at] == "activity"
            and row.filled("start")
            and not held.intersection(self.names.ids[each] for each in self._lineage(at))
        ]
        if len({self.found.rows[at].text("start") for at in free}) > 1:
            for at in [at for at in free if not self.dates[at].start][:1]:
                self._findings.ask(self.found.rows[at].cells["start"].origin, ["start"], _UNDATED)
            return True
        return any(dates.constraints for dates in self.dates)

    def _lineage(self, at: int) -> list[int]:
        lineage = [at]
        while (parent := self._parents[lineage[-1]]) is not None and parent not in lineage:
            lineage.append(parent)
        return lineage

    def _working_week(self) -> Timescale:
        """Seven days where plain days are the instance's periods, or the dates show such work."""
        starts = [
            dates.start
            for dates, role in zip(self.dates, self.roles, strict=True)
            if role == "activity"
        ]
        on_sunday = any(start and start.weekday() == 6 for start in starts)
        has_units = self.found.profile and any(time and time[1] for time in self._written)
        rests = self._mixes_units or (has_units and not self._time_unit)
        rests = rests or (self._is_placed and self._skips_weekends())
        is_daily = self._time_unit in (None, "day") and (on_sunday or not rests)
        return replace(self._week, workdays_per_week=Fraction(7)) if is_daily else self._week

    def _skips_weekends(self) -> bool:
        """Some task's dates are further apart than its duration."""
        return any(
            time
            and dates.start
            and dates.finish
            and (dates.finish - dates.start).days >= time[0] + 1
            for time, dates in zip(self._written, self.dates, strict=True)
        ) or not any(self._written)

    def _task(self, at: int, keys: dict[str, int], week: Timescale, has_modes: bool) -> FileTask:
        row, dates, role = self.found.rows[at], self.dates[at], self.roles[at]
        identifier, cell = self.names.ids[at], row.filled("duration")
        if role == "activity" and (not identifier or keys[identifier] != at):
            place = (row.cells.get("id") or row.cells["name"]).origin
            again = self.found.rows[keys[identifier]].origin.row
            detail = f"{quote(identifier)} is in row {again} too; keep one row for it"
            self._findings.refuse(
                place, detail if identifier else "give the row an ID, or delete it"
            )
        if role == "activity" and not (cell or has_modes or (dates.start and dates.finish)):
            place = row.cells["duration"].origin if "duration" in row.cells else row.origin
            self._findings.refuse(place, "give the task a duration; that of a milestone is 0")
        duration = self._span(cell, week) if cell and role != "band" else None
        start = dates.start or dates.finish
        is_instant = duration is not None and not duration.minutes
        return FileTask(
            key=at,
            id=identifier,
            name=unquoted(row.text("name")),
            row=row.origin.row,
            parent=self._parents[at],
            role="summary" if role == "band" else role,
            duration=duration,
            calendar=_CALENDAR,
            start=start,
            finish=start if is_instant else dates.finish,
            manual=row.text("task_mode").casefold().startswith("manual"),
            constraints=dates.constraints,
        )

    def _check_ends(self, link: WrittenLink, ends: tuple[int, int]) -> None:
        if any(self.roles[at] == "summary" and at not in self._summaries for at in ends):
            detail = "this links a summary whose tasks are not known; add a column Outline level"
            self._findings.refuse(link.origin, detail)

    @cached_property
    def _summaries(self) -> set[int | None]:
        return set(self._parents)

    def _try_time(self, cell: Cell | None) -> tuple[Fraction, WrittenUnit | None] | None:
        try:
            return self._writer.quantities.written_time(cell) if cell else None
        except CellError:
            return None

    def _workdays_in(self, unit: WrittenUnit | None, week: Timescale) -> Fraction:
        if unit is None or unit.base == "period":
            return 1 / replace(week, time_unit=self._time_unit or "workday").periods_in("workday")
        if unit.base == "month" and (self.found.profile or self._mixes_units):
            return Fraction(_WORKDAYS_IN_A_SCHEDULERS_MONTH)
        return week.periods_in(unit.on("work"))

    def _span(self, cell: Cell, week: Timescale) -> Span | None:
        text = shown(cell.raw)
        if text.casefold() in NOTHING:
            return Span()
        if cell.heading.column.field == "lag" and (percent := _PERCENT.fullmatch(text)):
            return Span(percent=float(percent[1] + percent[2]))
        with self._writer.reading(cell):
            number, unit = self._writer.quantities.written_time(cell)
            if number < 0 and cell.heading.column.field == "duration":
                raise CellError("a duration cannot be negative")
            if unit is None and self.found.profile and cell.heading.column.field == "lag":
                unit = (
                    self.found.rows[0].cells["duration"].heading.unit
                    if "duration" in self.found.fields
                    else None
                )
            workdays = number * self._workdays_in(unit, week)
            if not text[-1].isalpha():
                self._writer.quantities.check_plausible(
                    float(number), float(workdays / week.periods_in("year")), cell
                )
            if cell.heading.column.field == "duration" and cell.origin.row:
                name = unit.on("work") if unit else self._time_unit or "day"
                sample = ShownCell(cell.origin.row, text, f"{name}s", None)
                self._findings.account.samples.setdefault(cell.origin.whole_column(), sample)
            if unit and unit.clock == "calendar":
                days = number * Timescale("day").periods_in(unit.on("calendar"))
                return Span(minutes=float(days * 1440), elapsed=True)
            return Span(minutes=math.floor(workdays * week.hours_per_workday * 60))
        return None


def _calendar(week: Timescale) -> FileCalendar:
    days, minutes = math.ceil(week.workdays_per_week), round(week.hours_per_workday * 60)
    # Office hours, so that times of day fall where the programs' usual calendar has them.
    shifts = (
        [(480, 720), (780, 1020)]
        if minutes == 480
        else [(min(480, 1440 - minutes), min(480 + minutes, 1440))]
    )
    return FileCalendar(name=f"{days} days a week", week=[shifts] * days + [[]] * (7 - days))
