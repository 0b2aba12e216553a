"""Gives the faults of an imported instance their places in the files."""

import re
from collections import defaultdict

from api_schemas.faults import Fault
from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.records import Record, trace
from services.importing.tables.rows import FoundTable

_NUMBER = re.compile(r"\W{0,3}\d")
_NO_RATE = (
    "unit costs need the yearly cost of holding stock. "
    "Give Annual holding rate, such as 25%, in a Settings table or in a mapping's settings"
)
# By the field that a fault points to: the columns of which one would give it.
_REQUIRED = {
    "lead_time": ("lead_time",),
    "holding_cost": ("unit_cost", "holding_cost"),
    "duration": ("duration",),
    "rate": ("rate",),
    "capacity": ("capacity",),
    "penalty": ("penalty",),
    "mean": ("external_demand/mean",),
    "std": ("external_demand/std",),
}


def place_faults(
    faults: list[Fault], document: Record, tables: list[FoundTable], findings: ImportFindings
) -> None:
    """Note each fault at its cell. A column that a table lacks is one fault, not one a row."""
    lacking: dict[tuple[FoundTable, str], list[Fault]] = defaultdict(list)
    table_of = {row.origin: found for found in tables for row in found.rows}
    for fault in faults:
        origin, field = trace(document, fault.pointer), fault.pointer.rpartition("/")[2]
        if findings.has_refused(origin):
            continue
        found = table_of.get(origin.at_row(origin.row))
        is_absent = field in _REQUIRED and (origin.column is None or field in ("mean", "std"))
        if found and is_absent and not found.fields & {*_REQUIRED[field]}:
            lacking[found, field].append(fault)
        elif fault.pointer == "/annual_holding_rate" and field not in document and tables:
            findings.faults.append(_holding_rate_origin(document).fault(_NO_RATE, fault.pointer))
        else:
            findings.faults.append(_placed(fault, origin))
    for (found, field), some in lacking.items():
        findings.faults.append(_missing_column(found, _REQUIRED[field], some, findings))


def _holding_rate_origin(document: Record) -> Origin:
    """Its blank cell in Settings, or else the first unit cost that needs it."""
    costed = (each for each in document["materials"] if each.get("unit_cost") is not None)
    cost = next(costed, document).origin_of("unit_cost")
    return document.origins.get("annual_holding_rate", cost._replace(row=None))


def _placed(fault: Fault, origin: Origin) -> Fault:
    is_whole_file = origin.row is None and origin.task is None
    at = f"at {fault.pointer}: " if is_whole_file and fault.pointer else ""
    return origin.fault(at + fault.detail, fault.pointer)


def _missing_column(
    found: FoundTable, fields: tuple[str, ...], faults: list[Fault], findings: ImportFindings
) -> Fault:
    names = " or ".join(field.replace("_", " ").replace("/", " ").capitalize() for field in fields)
    rows = "1 row needs" if len(faults) == 1 else f"{len(faults):,} rows need"
    detail = f"no column gives {names}, which {rows}. "
    own = {column.field for column in found.table.columns}
    numeric = [
        c for c in found.unread if any(_NUMBER.match(str(cell)) for cell in c.cells.values())
    ]
    for column in numeric:
        findings.account.questions[column.origin.whole_column()] = [f for f in fields if f in own]
    if found.unread and own & {*fields}:
        headers = enumerate_some(
            [quote(column.origin.header) for column in numeric or found.unread]
        )
        detail += (
            f"If it is one of those that were not read ({headers}), "
            "rename that or say so in a mapping; otherwise add it"
        )
    else:
        detail += "Add it, here or in a table of its own"
    return found.sheet.origin.at_row(found.header_row).fault(detail, faults[0].pointer)
