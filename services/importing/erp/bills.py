"""One bill for each item, and each line's quantity for one of it, in the units of stock."""

from collections import defaultdict
from fractions import Fraction

from services.importing.findings import CellError, ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.records import Record
from services.importing.tables.measures import factor_between, is_piece
from services.importing.tables.quantities import as_number

_CONVERTING = (
    *("stock_quantity", "conversion_factor", "quantity_unit", "base_quantity", "base_unit"),
    *("scrap", "yield", "process_loss"),
)
_SMALL_UNITS = frozenset({"mm", "cm", "in", "inch", "mm2", "cm2", "ml", "g", "mg", "oz"})


def table_rows_of(record: Record, field: str) -> list[Record]:
    """The entries of a list that came from tables, and not from a JSON file or a schedule."""
    entries = record.get(field)
    listed = entries if isinstance(entries, list) else []
    return [e for e in listed if isinstance(e, Record) and e.origin.row and not e.origin.task]


def choose_bill(material: Record, findings: ImportFindings) -> Record | None:
    """Leave the material one bill, and return what that says of itself."""
    lines = table_rows_of(material, "inputs")
    bills: dict[tuple[Origin, str], list[Record]] = defaultdict(list)
    for line in lines:
        bills[line.origin.at_row(None), line.aside.get("bill", "")].append(line)
    own = {key: bill for key, bill in bills.items() if not bill[0].aside.get("is_export")}
    if own and len({sheet for sheet, _ in own}) == len(own):
        used = [line for bill in own.values() for line in bill]  # a user's tables add up
    elif candidates := list((own or bills).values()):
        used = _default_bill(material, candidates, findings)
    else:
        return None
    if len(used) < len(lines):
        unused = {id(line): line for line in lines}.keys() - map(id, used)
        origins = (line.origin for line in lines if id(line) in unused)
        material.aside["unused_lines"] = list(origins)
        material["inputs"] = [line for line in material["inputs"] if id(line) not in unused]
    return used[0].aside


def _default_bill(
    material: Record, bills: list[list[Record]], findings: ImportFindings
) -> list[Record]:
    bills = [bill for bill in bills if bill[0].aside.get("is_default")] or bills
    bills = sorted(bills, key=lambda bill: bill[0].aside.get("bill_sequence", 0))
    lines = {tuple((line.get("material"), line.get("quantity")) for line in bill) for bill in bills}
    if len(lines) > 1 and not bills[0][0].aside.get("takes_first_bill"):
        names = enumerate_some([quote(bill[0].aside.get("bill", "")) for bill in bills])
        findings.refuse(
            bills[1][0].origin,
            f"{quote(material['id'])} has several bills ({names}); "
            "keep one, or mark it in a column Is default",
        )
    return bills[0]


class LineQuantities:
    """Turns the quantity written on a line into units of stock for one parent or project."""

    def __init__(self, materials: dict[str, Record], findings: ImportFindings) -> None:
        self._materials, self._findings = materials, findings
        self._first_units: dict[str, tuple[str, Origin]] = {}

    def settle(self, line: Record, parent: Record | None) -> None:
        """Apply its batch size, unit, scrap and yield; refuse one that cannot be applied."""
        try:
            if condition := line.aside.get("condition"):
                detail = f"this line applies only to {quote(condition)}"
                raise CellError(f"{detail}; give the variant's own bill in an Inputs table")
            item = self._materials.get(str(line.get("material")))
            if item is not None and "scrap" in item.aside:
                line.aside.setdefault("scrap", item.aside["scrap"])
            if line.aside.keys().isdisjoint(_CONVERTING):
                return
            if "stock_quantity" in line.aside:
                line["quantity"] = line.aside["stock_quantity"]
            factor = (
                self._per_stock_unit(line) / self._batch(line.aside, parent) * _losses(line.aside)
            )
        except CellError as error:
            self._findings.refuse(line.origin, str(error))
            return
        if factor != 1:
            line["quantity"] = as_number(exact(line.get("quantity", 1)) * factor)
            detail = (
                "quantities are converted to units of stock for one parent, "
                "by the batch size, the unit and the scrap given."
            )
            self._findings.warn("quantity_converted", detail, line.origin)

    def _per_stock_unit(self, line: Record) -> Fraction:
        unit, item = line.aside.get("quantity_unit"), str(line.get("material"))
        if "stock_quantity" in line.aside or line.aside.get("conversion_factor"):
            return (
                Fraction(1)
                if "stock_quantity" in line.aside
                else exact(line.aside["conversion_factor"])
            )
        if not unit or item not in self._materials:
            return Fraction(1)
        if "stock_unit" in self._materials[item].aside:
            return in_stock_units(unit, self._materials[item])
        first, origin = self._first_units.setdefault(item, (unit, line.origin))
        if factor_between(unit, first) != 1:
            raise CellError(
                f"{quote(item)} is in {quote(unit)} here, and in {quote(first)} at {origin}; "
                "give the unit that it is stocked and priced in, as Stock unit in Materials"
            )
        if unit.casefold() in _SMALL_UNITS and line.origin != self._materials[item].origin:
            raise CellError(
                f"{quote(item)} is in {quote(unit)} here, but is hardly priced in that; "
                "give the unit that it is stocked and priced in, as Stock unit in Materials"
            )
        if not is_piece(unit) and line.origin != self._materials[item].origin:
            detail = (
                "no Stock unit is given, so the item is taken to be priced in this line's unit."
            )
            self._findings.warn("unit_assumed", detail, line.origin)
        return Fraction(1)

    def _batch(self, aside: Record, parent: Record | None) -> Fraction:
        batch = exact(aside.get("base_quantity", 1))
        if batch <= 0:
            raise CellError("the quantity that a bill is for must be above 0")
        return batch * in_stock_units(aside.get("base_unit"), parent) if parent else batch


def in_stock_units(unit: str | None, material: Record) -> Fraction:
    """How many of the material's units of stock make one `unit`. Raises CellError if unknown."""
    stocked_in = material.aside.get("stock_unit")
    if not unit or not stocked_in:
        return Fraction(1)
    if (factor := factor_between(unit, stocked_in)) is None:
        raise CellError(
            f"{quote(material['id'])} is stocked in {quote(stocked_in)}, and it is not known how "
            f"many of those make one {quote(unit)}; give the figure in {quote(stocked_in)}"
        )
    return factor


def exact(number: float) -> Fraction:
    """The number as it was written, so that 0.1 is a tenth."""
    return Fraction(str(number))


def _losses(aside: Record) -> Fraction:
    scrap, loss = (exact(aside.get(field, 0)) for field in ("scrap", "process_loss"))
    kept = exact(aside.get("yield") or 1) * (1 - loss)
    if not (0 <= scrap <= 1 and 0 < kept <= 1):
        raise CellError("scrap and yield are shares between 0% and 100%")
    return (1 + scrap) / kept
