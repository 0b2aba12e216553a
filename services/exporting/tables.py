"""What CSV files and workbooks are both written from."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from pydantic import BaseModel

from api_schemas.faults import Notice

CellValue = str | int | float | bool | date | None


class Table(NamedTuple):
    """Rows under a header. The rows may be a stream that can be read only once."""

    title: str
    columns: Sequence[str]
    rows: Iterable[Sequence[CellValue]]


def field_table(title: str, columns: Sequence[str], records: Iterable[BaseModel]) -> Table:
    """A table whose columns are fields of the records."""
    return Table(title, columns, ([getattr(each, name) for name in columns] for each in records))


def warning_table(warnings: Iterable[Notice]) -> Table:
    """A row for each warning, with its JSON Pointers in one cell."""
    rows = ((each.code, each.detail, " ".join(each.pointers)) for each in warnings)
    return Table("Warnings", ("code", "detail", "pointers"), rows)
