"""A user's mapping file: reading it, and finding the entry for a table."""

from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import PurePosixPath
from typing import Any

from pydantic import ValidationError
from xlsxwriter.utility import xl_col_to_name

from api_schemas.faults import InvalidInputError
from api_schemas.readings import IGNORE, UNDECIDED, ImportMapping, TableMapping
from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.tables.catalog import TABLES
from services.importing.tables.columns import Column, TableSchema
from services.importing.tables.headers import HEADER_SEARCH_ROWS, key_of, words_of
from services.importing.tables.sheet import Raw, Sheet


def is_mapping(document: object) -> bool:
    """Whether a JSON document is a mapping; an instance has no such field."""
    return isinstance(document, dict) and "mapping" in document


class Mapping:
    """The entries of one mapping file. Without a file, there are none."""

    def __init__(self, file: str = "", document: Any = None) -> None:
        self.origin = Origin(file)
        try:
            parsed = ImportMapping.model_validate(document or {"mapping": []})
        except ValidationError as error:
            faults = (("/".join(map(str, e["loc"])), e["msg"]) for e in error.errors())
            raise InvalidInputError(
                self.origin.fault(f"at /{at}: {_in_words(message)}") for at, message in faults
            ) from None
        self._entries, self._settings = parsed.mapping, parsed.settings
        self._used: set[int] = set()
        self._files: list[str] = []
        if faults_in_words := list(self._faults()):
            raise InvalidInputError(map(self.origin.fault, faults_in_words))

    def expect(self, files: list[str]) -> None:
        """Note the import's files: an entry that names none of them goes by its headers."""
        self._files = files

    def settings_sheet(self) -> Sheet | None:
        """Its settings, as the table that they stand for."""
        rows: list[list[Raw]] = [[label, value] for label, value in self._settings.items()]
        origin = Origin(self.origin.file, "settings")
        return Sheet(origin, "Settings", list(enumerate(rows, 1))) if rows else None

    def entry_for(self, sheet: Sheet, *, is_whole: bool) -> TableMapping | None:
        """The first entry that fits. `is_whole` unless the sheet has other tables too."""
        fitting, named = [], []
        for at, entry in enumerate(self._entries):
            if entry.sheet and entry.sheet.casefold() != (sheet.origin.sheet or "").casefold():
                continue
            has_headers = _has_headers(entry, sheet)
            if entry.file and _is_named(entry.file, sheet.origin.file):
                fitting += [at] * has_headers
                named += [at] * is_whole
            elif not (entry.file and any(_is_named(entry.file, file) for file in self._files)):
                is_told_apart = entry.columns or entry.units or (entry.sheet and not entry.file)
                fitting += [at] * bool(has_headers and is_told_apart)
        if (chosen := next(iter(fitting + named), None)) is None:
            return None
        self._used.add(chosen)
        return self._entries[chosen]

    def position_of(self, entry: TableMapping) -> int:
        """Where one of its entries stands, from 0."""
        return self._entries.index(entry)

    def warn_of_unused(self, findings: ImportFindings) -> None:
        """Tell of each entry that fitted no table."""
        for at, entry in enumerate(self._entries):
            if at not in self._used:
                name = quote(entry.file or entry.sheet or ", ".join(entry.columns))
                detail = f"entry {at + 1}, for {name}, fits no table, and is not used."
                findings.warn("mapping_unused", detail, self.origin)

    def _faults(self) -> Iterator[str]:
        for at, entry in enumerate(self._entries):
            table = table_named(entry.table or "")
            if entry.table and entry.table != IGNORE and not table:
                titles = ", ".join(each.title for each in TABLES)
                yield f"at /mapping/{at}/table: {quote(entry.table)} is none of {titles}, {IGNORE}"
                continue
            given = (f for f in entry.columns.values() if f not in (None, IGNORE, UNDECIDED))
            for field in map(str, (*given, *entry.defaults)):
                if not any(column_named(each, field) for each in ([table] if table else TABLES)):
                    yield f"at /mapping/{at}: {no_such_field(table, field)}"


def table_named(title: str) -> TableSchema | None:
    """The table with this title, however it is capitalised."""
    key = key_of(words_of(title))
    return next((table for table in TABLES if key_of(words_of(table.title)) == key), None)


def column_named(table: TableSchema, name: str) -> Column | None:
    """The table's column with this field name or header."""
    key = key_of(words_of(name))
    named = (c for c in table.columns if key in (key_of(words_of(n)) for n in (c.field, c.header)))
    return next(named, None)


def no_such_field(table: TableSchema | None, field: str) -> str:
    """The fault of a field that the table does not have."""
    if table is None:
        return f"{quote(field)} is no field of any table; `pdsc template` lists them"
    fields = enumerate_some([column.field for column in table.columns])
    return f"{quote(field)} is no field of {table.title}, which has {fields}"


def position_named(name: str, header: list[Raw]) -> int | None:
    """The column with this header, or else with this letter."""
    for fold in (str, lambda text: " ".join(words_of(text))):
        if (key := fold(name)) and key in (headers := [fold(str(cell)) for cell in header]):
            return headers.index(key)
    letters = [xl_col_to_name(at) for at in range(len(header))]
    return letters.index(name) if name in letters else None


def _has_headers(entry: TableMapping, sheet: Sheet) -> bool:
    if entry.header_row:
        rows = [cells for number, cells in sheet.rows if number == entry.header_row]
    else:
        rows = [cells for _, cells in sheet.rows[:HEADER_SEARCH_ROWS]]
    names = (*entry.columns, *entry.units)
    return any(all(position_named(name, row) is not None for name in names) for row in rows)


def _is_named(pattern: str, file: str) -> bool:
    names = (file.casefold(), PurePosixPath(file).name.casefold())
    return any(fnmatchcase(name, pattern.casefold().replace("[", "[[]")) for name in names)


def _in_words(message: str) -> str:
    if message.startswith("Extra"):
        known = ", ".join(TableMapping.model_fields)
        return f"no such field. A mapping has `mapping` and `settings`; an entry has {known}"
    return message[0].lower() + message[1:]
