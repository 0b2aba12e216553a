"""The sheets of an .xlsx, .xls or .ods workbook."""

from collections.abc import Callable
from typing import Any

from services.importing.child import Caps, ChildReader
from services.importing.findings import ImportFindings
from services.importing.formats import UserFile
from services.importing.origins import Origin
from services.importing.tables.sheet import Raw, Sheet, Unusable, trim, with_indent

# The reader lays a sheet out densely, so one far cell can ask for any amount of memory.
READER = ChildReader("services.importing.tables.workbook_child", Caps(seconds=60, megabytes=2048))


def read_workbook(
    user_file: UserFile, findings: ImportFindings, should_stop: Callable[[], bool]
) -> list[Sheet]:
    """The visible sheets, read in a child process. A hidden one gets a warning."""
    sheets = []
    for sheet in READER.read(user_file.name, user_file.content, user_file.kind, should_stop):
        origin = Origin(user_file.name, sheet["name"])
        if sheet["hidden"]:
            findings.warn("sheet_ignored", "hidden, so not read.", origin)
            continue
        rows = [(number, [_cell(cell) for cell in row]) for number, row in sheet["rows"]]
        filled = [(number, row) for number, row in rows if any(cell != "" for cell in row)]
        sheets.append(Sheet(origin, sheet["name"], filled))
    return sheets


def _cell(value: Any) -> Raw:
    if isinstance(value, str):
        return with_indent(trim(value), value)
    return Unusable(*value) if isinstance(value, list) else value
