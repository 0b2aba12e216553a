"""Has MPXJ read a schedule file."""

import re
from collections.abc import Callable
from importlib.util import find_spec

from pydantic import TypeAdapter

from services.importing.child import Caps, ChildReader
from services.importing.decoding import decode
from services.importing.findings import ImportFindings
from services.importing.formats import UserFile
from services.importing.origins import refusal
from services.importing.schedules.ganttproject import mended, restore_links
from services.importing.schedules.model import DAMAGED, FileProject, ScheduleFile

SCHEDULE_KINDS = ("mpp", "mspdi", "xer", "pmxml", "gan")
READER = ChildReader("services.importing.schedules.mpxj_child", Caps(seconds=120, megabytes=1024))

_PROJECTS = TypeAdapter(list[FileProject])
# Some programs write 08:00:00.000, for which MPXJ silently drops the calendar's working hours.
_FRACTION_OF_SECOND = re.compile(r"(?<=Time>)(\d\d:\d\d:\d\d)\.\d+(?=<)")


def read_schedule(
    user_file: UserFile, findings: ImportFindings, should_stop: Callable[[], bool]
) -> ScheduleFile:
    """The projects of a schedule file, read in a child process."""
    content = user_file.content if user_file.kind == "mpp" else _as_utf8(user_file, findings)
    if not (find_spec("mpxj") and find_spec("jpype")):
        raise refusal(
            user_file.name,
            "reading schedules needs an extra and Java. In your copy of pdsc's repository, run "
            "pip install '.[schedules]', and install a Java runtime (11 or later). "
            "Or use the container image, which has both",
        )
    found = READER.read(user_file.name, content, user_file.kind, should_stop)
    try:
        projects = _PROJECTS.validate_python(found)
        for project in projects if user_file.kind == "gan" else ():
            restore_links(project, content.decode())
    except ValueError:
        raise refusal(user_file.name, DAMAGED) from None
    return ScheduleFile(user_file.name, projects)


def _as_utf8(user_file: UserFile, findings: ImportFindings) -> bytes:
    """An .xer file does not name its code page, and an edited XML file may name the wrong one."""
    text = decode(user_file.name, user_file.content, findings).lstrip("\ufeff \t\r\n")
    if user_file.kind == "xer":
        # An editor's blanks at the end of a line would become part of a table's name.
        text = "\r\n".join(line.rstrip(" ") for line in re.split(r"\r\n|\r|\n", text))
        if "\n%E" not in text[-4096:]:
            raise refusal(
                user_file.name, "the schedule is cut short (it has no %E); export it again"
            )
    if text.startswith("<?xml"):
        text = text.partition("?>")[2]
    if user_file.kind == "gan":
        try:
            text = mended(text)
        except ValueError:
            raise refusal(user_file.name, DAMAGED) from None
    return _FRACTION_OF_SECOND.sub(r"\1", text).encode()
