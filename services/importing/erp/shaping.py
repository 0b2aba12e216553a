"""Brings the rows of supply tables into one shape, whichever shape their system wrote."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from services.importing.erp.child_rows import with_bills, with_items, with_owners
from services.importing.erp.indented import with_parents
from services.importing.erp.statuses import inactive_rows, without_statuses
from services.importing.findings import ImportFindings
from services.importing.origins import quote
from services.importing.tables.directory import loose_key, split_code
from services.importing.tables.headers import EXACT, LAST_RESORT, Heading
from services.importing.tables.project_tables import NEEDS
from services.importing.tables.rows import Cell, FoundTable, Row, as_column
from services.importing.tables.supply_tables import INPUTS, MATERIALS, SOURCES

INACTIVE = "marked as not in use, or not valid today, so left out."
_OF_THE_OFFER = (
    *("lead_time", "lead_time_std", "order_cost", "min_order_quantity"),
    *("priority", "currency"),
)


def shape_tables(tables: list[FoundTable], findings: ImportFindings) -> list[FoundTable]:
    """Exports come first, since the user's own tables outrank them."""
    shaped = [_shaped(found, findings) for found in sorted(tables, key=lambda t: not t.is_erp)]
    lists = [found for found in shaped if found.table is MATERIALS]
    listed = Counter(item for found in lists for item in {_item(row) for row in found.rows})
    return [part for found in shaped for part in _with_offers_apart(found, listed)]


def is_use(row: Row) -> bool:
    """Whether a row of materials also says which assembly or activity takes the material."""
    return bool(row.filled("parent") or row.filled("activity"))


def _shaped(found: FoundTable, findings: ImportFindings) -> FoundTable:
    if found.table is MATERIALS:
        if found.fields & {"supplier", "parent", "activity", "level"} and not found.is_erp:
            _refuse_near_repeats(found, findings)
        return _with_items_in_use(
            with_parents(_with_line_units(with_items(found)), findings), findings
        )
    if found.table not in (INPUTS, NEEDS, SOURCES):
        return found
    found = with_bills(found) if found.table is INPUTS else with_owners(found)
    inactive = inactive_rows(found, findings)
    findings.leave_out("row_inactive", INACTIVE, *(found.rows[at].origin for at in inactive))
    rows = [without_statuses(row) for at, row in enumerate(found.rows) if at not in inactive]
    return replace(found, rows=rows, is_price_list=found.is_erp)


def _refuse_near_repeats(found: FoundTable, findings: ImportFindings) -> None:
    """Where an item may have several rows, `stud` and `STUD` could be one item or two."""
    first: dict[str, Row] = {}
    for row in found.rows:
        other = first.setdefault(
            loose_key(_item(row).rstrip(".")) if not _item(row).isdigit() else _item(row), row
        )
        if _item(other) != _item(row):
            detail = f"is {quote(_item(other))} in row {other.origin.row}; if it is the same item, "
            findings.refuse(row.origin, f"{quote(_item(row))} {detail}spell it the same")


def _with_line_units(found: FoundTable) -> FoundTable:
    """In a bill on one sheet, a lone "Unit" is that of each line's quantity."""
    if not found.fields & {"parent", "activity", "level"}:
        return found
    if (
        "stock_unit" not in found.fields
        or found.rows[0].cells["stock_unit"].heading.rank != LAST_RESORT
    ):
        return found
    rows = [
        row.with_cells(
            stock_unit=None,
            quantity_unit=as_column(row.cells["stock_unit"], MATERIALS, "quantity_unit"),
        )
        if "quantity_unit" not in row.cells
        else row
        for row in found.rows
    ]
    return replace(found, rows=rows)


def _with_items_in_use(found: FoundTable, findings: ImportFindings) -> FoundTable:
    """An item with only inactive rows stays, marked, since the plan may need it all the same."""
    inactive = inactive_rows(found, findings)
    active = {_item(row) for at, row in enumerate(found.rows) if at not in inactive}
    mark, rows = Heading(MATERIALS.column("inactive"), EXACT), []
    for at, row in enumerate(map(without_statuses, found.rows)):
        if at not in inactive:
            rows.append(row)
            continue
        if is_use(row) or _item(row) in active:
            findings.leave_out("row_inactive", INACTIVE, row.origin)
        if _item(row) not in active:
            demand = (
                "parent",
                "activity",
                "quantity",
                "external_demand/mean",
                "external_demand/std",
            )
            rows.append(
                row.with_cells(**dict.fromkeys(demand), inactive=Cell("yes", mark, row.origin))
            )
            active.add(_item(row))
    return replace(found, rows=rows)


def _with_offers_apart(found: FoundTable, listed: Counter[str]) -> Iterator[FoundTable]:
    """A list of items with their suppliers, as a table of each."""
    if found.table is not MATERIALS or "supplier" not in found.fields:
        yield found
        return
    terms = defaultdict(set)
    for row in found.rows:
        if row.filled("supplier"):
            terms[_item(row)].add((row.text("supplier"), row.text("min_order_quantity")))
    items, offers, seen = [], [], set()
    for row in found.rows:
        item = _item(row)
        is_apart = len(terms[item]) > 1 or listed[item] > 1 or "supplier_price" in row.cells
        if not (row.filled("supplier") and is_apart):
            items.append(row)
            continue
        offer = _offer(row)
        moved = dict.fromkeys(_OF_THE_OFFER) | dict.fromkeys(_price_fields(row))
        items.append(row.with_cells(**moved, is_offer=row.cells["supplier"]))
        if (said := tuple(cell.raw for cell in offer.cells.values())) not in seen:
            offers.append(offer)
            seen.add(said)
    yield replace(found, rows=items)
    yield replace(found, table=SOURCES, rows=offers, is_price_list=True)


def _price_fields(row: Row) -> tuple[str, ...]:
    """Beside a supplier's own price, a unit cost is the item's."""
    if "supplier_price" not in row.cells:
        return "unit_cost", "price_unit"
    return "supplier_price", "purchase_unit", *(() if "unit_cost" in row.cells else ["price_unit"])


def _offer(row: Row) -> Row:
    price, *rest = _price_fields(row)
    key = "id" if "id" in row.cells else "name"
    fields = {key: "material", "supplier": "source", price: "price"}
    fields |= {field: field for field in (*_OF_THE_OFFER, *rest, "price_unit")}
    cells = {
        new: as_column(row.cells[old], SOURCES, new)
        for old, new in fields.items()
        if old in row.cells
    }
    return Row(row.origin, cells, row.kept)


def _item(row: Row) -> str:
    return split_code(row.text("id") or row.text("name"))[0]
