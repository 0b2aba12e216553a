"""What an unread column's header and cells show."""

from functools import cached_property

from services.importing.findings import CellError
from services.importing.tables.detail_tables import LINKS
from services.importing.tables.headers import match_header, words_of
from services.importing.tables.numbers import parse_number
from services.importing.tables.project_tables import NEEDS
from services.importing.tables.rows import FoundTable, Row, Unread, shown
from services.importing.tables.supply_tables import INPUTS, MATERIALS
from services.importing.tables.text import NOTHING

_MOST_VALUES = 2000
LINK_FIELDS = {"predecessors", "successors", "predecessor_details", "successor_details"}


class Evidence:
    """An unread column's header and cells, and the table that it stands in."""

    def __init__(self, column: Unread, found: FoundTable, tables: list[FoundTable]) -> None:
        self.column, self.found, self.tables = column, found, tables
        self.fields = found.fields
        self.words = set(words_of(column.origin.header or ""))
        values = dict.fromkeys(shown(cell) for cell in column.cells.values() if cell != "")
        self.values = [v for v in list(values)[:_MOST_VALUES] if v.casefold() not in NOTHING]

    def says(self, words: str) -> bool:
        """Whether the header has one of the words; one that ends in * may go on."""
        stems = tuple(word[:-1] for word in words.split() if word.endswith("*"))
        return any(word in words.split() or word.startswith(stems) for word in self.words)

    @cached_property
    def numbers(self) -> set[float]:
        """Its numbers, if most of its cells are numbers."""
        numbers = []
        for value in self.values:
            try:
                numbers.append(float(max(parse_number(value).readings.values())))
            except CellError:
                continue
        return set(numbers) if 2 * len(numbers) > len(self.values) else set()

    def beside(self, row: Row) -> str:
        """Its cell in one of the table's rows."""
        return shown(self.column.cells.get(row.origin.row or 0, ""))

    def could_head(self, field: str) -> bool:
        """Whether its header is one of the field's, and lost to a better one."""
        headings = match_header(self.found.table, self.column.origin.header or "")
        return any(heading.column.field == field for heading in headings)

    def is_given(self, *fields: str) -> bool:
        """Whether any table of this kind gives one of the fields."""
        return any(t.table is self.found.table and t.fields & {*fields} for t in self.tables)

    @property
    def is_lines(self) -> bool:
        """Whether its rows say how much of something is taken."""
        is_bill = self.found.table is MATERIALS and self.fields & {"parent", "activity", "level"}
        return bool(is_bill) or self.found.table in (INPUTS, NEEDS)

    @property
    def has_links(self) -> bool:
        """Whether the import's activities are linked at all."""
        return self.is_given(*LINK_FIELDS) or any(t.table is LINKS and t.rows for t in self.tables)
