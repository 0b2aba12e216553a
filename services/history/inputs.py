"""Sorts the files that were sent into history, the user's corrections, and the instance's."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, get_args

from pydantic import ValidationError

from api_schemas.estimates import DateOrder
from api_schemas.instance import TimeUnit
from api_schemas.readings import IGNORE, ImportMapping, TableMapping
from api_schemas.validation.reading import parse_json
from services.history.columns import HEADERS
from services.history.finding import find_history, is_for_history, no_history
from services.history.records import Records
from services.importing.child import ImportStoppedError
from services.importing.findings import ImportFindings
from services.importing.formats import UserFile
from services.importing.origins import quote, refusal
from services.importing.reading import identify_files
from services.importing.tables.csv_files import read_csv
from services.importing.tables.sheet import Sheet
from services.importing.tables.workbooks import read_workbook

_SETTINGS = {"time unit": get_args(TimeUnit), "date order": get_args(DateOrder)}


@dataclass(slots=True)
class Inputs:
    """The tables of history, the settings for them, and the files that hold neither."""

    tables: list[Records] = field(default_factory=list)
    settings: dict[str, Any] = field(default_factory=dict)
    others: list[tuple[str, bytes]] = field(default_factory=list)


def sort_files(
    files: Sequence[tuple[str, bytes]], findings: ImportFindings, should_stop: Callable[[], bool]
) -> Inputs:
    """Raises InvalidInputError if there is no history, or a column of it is in doubt."""
    inputs, mappings = Inputs(), list[TableMapping]()
    user_files = {each.content: each for each in identify_files(files, findings)}.values()
    for user_file in sorted(user_files, key=lambda each: each.kind != "json"):
        if should_stop():
            raise ImportStoppedError
        with findings.gathering():
            if mapping := _mapping_in(user_file):
                mappings += _take_from(mapping, user_file.name, inputs)
                continue
            sheets = _sheets(user_file, findings, should_stop)
            found = [(sheet, find_history(sheet, mappings)) for sheet in sheets if sheet.rows]
            if not any(records for _, records in found):
                inputs.others.append((user_file.name, user_file.content))
                continue
            for sheet, records in found:
                if records:
                    records.date_order = inputs.settings.get("date order")
                    inputs.tables.append(records)
                    records.spellings = inputs.tables[0].spellings
                else:
                    findings.warn("sheet_ignored", "no history was found here.", sheet.origin)
    findings.raise_faults()
    if not inputs.tables:
        raise no_history([name for name, _ in inputs.others or files])
    for each in mappings:
        _check_used(each, inputs.tables)
    return inputs


def _sheets(
    user_file: UserFile, findings: ImportFindings, should_stop: Callable[[], bool]
) -> list[Sheet]:
    if user_file.kind == "csv":
        return [read_csv(user_file.name, user_file.content, findings)]
    is_workbook = user_file.kind in ("xlsx", "xls", "ods")
    return read_workbook(user_file, findings, should_stop) if is_workbook else []


def _mapping_in(user_file: UserFile) -> ImportMapping | None:
    """None also for a faulty one, which the import then reports."""
    with contextlib.suppress(ValidationError):
        if user_file.kind == "json":
            return ImportMapping.model_validate(parse_json(user_file.content))
    return None


def _take_from(mapping: ImportMapping, file: str, inputs: Inputs) -> list[TableMapping]:
    """Return what is about history. The rest stays a file, for the import of the instance."""
    settings = {name.casefold().replace("_", " "): text for name, text in mapping.settings.items()}
    for name in settings.keys() & _SETTINGS:
        if (value := str(settings[name]).casefold()) not in _SETTINGS[name]:
            raise refusal(file, f"the {name} must be one of {', '.join(_SETTINGS[name])}")
        inputs.settings[name] = value
    rest = ImportMapping(
        mapping=[each for each in mapping.mapping if not is_for_history(each)],
        settings={name: text for name, text in settings.items() if name != "date order"},
    )
    if rest.mapping or settings.keys() - _SETTINGS:
        inputs.others.append((file, rest.model_dump_json(exclude_defaults=True).encode()))
    own = [each for each in mapping.mapping if is_for_history(each)]
    for named in (named for each in own for named in each.columns.values()):
        if named not in (None, IGNORE, *HEADERS):
            raise refusal(file, f"{quote(named)} is no field; the fields are {', '.join(HEADERS)}")
    return own


def _check_used(mapping: TableMapping, tables: list[Records]) -> None:
    """A mistyped header must not leave the column to a guess."""
    for header, name in mapping.columns.items():
        if name in HEADERS and not any(name in each.mapped for each in tables):
            detail = f"no table of history has the header {quote(header)} and a field `{name}`"
            raise refusal(tables[0].origin.file, detail)
