"""Refuses a column that was not read, but could be a field that now falls to its default."""

from collections.abc import Iterator

from services.importing.doubts.evidence import Evidence
from services.importing.doubts.suspicions import MAY_HAVE_TWO, SUSPICIONS
from services.importing.findings import ImportFindings
from services.importing.origins import quote
from services.importing.tables.columns import NUMERIC
from services.importing.tables.headers import nearest_header, words_of
from services.importing.tables.rows import FoundTable
from services.importing.tables.supply_tables import MATERIALS

_OF_A_LINE = {"quantity", "quantity_unit", "stock_unit", "procurement", "active", "status"}


def question_unread_columns(tables: list[FoundTable], findings: ImportFindings) -> None:
    """One fault for each such column, which names the fields that it could be."""
    for found in tables:
        faults = len(findings.faults)
        for column in found.unread if found.rows else ():
            evidence = Evidence(column, found, tables)
            if evidence.values and (fields := list(dict.fromkeys(_candidates(evidence)))):
                labels = " or ".join(found.table.column(field).header for field in fields)
                findings.ask(
                    column.origin,
                    fields,
                    f"this column was not read, but with cells such as {quote(evidence.values[0])} "
                    f"it could be {labels}, which would change the plan. If it is, give it that "
                    "header; if not, delete it. A mapping can say either without changing the file",
                )
        is_bare = found.table is MATERIALS and found.fields - {"id", "name"} <= _OF_A_LINE
        if is_bare and "quantity" in found.fields and len(findings.faults) == faults:
            findings.ask(
                found.rows[0].cells["quantity"].origin._replace(row=found.header_row),
                ["quantity"],
                "it is not clear what takes these quantities. A bill has the columns Parent and "
                "Component, and needs have Activity and Material; rename them, or send a mapping",
            )


def _candidates(it: Evidence) -> Iterator[str]:
    table = it.found.table
    fields = {column.field for column in table.columns}
    for field, tables, fits, alternatives in SUSPICIONS:
        is_open = field not in it.fields or field in MAY_HAVE_TWO
        if (
            table in tables
            and field in fields
            and is_open
            and not it.is_given(*alternatives)
            and fits(it)
        ):
            yield field
    if (header := nearest_header(table, it.column.origin.header or "")) and it.numbers:
        column = next(column for column in table.columns if column.header == header)
        words = set(words_of(header))
        # "Order code" is near "Order cost" too, but a slip of the finger spells no word.
        is_slip = len(words) == len(it.words) and not it.says("max min count code date list")
        is_number = column.kind in NUMERIC and not column.is_aside
        if is_slip and is_number and not it.is_given(column.field):
            yield column.field
