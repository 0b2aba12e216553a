"""The account that an import gives of how it read each table."""

from collections import defaultdict
from typing import NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol

from api_schemas.readings import ColumnReading, LeftOut, TableReading
from services.importing.origins import Origin

_MOST_ROWS = 100


class ShownCell(NamedTuple):
    """A cell as it was written, the unit it was taken to be in, and what it became."""

    row: int
    written: str
    unit: str | None
    value: str | None


class Account:
    """Notes from every stage of an import, which `readings` puts together at any point."""

    def __init__(self) -> None:
        self.tables: list[tuple[TableReading, range]] = []
        """Each table as it was recognised, with the rows that it spans."""
        self.samples: dict[Origin, ShownCell] = {}
        self.questions: dict[Origin, list[str]] = {}
        self.left_out: dict[str, list[Origin]] = defaultdict(list)

    def readings(self) -> list[TableReading]:
        """Every table, with what has become of its columns and rows so far."""
        return [
            table.model_copy(
                update={
                    "columns": [self._column(table, rows, column) for column in table.columns],
                    "left_out": self._left_out(table, rows),
                }
            )
            for table, rows in self.tables
        ]

    def _column(self, table: TableReading, rows: range, column: ColumnReading) -> ColumnReading:
        place = Origin(table.file, table.sheet, None, xl_cell_to_rowcol(f"{column.letter}1")[1])
        learnt: dict[str, object] = {"candidates": self.questions.get(place, [])}
        if (sample := self.samples.get(place)) and sample.row in rows:
            learnt |= {"sample": sample.written, "value": sample.value}
            learnt["unit"] = sample.unit or column.unit
        return column.model_copy(update=learnt)

    def _left_out(self, table: TableReading, rows: range) -> list[LeftOut]:
        entries = []
        for reason, origins in self.left_out.items():
            here = (o for o in origins if (o.file, o.sheet) == (table.file, table.sheet))
            if numbers := sorted({o.row for o in here if o.row and o.row in rows}):
                entries.append(
                    LeftOut(reason=reason, count=len(numbers), rows=numbers[:_MOST_ROWS])
                )
        return entries
