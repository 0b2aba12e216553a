"""Rows that their own table marks as not in use."""

import re
from collections.abc import Iterator
from datetime import date

from services.importing.findings import CellError, ImportFindings
from services.importing.origins import enumerate_some, quote
from services.importing.tables.date_cells import day_orders, read_date
from services.importing.tables.project_tables import ACTIVITIES
from services.importing.tables.rows import FoundTable, Row
from services.importing.tables.scalars import FLAGS
from services.importing.tables.supply_tables import MATERIALS
from services.importing.tables.text import NOTHING

STATUS_FIELDS = ("active", "inactive", "status", "valid_from", "valid_to")
INACTIVE_WORDS = frozenset(
    {"inactive", "not active", "obsolete", "cancelled", "canceled", "deleted", "removed", "void"}
    | {"blocked", "disabled", "archived", "discontinued", "superseded", "replaced", "expired"}
    | {"retired", "draft", "old", "inaktiv", "gesperrt", "gelöscht"}
)
_ACTIVE_WORDS = frozenset(
    {"active", "released", "approved", "certified", "current", "valid", "enabled", "submitted"}
    | {"in use", "live", "ok", "production", "new", "preferred", "aktiv", "freigegeben"}
)
_NO_LIMIT = re.compile(r"\b(?:0000|0001|1753|19[0-6]\d|2099|2[1-9]\d\d|[3-9]\d{3})\b|^9999")
# A box is ticked or left empty; "yes" beside an empty cell says less.
_TICKS = frozenset({"x", "true", "✓"})


def inactive_rows(found: FoundTable, findings: ImportFindings) -> set[int]:
    """The indexes of the rows that are switched off, withdrawn, or not valid today."""
    inactive: set[int] = set()
    for field in found.fields & {"active", "inactive", "status"}:
        inactive.update(_marked(found, field, findings))
    for field in found.fields & {"valid_from", "valid_to"}:
        inactive.update(_out_of_date(found, field, findings))
    return inactive


def without_statuses(row: Row) -> Row:
    """The row once its status is settled."""
    return row.with_cells(**dict.fromkeys(STATUS_FIELDS))


def _marked(found: FoundTable, field: str, findings: ImportFindings) -> Iterator[int]:
    texts = [row.text(field).casefold() for row in found.rows]
    values = set(texts) - {""} - NOTHING
    off = values & INACTIVE_WORDS
    unknown = values - off - _ACTIVE_WORDS
    if field != "status":
        off |= {value for value in values if FLAGS.get(value) is (field == "inactive")}
        unknown -= FLAGS.keys()
    if field == "active" and values and values <= _TICKS:
        off.add("")
    if found.table is ACTIVITIES:
        off -= {"blocked", "draft"}  # work that waits is still to be done
    if unknown and found.table not in (MATERIALS, ACTIVITIES) and len(values) > 1:
        findings.ask(
            found.rows[0].cells[field].origin._replace(row=found.header_row),
            [field],
            f"it is not clear whether rows with {enumerate_some([*map(quote, sorted(unknown))])} "
            "count; write active or inactive, or ignore the column in a mapping",
        )
    return (at for at, text in enumerate(texts) if text in off)


def _out_of_date(found: FoundTable, field: str, findings: ImportFindings) -> Iterator[int]:
    orders = day_orders(row.text(f) for row in found.rows for f in ("valid_from", "valid_to"))
    today = date.today()  # noqa: DTZ011 (a price list's dates are local)
    for at, row in enumerate(found.rows):
        if (
            (text := row.text(field))
            and text.casefold() not in NOTHING
            and not _NO_LIMIT.search(text)
        ):
            try:
                days = [read_date(text, [order]) for order in orders]
                verdicts = {day > today if field == "valid_from" else day < today for day in days}
                if len(verdicts) != 1:
                    read_date(text, orders)
                yield from [at] * verdicts.pop()
            except CellError as error:
                findings.refuse(row.cells[field].origin, str(error))
