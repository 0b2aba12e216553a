"""Child rows: a parent is written once, and stays blank in the rows that belong to it."""

from collections import Counter
from dataclasses import replace

from services.importing.tables.headers import EXACT, Heading
from services.importing.tables.rows import Cell, FoundTable, Row, as_column, shown
from services.importing.tables.supply_tables import INPUTS

_OF_THE_BILL = (
    *("parent", "base_quantity", "base_unit", "process_loss"),
    *("bill", "bill_sequence", "is_default", "bill_type", "making_time"),
)


def with_owners(found: FoundTable) -> FoundTable:
    """Needs or sources, each with the activity or the material that stands last above it."""
    assert found.table.owner is not None
    field, rows = found.table.owner.field, list[Row]()
    for row in found.rows:
        is_child = rows and not row.filled(field) and field in row.cells
        rows.append(_inheriting(row, rows[-1], [field]) if is_child else row)
    return replace(found, rows=rows)


def with_bills(found: FoundTable) -> FoundTable:
    """Each line with all that its bill's first row says, and a `bill` that tells bills apart."""
    children = [row for row in found.rows if not row.filled("parent")]
    # A status that no child row has is the whole bill's.
    whole = [f for f in ("active", "status") if not any(row.filled(f) for row in children)]
    inherited = [*_OF_THE_BILL, *(whole if children else ())]
    rows: list[Row] = []
    head: Row | None = None
    for row in found.rows:
        if row.filled("parent") and (children or not _is_same_bill(row, head)):
            head = _as_head(row, has_children=bool(children))
            if row.filled("component") or not children:
                rows.append(head)
        else:
            rows.append(_inheriting(row, head, inherited)._replace(kept=head.kept) if head else row)
    if found.profile:  # its further rows may belong to another child table
        rows = [row for row in rows if row.filled("component")]
    return replace(found, rows=rows)


def _is_same_bill(row: Row, head: Row | None) -> bool:
    return head is not None and all(row.text(f) == head.text(f) for f in ("parent", "bill"))


def _as_head(row: Row, *, has_children: bool) -> Row:
    if not has_children:
        return row
    quantity = row.filled("quantity")
    if quantity and not row.filled("component") and not row.filled("base_quantity"):
        row = row.with_cells(base_quantity=as_column(quantity, INPUTS, "base_quantity"))
    name = row.text("bill") or f"row {row.origin.row}"
    return row.with_cells(bill=Cell(name, Heading(INPUTS.column("bill"), EXACT), row.origin))


def with_items(found: FoundTable) -> FoundTable:
    """Each row with an id: its name if an export has no code, or its item's if it is a child."""
    key = "id" if "id" in found.fields else "name"
    names = Counter(row.text("name") for row in found.rows) if found.is_erp else Counter()
    rows: list[Row] = []
    for row in found.rows:
        name = row.filled("name")
        if name and found.is_erp and not row.filled("id"):
            known_as = shown((row.kept or {}).get("product_id", "")) or f"row {row.origin.row}"
            text = shown(name.raw) if names[row.text("name")] == 1 else f"{name.raw} ({known_as})"
            cell = as_column(name, found.table, "id")._replace(raw=text)
            rows.append(row.with_cells(id=cell))
        elif rows and not name and not row.filled(key) and (found.is_erp or row.filled("supplier")):
            keys = {field: rows[-1].cells.get(field) for field in ("id", key)}
            statuses = {field: rows[-1].cells.get(field) for field in ("active", "inactive")}
            rows.append(row.with_cells(**keys, **(statuses if found.is_erp else {})))
        else:
            rows.append(row)
    return replace(found, rows=rows)


def _inheriting(row: Row, parent: Row, fields: list[str]) -> Row:
    return row.with_cells(
        **{f: parent.cells[f] for f in fields if parent.filled(f) and not row.filled(f)}
    )
