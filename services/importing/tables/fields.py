"""Writes one cell into one field, and settles what happens when the field has a value already."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from services.importing.child import ImportStoppedError
from services.importing.findings import CellError, ImportFindings
from services.importing.origins import Origin, quote
from services.importing.records import Record, plain
from services.importing.tables.columns import Holds
from services.importing.tables.directory import Directory
from services.importing.tables.lists import read_list
from services.importing.tables.quantities import Quantities
from services.importing.tables.rows import Cell
from services.importing.tables.scalars import read_scalar
from services.importing.tables.text import as_text, unquoted

_CELLS_PER_POLL = 1000


class FieldWriter:
    """Reads cells into records. `known` resolves references, once all ids are declared."""

    def __init__(
        self, quantities: Quantities, findings: ImportFindings, should_stop: Callable[[], bool]
    ) -> None:
        self._should_stop = should_stop
        self._cells_read = 0
        self.quantities = quantities
        self.findings = findings
        self.known: dict[str, Directory] = {}
        self.exports: set[Origin] = set()
        """The sheets that ERP systems wrote."""

    def is_export(self, origin: Origin) -> bool:
        """Whether this place is in an ERP system's export."""
        return origin.at_row(None) in self.exports

    @contextmanager
    def reading(self, cell: Cell) -> Iterator[None]:
        """Report a CellError in the block as a fault of `cell`, and go on."""
        try:
            yield
        except CellError as error:
            self.findings.refuse(cell.origin, str(error))

    def write(self, record: Record, cell: Cell) -> None:
        """Put the cell's value in its column's field, or note a fault. A blank sets nothing."""
        self.write_into(record.aside if cell.heading.column.is_aside else record, cell)

    def write_into(self, record: Record, cell: Cell) -> None:
        """As `write`, into this very record, whatever kind of column it is."""
        self._cells_read += 1
        if self._cells_read % _CELLS_PER_POLL == 0 and self._should_stop():
            raise ImportStoppedError
        path = cell.heading.column.stored_as or cell.heading.column.field
        try:
            value = None if cell.raw == "" else self._value(cell)
            if value is not None:
                self.put(*record.holder(path, cell.origin), value, cell.origin)
            elif path not in record:
                record.origins.setdefault(path, cell.origin)
        except CellError as error:
            self.findings.refuse(cell.origin, str(error))

    def put(self, record: Record, field: str, value: object, origin: Origin) -> None:
        """A table outranks an export, a schedule and a JSON instance, but not another table."""
        if record.get(field) is not None and plain(record[field]) != plain(value):
            earlier = record.origin_of(field)
            outranks = self.is_export(earlier) and not self.is_export(origin)
            if earlier.column is not None and not outranks:
                raise CellError(f"this differs from {earlier}; keep one of the two")
            detail = f"replaces the {field.replace('_', ' ')} in {quote(earlier.file)}."
            self.findings.warn("value_replaced", detail, origin)
        record.put(field, value, origin)

    def _value(self, cell: Cell) -> object:
        column = cell.heading.column
        if not column.refers_to:
            return read_scalar(cell, self.quantities)
        known = self.known[column.refers_to]
        if column.kind is Holds.REFERENCE:
            return known.id_of(unquoted(as_text(cell.raw)), cell.origin)
        value = read_list(cell, known, self.quantities)
        if value and column.refers_to == "resources" and not known:
            detail = "not read: no Resources table gives their capacities."
            self.findings.warn("cell_ignored", detail, cell.origin)
            return None
        return value
