"""An indented bill of materials: a row goes into the nearest row above it of a lower level."""

import re
from dataclasses import replace
from typing import NamedTuple

from services.importing.findings import ImportFindings
from services.importing.tables.headers import EXACT, Heading
from services.importing.tables.rows import Cell, FoundTable, Row
from services.importing.tables.sheet import Raw
from services.importing.tables.supply_tables import MATERIALS

_LEVEL = re.compile(r"[.\s*_-]*(\d{1,3})")
_PARENT = Heading(MATERIALS.column("parent"), EXACT)


class _Assembly(NamedTuple):
    level: int
    item: Raw
    is_repeat: bool


def with_parents(found: FoundTable, findings: ImportFindings) -> FoundTable:
    """The same table with a Parent column in place of its levels."""
    columns = found.rows[0].cells if found.rows else {}
    if "level" not in columns or "parent" in columns:
        return found
    if not {"id", "quantity"} <= columns.keys():
        detail = "not read: levels need an ID and a Quantity column."
        findings.warn("column_ignored", detail, columns["level"].origin._replace(row=None))
        return found
    rows: list[Row] = []
    above: list[_Assembly] = []
    exploded: set[Raw] = set()
    uses: set[tuple[Raw, Raw, Raw]] = set()
    for row in found.rows:
        cell, item = row.cells["level"], row.cells["id"].raw
        match = _LEVEL.fullmatch(str(cell.raw).removesuffix(".0"))
        if match is None:
            findings.refuse(cell.origin, "a level is a whole number, such as 2 or ..2")
            continue
        while above and above[-1].level >= int(match[1]):
            above.pop()
        parent = above[-1] if above else None
        above.append(_Assembly(int(match[1]), item, item in exploded))
        if parent is None:
            rows.append(row)
            continue
        use = parent.item, item, row.cells["quantity"].raw
        if not parent.is_repeat:
            exploded.add(parent.item)
            uses.add(use)
            parent_cell = Cell(parent.item, _PARENT, cell.origin)
            rows.append(Row(row.origin, row.cells | {"parent": parent_cell}))
        elif use not in uses:
            findings.refuse(row.origin, "its assembly stands higher up with other components")
    return replace(found, rows=rows)
