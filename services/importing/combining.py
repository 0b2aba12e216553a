"""One document from a JSON instance, a schedule and tables, each of which may be absent."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from api_schemas.instance import PERIODS_PER_YEAR
from services.importing.erp.shaping import shape_tables
from services.importing.erp.supply import keep_needed, settle_supply_tables
from services.importing.findings import ImportFindings
from services.importing.origins import Origin
from services.importing.records import Record
from services.importing.schedule_tables.separating import Separator
from services.importing.schedules.conversion import ImportedSchedule
from services.importing.schedules.model import ScheduleFile
from services.importing.tables.assembly import add_tables
from services.importing.tables.decimal_marks import DecimalMarks
from services.importing.tables.fields import FieldWriter
from services.importing.tables.quantities import Quantities
from services.importing.tables.rows import FoundTable
from services.importing.tables.settings_table import SETTINGS
from services.importing.timescale import Timescale

DEFAULT_TYPE = "project"
_USUAL_HOLDING_RATE = 0.25


@dataclass(slots=True)
class FileContents:
    """What the files of one import hold, read but not yet combined."""

    instance: Record | None = None
    schedule: ScheduleFile | None = None
    tables: list[FoundTable] = field(default_factory=list)


def combine(
    contents: FileContents,
    origin: Origin,
    findings: ImportFindings,
    should_stop: Callable[[], bool],
) -> Record:
    """The unchecked instance: the JSON first, then the schedule, then the tables on top."""
    document = Record(origin) if contents.instance is None else contents.instance
    if contents.instance is not None and (
        document.get("materials") or document.get("project_types")
    ):
        document.setdefault("time_unit", "day")  # its numbers are in days, whatever comes along
    marks = DecimalMarks(contents.tables, findings)
    writer = FieldWriter(Quantities(marks, findings), findings, should_stop)
    reading = _read_settings(document, contents.tables, writer, marks)
    time_unit, schedule = _time_unit(document), None
    timescale = _with_own_week(Timescale(time_unit or "day"), document)
    week = _with_declared_week(timescale, reading, findings)
    separator = Separator(contents.tables, week, time_unit, writer)
    separator.separate(has_activities=bool(contents.schedule or document.get("activities")))
    if file := contents.schedule or separator.schedule:
        has_calendar = "calendar" in document
        schedule = ImportedSchedule(document, file, time_unit, reading, findings)
        timescale = schedule.timescale
        if separator.schedule and timescale.time_unit == "day":
            # A table that counts plain days says nothing of the working week.
            timescale = replace(week, time_unit="day")
            if not has_calendar:
                document.pop("calendar", None)
        writer.quantities.in_schedule_workdays = schedule.sets_workdays
    writer.quantities.timescale = _with_declared_week(timescale, reading, findings)
    writer.quantities.lead_time_unit = reading.get("lead_time_unit")
    tables = shape_tables(separator.tables, findings)
    add_tables(document, tables, writer)
    settle_supply_tables(document, tables, writer)
    if schedule:
        schedule.settle()
    keep_needed(document, findings)
    if (writer.exports or schedule) and not document.get("project_types"):
        _assume_holding_rate(document, findings)
    if document.get("activities") and not document.get("project_types"):
        due = schedule.due if schedule else None
        _add_default_type(document, writer.quantities.timescale, due, findings)
    if schedule or "workdays_per_week" in reading:
        _fit_year(document, writer.quantities.timescale, findings)
    return document


def _assume_holding_rate(document: Record, findings: ImportFindings) -> None:
    """No export has one. While time costs nothing and no one outside buys, it decides nothing."""
    materials = document.get("materials", [])
    if "annual_holding_rate" in document or any("external_demand" in each for each in materials):
        return
    if any("unit_cost" in material for material in materials):
        document["annual_holding_rate"] = _USUAL_HOLDING_RATE
        detail = (
            f"No annual holding rate is given, so {_USUAL_HOLDING_RATE:.0%} is assumed. "
            "Give yours in Settings."
        )
        findings.warn("holding_rate_assumed", detail)


def _fit_year(document: Record, timescale: Timescale, findings: ImportFindings) -> None:
    """An instance's year has 260 workdays, whatever the working week."""
    year, usual = timescale.periods_in("year"), PERIODS_PER_YEAR[timescale.time_unit]
    if year == usual:
        return
    detail = (
        f"this working week makes a year of {float(year):g} {timescale.time_unit}s, "
        f"but the plan's annual totals are for {usual}."
    )
    rate = document.get("annual_holding_rate")
    if isinstance(rate, int | float):
        document["annual_holding_rate"] = rate * float(usual / year)
        detail += " The holding rate is scaled to match, so that costs per period are right."
    findings.warn("year_length", detail, document.origin_of("annual_holding_rate"))


def _read_settings(
    document: Record, tables: list[FoundTable], writer: FieldWriter, marks: DecimalMarks
) -> Record:
    """Write the instance's settings, and return those that say how to read the rest."""
    rows = (row for found in tables if found.table is SETTINGS for row in found.rows)
    cells = [cell for row in rows for cell in row.cells.values()]
    held = Record(document.origin, reading=Record(document.origin))
    for cell in sorted(cells, key=lambda cell: "decimal_mark" not in cell.heading.column.field):
        is_for_reading = cell.heading.column.field.startswith("reading/")
        writer.write(held if is_for_reading else document, cell)
        if mark := held["reading"].get("decimal_mark"):
            marks.declared = "," if mark == "comma" else "."
    reading: Record = held["reading"]
    return reading


def _time_unit(document: Record) -> Any:
    """None also for a wrong one, which the instance's own check reports."""
    unit = document.get("time_unit")
    return unit if isinstance(unit, str) and unit in PERIODS_PER_YEAR else None


def _with_own_week(timescale: Timescale, document: Record) -> Timescale:
    """By the instance's calendar. A wrong one is left for the instance's own check."""
    calendar = document.get("calendar")
    if not isinstance(calendar, dict):
        return timescale
    days, hours = calendar.get("workdays"), calendar.get("hours_per_day")
    if isinstance(days, list) and 1 <= len(days) <= 7:
        timescale = replace(timescale, workdays_per_week=Fraction(len(days)))
    if isinstance(hours, int | float) and 1 <= hours <= 24:
        timescale = replace(timescale, hours_per_workday=Fraction(str(hours)))
    return timescale


def _with_declared_week(
    timescale: Timescale, reading: Record, findings: ImportFindings
) -> Timescale:
    days = reading.get("workdays_per_week")
    if days is None:
        return timescale
    if not 1 <= days <= 7:
        findings.refuse(reading.origin_of("workdays_per_week"), "a week has 1 to 7 workdays")
        return timescale
    return replace(timescale, workdays_per_week=Fraction(str(days)))


def _add_default_type(
    document: Record, timescale: Timescale, due: int | None, findings: ImportFindings
) -> None:
    origin = Origin(document["activities"][0].origin.file)
    default = Record(origin, id=DEFAULT_TYPE, rate=float(1 / timescale.periods_in("year")))
    if due is not None:
        default["due"] = due
    document["project_types"] = [default]
    findings.warn(
        "default_project_type",
        "no project type is given, so one is assumed: one project a year, with no cost for time. "
        "Nothing then pays for stock or for crashing: add a Project types table with your rate, "
        "due date and delay penalty.",
        origin,
    )
