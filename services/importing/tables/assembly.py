"""Puts the rows of the tables into the instance, on top of a schedule or a JSON instance."""

from collections.abc import Iterator
from contextlib import AbstractContextManager

from services.importing.erp.items import keep_for_writing_back
from services.importing.erp.shaping import is_use
from services.importing.erp.supply import faults_held_for
from services.importing.findings import CellError, ImportFindings
from services.importing.origins import Origin, quote
from services.importing.records import Record
from services.importing.tables.catalog import TABLES
from services.importing.tables.columns import TableSchema
from services.importing.tables.crash_costs import check_crash_header, derive_crash_cost
from services.importing.tables.directory import Directory, split_code
from services.importing.tables.fields import FieldWriter
from services.importing.tables.headers import EXACT
from services.importing.tables.project_tables import ACTIVITIES
from services.importing.tables.rows import Cell, FoundTable, Row
from services.importing.tables.supply_tables import INPUTS, MATERIALS, SOURCES, USE_COLUMNS
from services.importing.tables.text import as_text, unquoted

_LISTS = ("project_types", "materials", "activities", "resources")
_USE_FIELDS = frozenset(column.field for column in USE_COLUMNS)
_RULE_FIELDS = frozenset({"reorder_point", "reorder_quantity", "max_stock"})
# These differ between the rows of one item.
_ROW_FIELDS = _USE_FIELDS | _RULE_FIELDS | {"location", "supplier", "is_offer", "priority"}
_NO_SUCH_ACTIVITY = (
    "no activity has the ID or name {}, and a summary task is not one; "
    "correct it, or give a Duration to add the activity"
)


def add_tables(document: Record, tables: list[FoundTable], writer: FieldWriter) -> None:
    """First every row that has an id, then whatever refers to one: tables come in any order."""
    writer.exports = {found.sheet.origin for found in tables if found.is_erp}
    builder = _InstanceBuilder(document, writer)
    placed = [
        (found, row, record)
        for found in tables
        if found.table.field and not found.table.owner
        for row, record in builder.declare(found)
    ]
    for field in _LISTS:
        writer.known[field] = Directory(document.get(field, []), writer.findings)
    # Without the user's own list to check them against, bills and prices name their items.
    has_export = any(found.is_erp and found.table is MATERIALS for found in tables)
    is_open = has_export or not document.get("materials")
    for found in tables:
        if is_open and found.table in (INPUTS, SOURCES) and (found.is_erp or not has_export):
            builder.declare_mentioned(found)
    for found, row, record in placed:
        builder.fill(found, row, record)
    for found in tables:
        if owner := found.table.owner:
            for row in found.rows:
                builder.attach(found, row, owner.field, found.table.field)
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
                text, name = _id_and_name(key)
                by_name = key.heading.column.field == "name" and not name
                if text in here:
                    record: Record | None = here[text][1]
                    self._check_repeat(found, key, row, *here[text])
                else:
                    # An export's codes are exact, and two of its items may share a name.
                    is_new = found.is_erp and not earlier.has_id(text) and not earlier.named(text)
                    record = None if is_new else earlier.find(text, key.origin, name_first=by_name)
                if record is None:
                    if earlier and found.table is ACTIVITIES and not row.filled("duration"):
                        raise CellError(_NO_SUCH_ACTIVITY.format(quote(text)))
                    records.append(record := Record(row.origin))
                    record.put("id", text, key.origin)
                    record.aside["is_export"] = found.is_erp
                cell = None if name and key is row.cells.get("name") else row.filled("name")
                if cell and not (by_name and "name" in record):
                    with self._holding(found.table is MATERIALS, record):
                        self._writer.write(record, cell)
                elif name:
                    record.setdefault("name", name)
                record.aside.items_of("rows").append(row.origin)
                here.setdefault(text, (row, record))
                yield row, record

    def declare_mentioned(self, found: FoundTable) -> None:
        """Add the materials that a bill or a price list names, and no list has."""
        known = self._writer.known["materials"]
        for row in found.rows:
            for cell in filter(None, map(row.filled, ("parent", "component", "material"))):
                with self._writer.reading(cell):
                    text, name = _id_and_name(cell)
                    if not known.knows(text):
                        record = Record(row.origin, id=text, **({"name": name} if name else {}))
                        record.aside["is_export"] = found.is_erp
                        self._document.items_of("materials").append(record)
                        known.add(record)

    def fill(self, found: FoundTable, row: Row, record: Record) -> None:
        is_material = found.table is MATERIALS
        skipped = {"id", "name", *(_ROW_FIELDS if is_material else ())}
        skipped -= set() if found.fields & {"parent", "activity", "level"} else {"scrap"}
        with self._holding(is_material, record):
            for field, cell in row.cells.items():
                if field not in skipped:
                    self._writer.write(record, cell)
        self._note_reorder_rule(row, record)
        derive_crash_cost(record, self._findings)
        if found.profile and row.kept:
            keep_for_writing_back(record, found.profile, row.kept)
        if is_material:
            self._attach_uses(found, row, record)

    def _note_reorder_rule(self, row: Row, material: Record) -> None:
        """The plan is only compared with these levels, so one that cannot be read is no fault."""
        unreadable: list[tuple[Origin, str]] = []
        for cell in filter(None, map(row.filled, _RULE_FIELDS)):
            rules = material.aside.setdefault("rules", {})
            with self._findings.holding(unreadable):
                self._writer.write_into(
                    rules.setdefault(row.text("location"), Record(row.origin)), cell
                )
        for origin, _ in unreadable:
            self._findings.warn("cell_ignored", "not a reorder level, so not read.", origin)

    def _attach_uses(self, found: FoundTable, row: Row, material: Record) -> None:
        """A row of materials that also says which assembly or activity takes the material."""
        for owner, field in (("parent", "inputs"), ("activity", "materials")):
            if row.filled(owner):
                taken = _USE_FIELDS - {"parent", "activity", "level", "total_quantity"} | {owner}
                taken -= {"transit_time", "base_quantity"} if owner == "activity" else set()
                cells = {name: cell for name, cell in row.cells.items() if name in taken}
                for use in self.attach(found, Row(row.origin, cells), owner, field):
                    use.put("material", material["id"], row.origin)
        for field in ("quantity", "transit_time"):
            if (cell := row.filled(field)) and not is_use(row):
                detail = (
                    "not read: the row names no Parent and no Activity that takes the material."
                )
                self._findings.warn("cell_ignored", detail, cell.origin)

    def attach(self, found: FoundTable, row: Row, owner_field: str, field: str) -> list[Record]:
        """Add a row to a list of the material, activity or type that it names."""
        owner_cell, records = row.cells[owner_field], []
        of_material = owner_cell.heading.column.refers_to == "materials"
        owners: list[Record | None] = [*self._owners(found, owner_cell)] or [None]
        for owner in owners:
            faults: list[tuple[Origin, str]] = []
            with self._findings.holding(faults):
                record = self._entry(found, row, owner_field)
            with self._holding(of_material, owner):
                for origin, detail in faults:
                    self._findings.refuse(origin, detail)
            if owner is not None:
                owner.aside.items_of("rows").append(row.origin)
                if not faults and not self._findings.has_refused(row.origin):
                    owner.items_of(field).append(record)
            records.append(record)
        return records

    def _entry(self, found: FoundTable, row: Row, owner_field: str) -> Record:
        record, profile = Record(row.origin), found.profile
        required = set(found.table.required) - ({"source"} if found.is_erp else set())
        for name, cell in row.cells.items():
            if name in required and cell.raw == "":
                self._findings.refuse(cell.origin, "this cell is empty; fill it in on every row")
            elif name != owner_field:
                self._writer.write(record, cell)
        record.aside.update(is_export=found.is_erp, is_price_list=found.is_price_list)
        if profile:
            record.aside["takes_first_bill"] = profile.takes_first_bill
            record.aside.update({"kept": (profile, row.kept)} if row.kept else {})
        return record

    def _owners(self, found: FoundTable, cell: Cell) -> list[Record]:
        """One, or each variant of the product that an export names; none after a fault."""
        with self._writer.reading(cell):
            if cell.raw != "":
                text, refers_to = unquoted(as_text(cell.raw)), cell.heading.column.refers_to
                known = self._writer.known[refers_to]
                if found.is_erp and not known.has_id(text) and known.named(text):
                    return known.named(text)
                if (owner := known.find(text, cell.origin)) is not None:
                    return [owner]
                raise CellError(
                    f"{quote(text)} is not an ID or a name among the "
                    f"{refers_to.replace('_', ' ')}; correct it, or add it there"
                )
        return []

    def _check_repeat(
        self, found: FoundTable, key: Cell, row: Row, first: Row, record: Record
    ) -> None:
        """An item has a row for each use, supplier or location. Other rows may not repeat."""
        is_listed = any(is_use(each) or "is_offer" in each.cells for each in (row, first))
        if not (is_listed or found.is_erp or row.text("location") != first.text("location")):
            with self._holding(found.table is MATERIALS, record):
                detail = f"is in row {first.origin.row} too; keep one row for it"
                self._findings.refuse(key.origin, f"{quote(record['id'])} {detail}")

    def _holding(self, is_material: bool, record: Record | None) -> AbstractContextManager[None]:
        held = faults_held_for(record) if is_material and record is not None else None
        return self._findings.holding(held)


def _id_and_name(cell: Cell) -> tuple[str, str]:
    """`[CODE] Name` is split, unless it is quoted or its column is plainly the id."""
    text, heading = as_text(cell.raw), cell.heading
    is_id = heading.column.field == "id" and (heading.rank, heading.basis) == (EXACT, "header")
    return (unquoted(text), "") if is_id or unquoted(text) != text else split_code(text)


def _key_cell(row: Row, *, has_earlier: bool) -> Cell:
    """The name stands in for an id where there are no ids, or where it may name an earlier row."""
    if "id" not in row.cells:
        return row.cells["name"]
    return row.filled("id") or (row.filled("name") if has_earlier else None) or row.cells["id"]
