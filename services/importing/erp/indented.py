"""An indented bill of materials: a row goes into the nearest row above it of a lower level."""

import re
from dataclasses import replace
from typing import NamedTuple

from services.importing.findings import ImportFindings
from services.importing.tables.headers import EXACT, Heading, words_of
from services.importing.tables.rows import Cell, FoundTable, Row, as_column
from services.importing.tables.sheet import Raw
from services.importing.tables.supply_tables import MATERIALS

# A spreadsheet makes 0.1 of .1.
_LEVEL = re.compile(r"(?:0\.|[.\s*_-]*)(\d{1,3})")
_OUTLINE_NUMBER = re.compile(r"[1-9]\d*(?:\.[1-9]\d*)+")
_PARENT = Heading(MATERIALS.column("parent"), EXACT)


class _Assembly(NamedTuple):
    level: int
    item: Raw
    is_repeat: bool
    total: Cell | None


def with_parents(found: FoundTable, findings: ImportFindings) -> FoundTable:
    """The same table with a Parent column in place of its levels."""
    found = _with_levels_from_indents(found)
    columns = found.rows[0].cells if found.rows else {}
    if "level" not in columns or "parent" in columns:
        return found
    if "id" not in columns or not {"quantity", "total_quantity"} & columns.keys():
        detail = "not read: levels need an ID and a Quantity column."
        findings.warn("column_ignored", detail, columns["level"].origin._replace(row=None))
        return found
    is_numbered = any(_OUTLINE_NUMBER.fullmatch(row.text("level")) for row in found.rows)
    are_totals = "quantity" not in columns
    rows: list[Row] = []
    above: list[_Assembly] = []
    exploded: set[Raw] = set()
    uses: set[tuple[Raw, Raw, Raw]] = set()
    for row in found.rows:
        cell, item = row.cells["level"], row.cells["id"].raw
        level = _level(row.text("level").removesuffix(".0"), is_numbered=is_numbered)
        if level is None:
            findings.refuse(cell.origin, "a level is a whole number, such as 2 or ..2")
            continue
        while above and above[-1].level >= level:
            above.pop()
        parent = above[-1] if above else None
        above.append(_Assembly(level, item, item in exploded, row.filled("total_quantity")))
        if parent is None:
            rows.append(row)
            continue
        use = parent.item, item, row.text("quantity")
        if not parent.is_repeat:
            exploded.add(parent.item)
            uses.add(use)
            parent_cell = Cell(parent.item, _PARENT, cell.origin)
            line = _per_parent(row, parent) if are_totals else row
            rows.append(line.with_cells(parent=parent_cell))
        elif use not in uses:
            findings.refuse(row.origin, "its assembly stands higher up with other components")
    if not are_totals:
        _question_totals(found, rows, findings)
    return replace(found, rows=rows)


def _with_levels_from_indents(found: FoundTable) -> FoundTable:
    if not {"id", "quantity"} <= found.fields or found.fields & {"level", "parent", "activity"}:
        return found
    levels = [getattr(row.cells["id"].raw, "indent", 0) // 2 for row in found.rows]
    if not min(levels) == levels[0] < max(levels):
        return found
    heading = Heading(MATERIALS.column("level"), EXACT)
    cells = (
        Cell(str(level), heading, r.origin) for r, level in zip(found.rows, levels, strict=True)
    )
    return replace(
        found, rows=[r.with_cells(level=c) for r, c in zip(found.rows, cells, strict=True)]
    )


def _question_totals(found: FoundTable, rows: list[Row], findings: ImportFindings) -> None:
    """Under 8 of a top item, 96 and 16 may be for one of it or for all eight."""
    cell = found.rows[0].cells["quantity"]
    if cell.heading.basis != "header" or "per" in words_of(cell.origin.header or ""):
        return
    tops = {row.text("id"): _whole(row) for row in rows if not row.filled("parent")}
    lines = [(tops[r.text("parent")], _whole(r)) for r in rows if tops.get(r.text("parent"), 0) > 1]
    if lines and all(part and part % whole == 0 for whole, part in lines):
        findings.ask(
            cell.origin._replace(row=found.header_row),
            ["quantity", "total_quantity"],
            "these could be for one of the item above, or for as many as that has; "
            "name the column Qty per or Total quantity, or say which in a mapping",
        )


def _whole(row: Row) -> int:
    match = re.fullmatch(r"(\d{1,9})(?:[.,]0+)?", row.text("quantity"))
    return int(match[1]) if match else 0


def _level(text: str, *, is_numbered: bool) -> int | None:
    if is_numbered:
        return len(text.split(".")) - (text == "0") if re.fullmatch(r"[\d.]+", text) else None
    match = _LEVEL.fullmatch(text)
    return int(match[1]) if match else None


def _per_parent(row: Row, parent: _Assembly) -> Row:
    """A total for the whole top item is a line of a bill for the parent's own total."""
    return row.with_cells(
        quantity=as_column(row.cells["total_quantity"], MATERIALS, "quantity"),
        base_quantity=parent.total and as_column(parent.total, MATERIALS, "base_quantity"),
    )
