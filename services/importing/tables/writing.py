"""An instance as the rows of the tables: the inverse of reading them."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from api_schemas.instance import PERIODS_PER_YEAR, Instance
from services.importing.findings import ImportFindings
from services.importing.tables.catalog import TABLES
from services.importing.tables.columns import TIMES, Column, Holds, TableSchema
from services.importing.tables.detail_tables import ASSIGNMENTS, LINKS
from services.importing.tables.directory import Directory
from services.importing.tables.quantities import is_implausible
from services.importing.tables.settings_table import SETTINGS
from services.importing.tables.text import EMPTY_LIST, for_cell, for_list, in_quotes

LONGEST_CELL = 32_767
_MOST_LISTED = 20

Value = str | float
Fields = dict[str, Any]
TableRows = dict[str, list[dict[str, Value]]]


def table_rows(instance: Instance | None) -> TableRows:
    """By the table's title, then by field. A cell with a default value is left empty."""
    document = instance.model_dump(exclude_defaults=True) if instance else {}
    if instance:
        document["time_unit"] = instance.time_unit
        document["options"] = _options(instance)
        if instance.calendar:
            document["calendar"] = instance.calendar.model_dump()
    known = {
        field: Directory(document.get(field, []), ImportFindings())
        for field in ("project_types", "activities", "resources")
    }
    year = PERIODS_PER_YEAR[document.get("time_unit", "day")]
    return {
        table.title: [_row(table, record, known, year) for record in _records(table, document)]
        for table in TABLES
    }


def _options(instance: Instance) -> Fields:
    """The method is written only where a target, or the lack of one, does not imply it."""
    options = instance.options.model_dump(exclude_defaults=True) | {
        "method": instance.options.method
    }
    has_target = any(kind.on_time_target for kind in instance.project_types)
    if options["method"] == ("reliable" if has_target else "joint"):
        del options["method"]
    return options


def _records(table: TableSchema, document: Fields) -> list[Fields]:
    if table is SETTINGS:
        return [document]
    if table.owner is None:
        return [_without_long_lists(record) for record in document.get(table.field, [])]
    records = []
    for owner in document.get(table.owner.refers_to, []):
        items = owner.get(table.field, [])
        if table not in (LINKS, ASSIGNMENTS) or len(items) > _MOST_LISTED:
            for item in items:
                shown = {c.field: item[c.stored_as] for c in table.columns if c.stored_as}
                shown |= {"quantity": 1, "amount": 1}
                records.append(shown | item | {table.owner.field: owner["id"]})
    return records


def _without_long_lists(record: Fields) -> Fields:
    """They go to Links and Assignments, where they are easier to read."""
    return {
        field: value
        for field, value in record.items()
        if field not in (LINKS.field, ASSIGNMENTS.field) or len(value) <= _MOST_LISTED
    }


def _row(
    table: TableSchema, record: Fields, known: dict[str, Directory], year: int
) -> dict[str, Value]:
    row: dict[str, Value] = {}
    for column in table.columns:
        outer, _, field = column.field.rpartition("/")
        value = (record.get(outer, {}) if outer else record).get(field)
        if value is None or not column.in_template:
            continue
        if column.kind in _ENTRIES:
            row[column.field] = _list(column, value, known[column.refers_to])
        elif column.kind in TIMES and is_implausible(column.field, value, value / year):
            row[column.field] = f"{value} periods"  # with a unit, it is not questioned
        else:
            row[column.field] = _value(column, value)
    return row


def _value(column: Column, value: Any) -> Value:
    match column.kind:
        case Holds.TEXT | Holds.REFERENCE:
            return for_cell(value)
        case Holds.FLAG:
            return "yes" if value else "no"
        case Holds.WEEKDAYS | Holds.DATES:
            return ", ".join(value)
        case Holds.JSON:
            return in_quotes(value)
        case Holds.SHARE if value > 1:
            return _digits(Decimal(repr(value)) * 100) + "%"
    plain: Value = value
    return plain


def _digits(number: Decimal) -> str:
    """Never with three decimals, which could be taken for thousands."""
    text = f"{number.normalize():f}"
    return text + "0" if len(text.partition(".")[2]) == 3 else text


def _list(column: Column, items: list[Any], known: Directory) -> str:
    entries = [_ENTRIES[column.kind](item) for item in items]
    text = ", ".join(for_list(identifier) + rest for identifier, rest in entries)
    # Unquoted, "A SS" or "A, B" could be the name of something else.
    doubles = [text] * (len(entries) > 1)
    for identifier, rest in entries:
        doubles += [identifier + rest, identifier + rest[:3], rest[1:]] if rest else []
    if any(map(known.knows, doubles)):
        text = ", ".join(in_quotes(identifier) + rest for identifier, rest in entries)
    return text or EMPTY_LIST


def _use(use: Fields) -> tuple[str, str]:
    return use["resource"], f"[{_digits(Decimal(repr(use['amount'])))}]" if "amount" in use else ""


def _link(link: Fields) -> tuple[str, str]:
    lag = f"{link['lag']:+d}" if "lag" in link else ""
    link_type = link.get("type", "FS" if lag else "")
    return link["activity"], f" {link_type}{lag}" if link_type else ""


_ENTRIES: dict[Holds, Callable[[Any], tuple[str, str]]] = {
    Holds.ID_LIST: lambda identifier: (identifier, ""),
    Holds.AMOUNT_LIST: _use,
    Holds.LINK_LIST: _link,
}
