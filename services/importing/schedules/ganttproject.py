"""What MPXJ needs help with in a GanttProject file, before and after it reads one."""

from datetime import date
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from api_schemas.instance import LinkType
from services.importing.schedules.model import FileProject, Relation, Span

# GanttProject opens a file without these sections, and MPXJ does not.
_SECTIONS = ("calendars/day-types", "tasks/taskproperties", "resources")
_YEARS_OF_HOLIDAYS = 30
_LINK_TYPES: dict[str, LinkType] = {"1": "SS", "2": "FS", "3": "FF", "4": "SF"}
_DAY_MINUTES = 480  # GanttProject counts whole days, which MPXJ gives eight hours


def mended(text: str) -> str:
    """The project with its sections complete. Raises ValueError if it is not well-formed."""
    try:
        project = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        raise ValueError(error) from None
    calendars = _section(project, "calendars")
    for path in _SECTIONS:
        _section(project, path)
    tasks = project.findall("tasks//task")
    for task in tasks:
        # The earliest start stays in the file when its box is unticked.
        if task.get("thirdDate-constraint") == "0":
            task.attrib.pop("thirdDate", None)
        if task.get("meeting") == "true":
            task.set("duration", "0")
    years = [int(task.get("start", "")[:4]) for task in tasks if task.get("start")]
    _spell_out_holidays(calendars, min(years, default=1))
    return ElementTree.tostring(project, encoding="unicode")


def restore_links(project: FileProject, text: str) -> None:
    """MPXJ reads only the links that start at a task of the top level, so all are read here."""
    tasks = {task.key: task for task in project.tasks}
    for task in project.tasks:
        task.relations = []
    for element in ElementTree.fromstring(text).findall("tasks//task"):
        for link in element.findall("depend"):
            if successor := tasks.get(_key(link)):
                lag = Span(minutes=int(link.get("difference", 0)) * _DAY_MINUTES)
                kind = _LINK_TYPES.get(link.get("type", ""), "FS")
                successor.relations.append(
                    Relation(
                        predecessor=_key(element), type=kind, lag=lag, calendar=successor.calendar
                    )
                )


def _key(element: Element) -> int:
    return int(element.get("id", "")) + 1  # as MPXJ numbers the tasks


def _section(parent: Element, path: str) -> Element:
    for tag in path.split("/"):
        found = parent.find(tag)
        parent = ElementTree.SubElement(parent, tag) if found is None else found
    return parent


def _spell_out_holidays(calendars: Element, first_year: int) -> None:
    """MPXJ skips a holiday that comes every year, and takes a mere note for a holiday."""
    days = calendars.findall("date")
    dated = {(day.get("year"), day.get("month"), day.get("date")) for day in days}
    for day in days:
        if day.get("type") == "NEUTRAL":
            calendars.remove(day)
        elif not day.get("year"):
            for year in map(str, range(first_year, first_year + _YEARS_OF_HOLIDAYS)):
                if (year, day.get("month"), day.get("date")) not in dated and _exists(day, year):
                    ElementTree.SubElement(calendars, "date", day.attrib, year=year)


def _exists(day: Element, year: str) -> bool:
    try:
        date(int(year), int(day.get("month", "")), int(day.get("date", "")))
    except ValueError:
        return False
    return True
