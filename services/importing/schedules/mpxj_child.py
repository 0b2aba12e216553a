"""Starts Java and reads a schedule with MPXJ, in a child process. See `reading.read_schedule`."""

from pathlib import Path
from typing import Any

import jpype
import mpxj  # noqa: F401  (puts its libraries on the class path)

from services.importing.child_main import UnreadableError
from services.importing.schedules.model import DAMAGED
from services.importing.schedules.mpxj_facts import ProjectFacts

_READERS = {
    "mpp": "org.mpxj.mpp.MPPReader",
    "mspdi": "org.mpxj.mspdi.MSPDIReader",
    "gan": "org.mpxj.ganttproject.GanttProjectReader",
    "xer": "org.mpxj.primavera.PrimaveraXERFileReader",
    "pmxml": "org.mpxj.primavera.PrimaveraPMFileReader",
}
_NO_JAVA = (
    "reading schedules needs Java, and none could be started. Install a Java runtime, 11 or later "
    "(such as: apt install default-jre-headless), or point JAVA_HOME at one, "
    "or use the container image, which has it"
)


def read(kind: str, path: Path, megabytes: int) -> list[dict[str, Any]]:
    """Start Java with a heap of `megabytes`, and return the file's projects as plain data."""
    _start_java(megabytes)
    try:
        reader = jpype.JClass(_READERS[kind])()
    except Exception:
        raise UnreadableError(_NO_JAVA) from None
    if kind == "xer":
        reader.setCharset(jpype.JClass("java.nio.charset.StandardCharsets").UTF_8)
    if kind == "mpp":
        reader.setReadPresentationData(False)
    if kind in ("xer", "pmxml"):
        reader.setLinkCrossProjectRelations(True)  # to tell of them, when they are dropped
    try:
        projects = reader.readAll(str(path))
        return [ProjectFacts(project, kind).collect() for project in projects if project]
    except jpype.JClass("java.lang.OutOfMemoryError"):
        raise MemoryError from None
    except jpype.JException as error:
        if "password" in str(error).lower():
            raise UnreadableError("the file has a password; save it without one") from None
        raise UnreadableError(DAMAGED) from None


def _start_java(megabytes: int) -> None:
    # Java reserves far more address space than it uses, so the cap is on its heap.
    options = (f"-Xmx{megabytes}m", "-XX:+ExitOnOutOfMemoryError", "-XX:MaxMetaspaceSize=256m")
    quick_start = ("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData")
    try:
        jpype.startJVM(*options, *quick_start, "-Djava.awt.headless=true", convertStrings=True)
    except Exception:
        raise UnreadableError(_NO_JAVA) from None
