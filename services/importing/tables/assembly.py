"""Puts the rows of the tables into the instance, on top of a schedule or a JSON instance."""

from collections.abc import Iterator

from services.importing.findings import CellError, ImportFindings
from services.importing.origins import quote
from services.importing.records import Record
from services.importing.tables.catalog import TABLES
from services.importing.tables.columns import TableSchema
from services.importing.tables.crash_costs import check_crash_header, derive_crash_cost
from services.importing.tables.directory import Directory
from services.importing.tables.fields import FieldWriter
from services.importing.tables.project_tables import ACTIVITIES
from services.importing.tables.rows import Cell, FoundTable, Row
from services.importing.tables.supply_tables import MATERIALS, USE_COLUMNS
from services.importing.tables.text import as_text, unquoted

_LISTS = ("project_types", "materials", "activities", "resources")
_USE_FIELDS = frozenset(column.field for column in USE_COLUMNS)
_NO_SUCH_ACTIVITY = (
    "no activity has the ID or name {}, and a summary task is not one; "
    "correct it, or give a Duration to add the activity"
)


def add_tables(document: Record, tables: list[FoundTable], writer: FieldWriter) -> None:
    """First every row that has an id, then whatever refers to one: tables come in any order."""
    builder = _InstanceBuilder(document, writer)
    placed = [
        (found, row, record)
        for found in tables
        if found.table.field and not found.table.owner
        for row, record in builder.declare(found)
    ]
    for field in _LISTS:
        writer.known[field] = Directory(document.get(field, []), writer.findings)
    for found, row, record in placed:
        builder.fill(found, row, record)
    for found in tables:
        if owner := found.table.owner:
            for row in found.rows:
                builder.attach(row, owner.field, found.table.field, found.table.required)
    for table in TABLES:
        if table.owner and table.replaces:
            for record in document.get(table.owner.refers_to, []):
                _drop_replaced(record, table, writer.findings)


def _drop_replaced(owner: Record, table: TableSchema, findings: ImportFindings) -> None:
    """A table outranks a schedule or a JSON instance, as modes do a task's one duration."""
    rows = owner.get(table.field)
    if isinstance(rows, list) and rows and isinstance(rows[0], Record):
        replaced = " and ".join(table.replaces).replace("_", " ")
        detail = f"{table.field} replace the {replaced} in {quote(owner.origin.file)}."
        for field in table.replaces:
            given = owner.get(field) is not None and owner.origin_of(field).column is None
            if given and rows[0].origin.row is not None:
                del owner[field]
                findings.warn("value_replaced", detail, rows[0].origin)


class _InstanceBuilder:
    def __init__(self, document: Record, writer: FieldWriter) -> None:
        self._document = document
        self._writer = writer
        self._findings: ImportFindings = writer.findings

    def declare(self, found: FoundTable) -> Iterator[tuple[Row, Record]]:
        """Each row with its record: a new one, or the one that an earlier file or sheet began."""
        records = self._document.items_of(found.table.field) if found.rows else []
        earlier = Directory(records, self._findings)
        here: dict[str, tuple[Row, Record]] = {}
        check_crash_header(found, self._findings)
        for row in found.rows:
            key = _key_cell(row, has_earlier=bool(earlier))
            with self._writer.reading(key):
                if key.raw == "":
                    raise CellError("this cell is empty; give the row an ID, or delete it")
                text, by_name = unquoted(as_text(key.raw)), key.heading.column.field == "name"
                if text in here:
                    record: Record | None = _repeated(text, row, *here[text])
                else:
                    record = earlier.find(text, key.origin, name_first=by_name)
                if record is None:
                    if earlier and found.table is ACTIVITIES and not row.filled("duration"):
                        raise CellError(_NO_SUCH_ACTIVITY.format(quote(text)))
                    records.append(record := Record(row.origin))
                    record.put("id", text, key.origin)
                if (name := row.filled("name")) and not (by_name and "name" in record):
                    self._writer.write(record, name)
                here.setdefault(text, (row, record))
                yield row, record

    def fill(self, found: FoundTable, row: Row, record: Record) -> None:
        skipped = {"id", "name", *(_USE_FIELDS if found.table is MATERIALS else ())}
        for field, cell in row.cells.items():
            if field not in skipped:
                self._writer.write(record, cell)
        derive_crash_cost(record, self._findings)
        if found.table is MATERIALS:
            self._attach_uses(row, record)

    def _attach_uses(self, row: Row, material: Record) -> None:
        """A row of materials that also says which assembly or activity takes the material."""
        for owner, field in (("parent", "inputs"), ("activity", "materials")):
            if row.filled(owner):
                taken = {owner, "quantity", *(["transit_time"] if owner == "parent" else [])}
                cells = {name: cell for name, cell in row.cells.items() if name in taken}
                use = self.attach(Row(row.origin, cells), owner, field, ())
                use.put("material", material["id"], row.origin)
        for field in ("quantity", "transit_time"):
            if (cell := row.filled(field)) and not _is_use(row):
                detail = (
                    "not read: the row names no Parent and no Activity that takes the material."
                )
                self._findings.warn("cell_ignored", detail, cell.origin)

    def attach(self, row: Row, owner_field: str, field: str, required: tuple[str, ...]) -> Record:
        """Add a row to a list of the material, activity or type that it names."""
        record, owner_cell = Record(row.origin), row.cells[owner_field]
        for name, cell in row.cells.items():
            if name in required and cell.raw == "":
                self._findings.refuse(cell.origin, "this cell is empty; fill it in on every row")
            elif name != owner_field:
                self._writer.write(record, cell)
        if owner_cell.raw != "":
            with self._writer.reading(owner_cell):
                owner = self._owner(owner_cell)
                if not self._findings.has_refused(row.origin):
                    owner.items_of(field).append(record)
        return record

    def _owner(self, cell: Cell) -> Record:
        text, refers_to = unquoted(as_text(cell.raw)), cell.heading.column.refers_to
        owner = self._writer.known[refers_to].find(text, cell.origin)
        if owner is None:
            raise CellError(
                f"{quote(text)} is not an ID or a name among the {refers_to.replace('_', ' ')}; "
                "correct it, or add it there"
            )
        return owner


def _key_cell(row: Row, *, has_earlier: bool) -> Cell:
    """The name stands in for an id where there are no ids, or where it may name an earlier row."""
    if "id" not in row.cells:
        return row.cells["name"]
    return row.filled("id") or (row.filled("name") if has_earlier else None) or row.cells["id"]


def _repeated(text: str, row: Row, first: Row, record: Record) -> Record:
    """A bill of materials lists an item once for each use. Other rows may not repeat."""
    if not (_is_use(row) or _is_use(first)):
        raise CellError(f"{quote(text)} is in row {first.origin.row} too; keep one row for it")
    return record


def _is_use(row: Row) -> bool:
    return bool(row.filled("parent") or row.filled("activity"))
