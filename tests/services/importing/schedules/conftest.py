import pytest

from services.importing import reading as importing
from services.importing.schedules.calendars import OFFICE_HOURS
from services.importing.schedules.model import FileProject, ScheduleFile
from tests.services.importing.schedules.schedule_facts import at


@pytest.fixture
def imported(monkeypatch):
    """Imports tasks as if MPXJ had found them in a file."""

    def run(*tasks, tables=(), calendar=OFFICE_HOURS, calendars=None, **fields):
        calendars = {1: calendar} | (calendars or {})
        project = FileProject(start=at(1), calendars=calendars, tasks=tasks, **fields)
        monkeypatch.setattr(importing, "read_schedule", lambda *_: ScheduleFile("a.xer", [project]))
        return importing.import_files([("a.xer", b"ERMHDR"), *tables])

    return run


@pytest.fixture
def convert(imported):
    """Likewise, giving the instance and the text of all warnings."""

    def run(*tasks, **options):
        result = imported(*tasks, **options)
        return result.instance, " ".join(warning.detail for warning in result.warnings)

    return run
