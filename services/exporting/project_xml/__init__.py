"""One project's dated schedule as Microsoft Project XML, which Primavera opens too."""

from datetime import date, timedelta
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import WEEKDAYS, Instance
from api_schemas.plan.plan import Plan
from services.dates import Timeline
from services.exporting.project_xml.elements import add, fill
from services.exporting.project_xml.resources import add_resources
from services.exporting.project_xml.tasks import ID_FIELD, Tasks

__all__ = ["check_project_type", "write_project_xml"]

_DECLARATION = b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_PROJECT_2010 = 14


def write_project_xml(
    plan: Plan, instance: Instance, confirmed: date, project_type: str | None = None
) -> bytes:
    """The schedule of `project_type`, by default the first; without tasks if there is no plan."""
    check_project_type(instance, project_type)
    timeline = Timeline(instance, confirmed)
    schedule = next((s for s in plan.schedules if project_type in (None, s.project_type)), None)
    type_name = schedule and len(plan.schedules) > 1 and (schedule.name or schedule.project_type)
    name = ": ".join(filter(None, [plan.name, type_name or None])) or "Project"
    tasks = Tasks(schedule, instance, timeline) if schedule else None
    project = Element("Project", xmlns="http://schemas.microsoft.com/project")
    # The schema fixes the order of fields, here and below.
    fill(
        project,
        SaveVersion=_PROJECT_2010,
        Name=name,
        Title=name,
        ScheduleFromStart=True,
        StartDate=timeline.start(0),
        FinishDate=tasks.finish if tasks else timeline.start(0),
        CalendarUID=1,
        DefaultStartTime=_time_of_day(timeline, 0),
        DefaultFinishTime=_time_of_day(timeline, timeline.minutes_per_day),
        MinutesPerDay=timeline.minutes_per_day,
        MinutesPerWeek=timeline.minutes_per_day * len(set(timeline.calendar.workdays)),
        DaysPerMonth=4 * len(set(timeline.calendar.workdays)),
    )
    fields = add(project, "ExtendedAttributes")
    add(fields, "ExtendedAttribute", FieldID=ID_FIELD, FieldName="Text1", Alias="Activity ID")
    _add_calendar(add(project, "Calendars"), timeline)
    if tasks:
        tasks.add_to(add(project, "Tasks"))
        add_resources(project, tasks, plan, instance)
    ElementTree.indent(project)
    return _DECLARATION + ElementTree.tostring(project, encoding="unicode").encode()


def check_project_type(instance: Instance, project_type: str | None) -> None:
    """Raise `InvalidInputError` if a type is named that the instance does not have."""
    known = [each.id for each in instance.project_types]
    if project_type is not None and project_type not in known:
        detail = f"There is no project type {project_type!r}. It has: {', '.join(known[:20])}."
        raise InvalidInputError([Fault(pointer="/project_types", detail=detail)])


def _add_calendar(calendars: Element, timeline: Timeline) -> None:
    calendar = add(
        calendars, "Calendar", UID=1, Name="Plan", IsBaseCalendar=True, BaseCalendarUID=-1
    )
    week = add(calendar, "WeekDays")
    for number, weekday in enumerate(WEEKDAYS[-1:] + WEEKDAYS[:-1], 1):  # from Sunday
        is_worked = weekday in timeline.calendar.workdays
        day = add(week, "WeekDay", DayType=number, DayWorking=is_worked)
        if is_worked:
            begin, end = (_time_of_day(timeline, at) for at in (0, timeline.minutes_per_day))
            add(add(day, "WorkingTimes"), "WorkingTime", FromTime=begin, ToTime=end)
    holidays = sorted(set(timeline.calendar.holidays))
    exceptions = add(calendar, "Exceptions") if holidays else calendar
    for holiday in holidays:
        exception = add(exceptions, "Exception", EnteredByOccurrences=False)
        add(exception, "TimePeriod", FromDate=f"{holiday}T00:00:00", ToDate=f"{holiday}T23:59:00")
        fill(exception, Occurrences=1, Name="Holiday", Type=1, DayWorking=False)


def _time_of_day(timeline: Timeline, worked: int) -> str:
    hours, minutes = divmod(timeline.morning // timedelta(minutes=1) + worked, 60)
    return f"{hours % 24:02}:{minutes:02}:00"
