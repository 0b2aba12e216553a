"""How an import read each table, and the mapping with which a user corrects that."""

from collections import Counter
from collections.abc import Iterable
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

IGNORE = "ignore"
"""In a mapping, in place of a table or a field: leave this out."""
UNDECIDED = "?"
"""In a saved mapping, in place of a field: not decided, so recognised as usual."""


class ColumnReading(BaseModel):
    """What became of one column."""

    letter: str = Field(description="The column, as a spreadsheet names it.", examples=["C"])
    header: str = Field(description="Its header as written; empty if it has none.")
    field: str | None = Field(None, description="The field it became; null if it was left out.")
    basis: Literal["header", "profile", "mapping"] | None = Field(
        None, description="What decided that; null for a column that nothing recognised."
    )
    unit: str | None = Field(None, description="The unit that its sample was taken to be in.")
    sample: str | None = Field(None, description="One of its cells, as written.")
    value: str | None = Field(None, description="What that cell became, if it was converted.")
    is_kept: bool = Field(False, description="It goes into the metadata, for writing back.")
    candidates: list[str] = Field(
        default_factory=list, description="If the import asks about it: the fields it could be."
    )


class LeftOut(BaseModel):
    """Rows that were left out for one reason."""

    reason: str = Field(description="Why, in words.")
    count: int = Field(description="How many rows.")
    rows: list[int] = Field(description="The first hundred of them, from 1.")


class FieldChoice(BaseModel):
    """A field that a mapping may give to a column."""

    field: str = Field(description="Its name in a mapping.", examples=["lead_time"])
    label: str = Field(description="Its name for people.", examples=["Lead time"])


class TableReading(BaseModel):
    """How one sheet or CSV file was read."""

    file: str = Field(description="The file's name.")
    sheet: str | None = Field(None, description="The sheet's name, in a workbook.")
    table: str | None = Field(None, description="The table it was taken for; null if none.")
    profile: str | None = Field(None, description="The export that it was recognised as, if any.")
    entry: int | None = Field(None, description="The mapping's entry that it took, from 0.")
    header_row: int | None = Field(None, description="The row of its headers, from 1.")
    rows: int = Field(0, description="How many rows stand under the headers.")
    columns: list[ColumnReading] = Field(default_factory=list, description="From left to right.")
    left_out: list[LeftOut] = Field(default_factory=list, description="Rows that were not used.")
    fields: list[FieldChoice] = Field(default_factory=list, description="All that its table has.")
    tables: list[str] = Field(default_factory=list, description="All that a mapping may name.")


class TableMapping(BaseModel):
    """How to read some sheets or CSV files. What it does not say is recognised as usual."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    file: str | None = Field(
        None,
        description="A file's name, in which * stands for any text. If no file has that name, or "
        "none is given, this applies to the tables that have all the headers in `columns`.",
    )
    sheet: str | None = Field(None, description="A sheet's name. If left out, any.")
    table: str | None = Field(None, description="Such as `Materials`; `ignore` leaves it out.")
    header_row: int | None = Field(None, ge=1, description="The row of its headers, from 1.")
    columns: dict[str, str | None] = Field(
        default_factory=dict,
        description="By header or letter: the column's field, or `ignore` or null for none.",
    )
    units: dict[str, str] = Field(
        default_factory=dict, description="By header or letter: such as `weeks`, `%` or `mm`."
    )
    defaults: dict[str, str] = Field(
        default_factory=dict, description="By field: what a blank cell or a missing column means."
    )


class ImportMapping(BaseModel):
    """Corrections to how tables are read. Send it as a JSON file among the others."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    mapping: list[TableMapping] = Field(description="A table takes the first that fits it.")
    settings: dict[str, str | bool] = Field(
        default_factory=dict, description="As in a Settings table, such as `Time unit`: `week`."
    )


def mapping_of(readings: Iterable[TableReading]) -> ImportMapping:
    """A mapping that says how the tables were read, to be corrected and sent along."""
    return ImportMapping(mapping=[_entry_of(table) for table in readings if table.columns])


def _entry_of(table: TableReading) -> TableMapping:
    counts = Counter(column.header for column in table.columns)
    columns: dict[str, str | None] = {}
    for column in table.columns:
        key = column.header if column.header and counts[column.header] == 1 else column.letter
        if column.candidates:
            columns[key] = UNDECIDED
        elif column.basis != "profile":  # a profile says more than a field's name can
            columns[key] = column.field or (IGNORE if column.basis else UNDECIDED)
    return TableMapping(file=table.file, sheet=table.sheet, table=table.table, columns=columns)
