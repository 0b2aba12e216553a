"""What the child process found in a schedule file."""

from datetime import date, datetime
from typing import NamedTuple

from pydantic import BaseModel

from api_schemas.instance import LinkType

DAMAGED = "the schedule is damaged or cut short; export it again"

Shifts = list[tuple[int, int]]
"""A day's working time, as minutes from midnight."""


class FileCalendar(BaseModel):
    """Working hours for each weekday, and the dates that differ."""

    name: str = ""
    week: list[Shifts]
    """From Monday."""
    exceptions: dict[date, Shifts] = {}


class Span(BaseModel):
    """A duration or a lag: in working time, or round the clock if `elapsed`."""

    minutes: float = 0
    percent: float = 0
    """For a lag: of the predecessor's duration."""
    elapsed: bool = False


class Relation(BaseModel):
    """A precedence link into a task, from the task whose key is `predecessor`."""

    predecessor: int
    type: LinkType = "FS"
    lag: Span = Span()
    calendar: int | None = None
    """The one that the lag is counted on."""


class Constraint(BaseModel):
    """A date constraint on a task, such as "start no earlier than"."""

    type: str
    date: datetime | None = None


class FileResource(BaseModel):
    """A crew, a machine or a material."""

    id: str
    name: str = ""
    is_material: bool = False
    limit: float | None = None
    """Of a crew: the least that the file allows it during the project; 1 is 100%."""
    price: float = 0
    """Of one unit of a material."""


class Assignment(BaseModel):
    """A task's use of the resource with this key."""

    resource: int
    amount: float
    """Of a crew at a time, or of a material in all."""


class FileTask(BaseModel):
    """A row of the schedule, which may or may not become an activity."""

    key: int
    id: str
    name: str = ""
    row: int | None = None
    parent: int | None = None
    role: str = "activity"
    """Or `summary`, or a key of `tasks.LEFT_OUT`."""
    duration: Span | None = None
    calendar: int | None = None
    start: datetime | None = None
    finish: datetime | None = None
    started: bool = False
    manual: bool = False
    follows_resources: bool = False
    """Split, or staffed by resources with their own calendars: its dates outrank its duration."""
    assignments: list[Assignment] = []
    levelled: bool = False
    cost: float = 0
    constraints: list[Constraint] = []
    relations: list[Relation] = []
    external_relations: int = 0


class FileProject(BaseModel):
    """One project of a file, with its calendars by key."""

    id: str = ""
    name: str = ""
    currency: str = ""
    exported: bool = True
    """False for the stubs that Primavera adds for links to other projects."""
    start: datetime | None = None
    data_date: datetime | None = None
    must_finish: datetime | None = None
    calendar: int | None = None
    calendars: dict[int, FileCalendar] = {}
    tasks: list[FileTask] = []
    resources: dict[int, FileResource] = {}
    damage: list[str] = []


class ScheduleFile(NamedTuple):
    """A file's name and all the projects in it."""

    file: str
    projects: list[FileProject]
