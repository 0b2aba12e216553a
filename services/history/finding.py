"""Finds a table of history in a sheet: by its headers, and by the user's mapping."""

from collections.abc import Sequence
from fnmatch import fnmatch

from xlsxwriter.utility import xl_col_to_name

from api_schemas.estimates import ANY_HISTORY
from api_schemas.faults import Fault, InvalidInputError
from api_schemas.readings import TableMapping
from services.history.columns import HEADERS, PURCHASES, TABLES, HistoryTable, rank
from services.history.records import Records
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.tables.sheet import Raw, Sheet

_HEADER_SEARCH_ROWS = 30
_MOST_COLUMNS = 500
_OWN_FIELDS = {"ordered", "received", "confirmed", "planned", "actual"}
_HOW_TO_NAME = "--column {}=HEADER, or in a mapping"

Candidates = dict[str, list[int]]
"""By field: the columns that fit it best."""


def is_for_history(mapping: TableMapping) -> bool:
    """Whether it names a table or a field that only history has, or `History` for any table."""
    if mapping.table == ANY_HISTORY:
        return True
    return _named_table(mapping) is not None or not _OWN_FIELDS.isdisjoint(mapping.columns.values())


def find_history(sheet: Sheet, mappings: Sequence[TableMapping]) -> Records | None:
    """The sheet's history, if it has any. Raises InvalidInputError if a column is in doubt."""
    rows = [(number, [_text(cell) for cell in row]) for number, row in sheet.rows]
    for at, (number, cells) in enumerate(rows[:_HEADER_SEARCH_ROWS]):
        headers = cells[:_MOST_COLUMNS]
        mapping = next((m for m in mappings if _fits(m, sheet.origin, headers)), TableMapping())
        candidates = _candidates(headers, mapping)
        table = _named_table(mapping) or _table_of(candidates, mapping)
        if table and table.required[0] in candidates and mapping.header_row in (None, number):
            places = _places(table, candidates, headers, sheet.origin.at_row(number))
            body = [(n, row) for n, row in rows[at + 1 :] if row != cells]
            records = Records(sheet.origin, table, headers, places, body)
            units = {_column(name, headers): unit for name, unit in mapping.units.items()}
            records.units = {field: units[at] for field, at in places.items() if at in units}
            records.mapped = places.keys() & mapping.columns.values()
            return records
    return None


def no_history(files: Sequence[str]) -> InvalidInputError:
    """The error for files in which none was found."""
    wanted = "; or ".join(", ".join(table.required) for table in TABLES)
    detail = (
        f"no history was found. It needs the columns {wanted}. "
        f"Name those with other headers by {_HOW_TO_NAME.format('FIELD')}"
    )
    return InvalidInputError([Origin(", ".join(files)).fault(detail)])


def _table_of(candidates: Candidates, mapping: TableMapping) -> HistoryTable | None:
    """Orders that name a supplier or a receipt are purchases, whatever their date is called."""
    named = set(mapping.columns.values())
    for table in TABLES:
        if not named.isdisjoint(_OWN_FIELDS.intersection(table.required)):
            return table
    if "ordered" in candidates and candidates.keys() & {"received", "supplier"}:
        return PURCHASES
    return next((t for t in TABLES if _OWN_FIELDS & set(t.required) <= candidates.keys()), None)


def _candidates(headers: list[str], mapping: TableMapping) -> Candidates:
    mapped = {_column(name, headers): field for name, field in mapping.columns.items()}
    found: Candidates = {}
    for field in HEADERS:
        ranks = {at: rank(field, header) for at, header in enumerate(headers) if at not in mapped}
        ranks |= {at: -1 for at, named in mapped.items() if named == field and at is not None}
        if fitting := {at: each for at, each in ranks.items() if each is not None}:
            found[field] = [at for at in fitting if fitting[at] == min(fitting.values())]
    return found


def _places(
    table: HistoryTable, candidates: Candidates, headers: list[str], origin: Origin
) -> dict[str, int]:
    faults: list[Fault] = []
    for field in table.fields:
        fitting = [quote(headers[at]) for at in candidates.get(field, ())]
        if len(fitting) > 1:
            doubt = f"{' or '.join(fitting)} could be `{field}`. Say which"
        elif not fitting and field in table.required:
            others = enumerate_some([quote(header) for header in headers if header])
            doubt = f"{table.name} need a column `{field}`. Say which of {others} it is"
        else:
            continue
        faults.append(origin.fault(f"{doubt}, with {_HOW_TO_NAME.format(field)}"))
    if faults:
        raise InvalidInputError(faults)
    return {field: candidates[field][0] for field in table.fields if field in candidates}


def _fits(mapping: TableMapping, origin: Origin, headers: list[str]) -> bool:
    if mapping.sheet not in (None, origin.sheet):
        return False
    has_columns = all(_column(name, headers) is not None for name in mapping.columns)
    return has_columns and (bool(mapping.columns) or fnmatch(origin.file, mapping.file or "*"))


def _column(name: str, headers: list[str]) -> int | None:
    """By its header, or else by its letter."""
    for names in headers, [xl_col_to_name(at) for at in range(len(headers))]:
        if name.casefold() in (folded := [each.casefold() for each in names]):
            return folded.index(name.casefold())
    return None


def _named_table(mapping: TableMapping) -> HistoryTable | None:
    return next((t for t in TABLES if t.name.casefold() == (mapping.table or "").casefold()), None)


def _text(cell: Raw) -> str:
    """A number of a workbook gets six decimals, so that it cannot be read as thousands."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.6f}"
    return " ".join(str(cell).split())
