"""Takes the schedule out of an import's tables, and leaves what the tables add to it."""

from dataclasses import replace

from api_schemas.instance import TimeUnit
from services.importing.erp.statuses import STATUS_FIELDS
from services.importing.schedule_tables.links import LINK_FIELDS
from services.importing.schedule_tables.resources import TableResources, is_crew
from services.importing.schedule_tables.task_table import TaskTable
from services.importing.schedules.model import FileProject, ScheduleFile
from services.importing.schedules.tasks import LEFT_OUT
from services.importing.tables.columns import TableSchema
from services.importing.tables.detail_tables import ASSIGNMENTS, LINKS, MODES
from services.importing.tables.fields import FieldWriter
from services.importing.tables.headers import EXACT, Heading
from services.importing.tables.project_tables import ACTIVITIES, RESOURCES, SCHEDULE_COLUMNS
from services.importing.tables.rows import Cell, FoundTable, Row, as_column
from services.importing.tables.text import for_cell
from services.importing.timescale import Timescale

_ASIDES = (*(column.field for column in SCHEDULE_COLUMNS), *STATUS_FIELDS)
_LINK_ASIDES = {*LINK_FIELDS, "link_type", "lag"} - {"predecessors"}
_ONLY_OF_ACTIVITIES = ("materials", "min_duration", "earliest_start", "project_types")


class Separator:
    """The first table that is a schedule becomes one, unless another file has activities."""

    def __init__(
        self,
        tables: list[FoundTable],
        week: Timescale,
        time_unit: TimeUnit | None,
        writer: FieldWriter,
    ) -> None:
        self.tables = [found for found in tables if found.rows]
        self.schedule: ScheduleFile | None = None
        self._week, self._time_unit, self._writer = week, time_unit, writer

    def separate(self, *, has_activities: bool) -> None:
        """Set `schedule` if there is one, and leave in `tables` only plain ones."""
        lists = [found for found in self.tables if found.table is ACTIVITIES]
        timed = [f for f in lists if "duration" in f.fields or {"start", "finish"} <= f.fields]
        for found in lists:
            is_alone = not has_activities and timed == [found]
            own = [t for t in self._of(LINKS) if t.sheet.origin.file == found.sheet.origin.file]
            links = (
                self._of(LINKS) if is_alone and (found.profile or "start" in found.fields) else own
            )
            trial = self._task_table(found, links, is_alone=is_alone)
            is_schedule = trial.is_schedule or any(t.profile for t in self._of(RESOURCES))
            if found in timed and is_schedule and not (has_activities or self.schedule):
                self._take_schedule(trial, links)
            else:
                self._keep_plain(trial, links)
        self.tables = [self._crews_of(found) for found in self.tables]

    def _task_table(
        self, found: FoundTable, links: list[FoundTable], *, is_alone: bool
    ) -> TaskTable:
        return TaskTable(
            found, links, self._week, self._writer, time_unit=self._time_unit, is_alone=is_alone
        )

    def _of(self, table: TableSchema) -> list[FoundTable]:
        return [found for found in self.tables if found.table is table]

    def _swap(self, old: list[FoundTable], new: list[FoundTable]) -> None:
        """The new tables stand where the first old one stood."""
        at = self.tables.index(old[0])
        self.tables[at : at + 1] = new
        self.tables = [found for found in self.tables if found not in old]

    def _keep_plain(self, tasks: TaskTable, links: list[FoundTable]) -> None:
        found, findings = tasks.found, self._writer.findings
        rewrites_links = bool(
            found.fields & _LINK_ASIDES or tasks.names.is_renumbered or found.profile
        )
        rows = []
        for row, identifier, role in zip(found.rows, tasks.names.ids, tasks.roles, strict=True):
            if role != "activity":
                findings.leave_out(
                    "task_dropped", LEFT_OUT.get(role, LEFT_OUT["summary"]), row.origin
                )
            elif rewrites_links:
                rows.append(_with_id(_plain(row), identifier).with_cells(predecessors=None))
            else:
                rows.append(_plain(row))
        new = [replace(found, rows=rows)]
        if rewrites_links:
            new.append(replace(found, table=LINKS, rows=[link.as_row() for link in tasks.links]))
        self._swap([found, *(links if rewrites_links else ())], new)

    def _take_schedule(self, tasks: TaskTable, links: list[FoundTable]) -> None:
        found, findings = tasks.found, self._writer.findings
        project = tasks.project(has_modes=bool(self._of(MODES)))
        taken = self._take_resources(tasks, project)
        self.schedule = ScheduleFile(found.sheet.origin.file, [project])
        rows = []
        for row, task, dates in zip(found.rows, project.tasks, tasks.dates, strict=True):
            if task.role == "activity":
                read = ["name", "duration", "predecessors", *["deadline"] * bool(dates.deadline)]
                rest = row if taken is None else row.with_cells(**{_assigning(found): None})
                rows.append(_with_id(_plain(rest), task.id).with_cells(**dict.fromkeys(read)))
                continue
            findings.account.left_out[LEFT_OUT[task.role]].append(row.origin)
            for cell in filter(
                None, map(row.filled, _ONLY_OF_ACTIVITIES * (task.role == "summary"))
            ):
                findings.refuse(cell.origin, "this row is a summary; move this to a task under it")
        outside = [link.as_row() for link in tasks.outside_links()]
        new = [replace(found, rows=rows), replace(found, table=LINKS, rows=outside)]
        self._swap([found, *links, *(taken or ())], new)

    def _take_resources(self, tasks: TaskTable, project: FileProject) -> list[FoundTable] | None:
        """The export's own sheets that were read; None if the user's table gives the resources."""
        sheets = [found for found in self._of(RESOURCES) if found.profile]
        if not sheets and (self._of(RESOURCES) or "assignments" not in tasks.found.fields):
            return None
        resources, assigned = TableResources(sheets, self._writer), self._of(ASSIGNMENTS)
        assigned = [found for found in assigned if found.profile or sheets]
        for row, identifier in zip(tasks.found.rows, tasks.names.ids, strict=True):
            if cell := row.filled(_assigning(tasks.found)):
                resources.add_cell(identifier, cell)
        for found in assigned if not resources.assignments else ():
            resources.add_table(found, tasks.names)
        project.resources = resources.resources
        for task in project.tasks:
            task.assignments = list(resources.assignments[task.id].values())
        return [*sheets, *assigned]

    def _crews_of(self, found: FoundTable) -> FoundTable:
        if found.table is not RESOURCES:
            return found
        others = (row.origin for row in found.rows if not is_crew(row))
        detail = "materials and costs limit nothing, so they are left out of the resources."
        self._writer.findings.leave_out("row_ignored", detail, *others)
        return replace(found, rows=[row for row in found.rows if is_crew(row)])


def _assigning(found: FoundTable) -> str:
    return "assignments" if "assignments" in found.fields else "resources"


def _plain(row: Row) -> Row:
    """The row with the instance's own fields alone."""
    if (cell := row.cells.get("assignments")) and "resources" not in row.cells:
        row = row.with_cells(resources=as_column(cell, ACTIVITIES, "resources"))
    return row.with_cells(**dict.fromkeys(_ASIDES))


def _with_id(row: Row, identifier: str) -> Row:
    if "id" not in row.cells and identifier == row.text("name") and "duration" not in row.cells:
        return row  # it names an activity of another file
    origin = (row.cells.get("id") or row.cells["name"]).origin
    text = identifier and for_cell(identifier)
    return row.with_cells(id=Cell(text, Heading(ACTIVITIES.column("id"), EXACT), origin))
