"""The resources and assignments of a schedule's export, as its own file would have them."""

import re
from collections import defaultdict

from services.importing.findings import CellError
from services.importing.origins import Origin, quote
from services.importing.records import Record
from services.importing.schedule_tables.links import TaskLinks
from services.importing.schedules.model import Assignment, FileResource
from services.importing.tables.columns import Column, Holds
from services.importing.tables.directory import Directory
from services.importing.tables.fields import FieldWriter
from services.importing.tables.headers import EXACT, Heading
from services.importing.tables.rows import Cell, FoundTable, Row
from services.importing.tables.text import as_text

_ENTRY = re.compile(r"([^\[,;]+)(?:\[([^\]]*)\])?")
_LABELLED = re.compile(r"(\D{0,4}\d(?:[\d.,' ]*\d)?)\s*(.*)")
_NUMBER = Heading(Column("", Holds.AMOUNT, ""), EXACT)


def is_crew(row: Row) -> bool:
    """Whether a row of resources is people or machines, and not a material or a cost."""
    return row.text("resource_type").casefold() not in ("material", "cost")


class TableResources:
    """Gathers resources by name, and what each task is assigned."""

    def __init__(self, sheets: list[FoundTable], writer: FieldWriter) -> None:
        self._writer = writer
        self.resources: dict[int, FileResource] = {}
        self.assignments: dict[str, dict[int, Assignment]] = defaultdict(dict)
        """By the task's id, then by the resource's key."""
        self._known = Directory([], writer.findings)
        self._costs: set[str] = set()
        for row in (row for sheet in sheets for row in sheet.rows if row.filled("id")):
            self._add_row(row)

    def add_cell(self, task: str, cell: Cell) -> None:
        """From such as `Crew[200%],Panel[8 ea]`."""
        with self._writer.reading(cell):
            for name, amount in _ENTRY.findall(as_text(cell.raw)[:10_000]):
                self._assign(task, name.strip(), cell._replace(raw=amount))

    def add_table(self, found: FoundTable, names: TaskLinks) -> None:
        """From a sheet with a row for each assignment."""
        for row in found.rows:
            task = row.cells["activity"]
            with self._writer.reading(task):
                if not names.known.knows(row.text("activity")):
                    raise CellError(f"{quote(task.raw)} is not among the tasks")
                shared = names.known.named(row.text("activity"))
                if len(shared) > 1 and not names.known.has_id(row.text("activity")):
                    raise CellError(f"several tasks are called {quote(task.raw)}; add a Task ID")
                amount = row.cells.get("amount") or task._replace(raw="")
                self._assign(
                    names.id_named(row.text("activity"), task.origin), row.text("resource"), amount
                )

    def _add_row(self, row: Row) -> None:
        name, kind = row.text("id"), row.text("resource_type").casefold()
        if kind == "cost":
            self._costs.add(name)
            return
        resource = self._new(
            name, row.text("row_number"), row.origin, is_material=kind == "material"
        )
        if cell := row.filled("price" if resource.is_material else "capacity"):
            with self._writer.reading(cell):
                if resource.is_material:
                    resource.price = self._number(cell)
                else:
                    resource.limit = self._number(cell)

    def _new(self, name: str, number: str, origin: Origin, *, is_material: bool) -> FileResource:
        key = len(self.resources)
        self.resources[key] = FileResource(id=name, name=name, is_material=is_material)
        self._known.add(Record(origin, id=number or name, name=name, key=key))
        return self.resources[key]

    def _assign(self, task: str, name: str, amount: Cell) -> None:
        text = as_text(amount.raw)
        if name in self._costs or name in ("", "Unassigned"):
            return
        if not self._known.knows(name):
            self._new(name, "", amount.origin, is_material=bool(text) and not text.endswith("%"))
        known = self._known.find(name, amount.origin, name_first=True)
        assert known is not None
        if "/" in text:
            raise CellError(f"{quote(text)} is a rate; give the whole quantity for the task")
        units = self._number(amount) if text else 1
        self.assignments[task][known["key"]] = Assignment(resource=known["key"], amount=units)

    def _number(self, cell: Cell) -> float:
        """Without a material's label, or the "/m" of its price."""
        labelled = _LABELLED.fullmatch(cell.raw) if isinstance(cell.raw, str) else None
        raw = labelled[1] if labelled and labelled[2] != "%" else cell.raw
        return self._writer.quantities.read(Cell(raw, _NUMBER, cell.origin))
