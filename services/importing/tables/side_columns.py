"""Columns whose cells, and not their headers, show what they are."""

import re

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, enumerate_some, quote
from services.importing.tables.columns import TIMES
from services.importing.tables.headers import LAST_RESORT, Heading, words_of
from services.importing.tables.layout import Layout, layout_at, missing_fields
from services.importing.tables.sheet import Body, Raw, column_of
from services.importing.tables.supply_tables import MATERIALS
from services.importing.tables.units import parse_unit

_POSITION = re.compile(r"\d{1,4}(?:\.\d+)*")


def without_false_claims(layout: Layout, header: list[Raw], body: Body) -> Layout:
    """The layout less a "Unit" that holds units of time, and an "Item" that numbers the lines."""
    assert layout.header is not None
    for at, text in enumerate(map(str, header)):
        heading = layout.headings.get(at)
        is_claimed = heading.basis == "header" if heading else any(at in r for r in layout.rivals)
        is_unit = heading and heading.column.field in ("stock_unit", "quantity_unit")
        is_item = words_of(text) in (["item"], ["item", "number"])
        if not is_claimed or not (is_unit or is_item) or not (values := _values(body, at)):
            continue
        instructions = layout.instructions
        instructions = instructions._replace(dismissed=instructions.dismissed | {at})
        other = layout_at(layout.table, layout.header, header, instructions)
        if is_unit:
            is_false = all(map(parse_unit, values))
        else:
            is_bill = other.fields & {"level", "parent"} and other.fields & {"id", "component"}
            is_false = bool(is_bill) and not missing_fields(other) and _are_positions(values)
        layout = other if is_false else layout
    return layout


def with_item_numbers(layout: Layout, header: list[Raw], body: Body) -> Layout:
    """A list of items with no other id has it under "No.", unless that only counts the rows."""
    told = layout.instructions.fixed_headings(layout.table, header)
    for at, text in enumerate(map(str, header)):
        is_open = layout.table is MATERIALS and "id" not in layout.fields and at not in told
        if is_open and words_of(text) == ["number"] and not _are_positions(_values(body, at)):
            heading = Heading(MATERIALS.column("id"), LAST_RESORT)
            return layout._replace(headings=layout.headings | {at: heading})
    return layout


def _are_positions(values: set[str]) -> bool:
    if not all(map(_POSITION.fullmatch, values)):
        return False
    numbers = sorted({int(value.partition(".")[0]) for value in values} - {0})
    return bool(numbers) and numbers[0] in (1, 10) and numbers[-1] <= 2 * numbers[0] * len(numbers)


def find_unit_columns(
    origin: Origin, header: list[Raw], body: Body, layout: Layout, findings: ImportFindings
) -> dict[int, int]:
    """For a column of times, the column to its right that gives each row's unit."""
    units = {}
    told = layout.instructions._replace(dismissed=frozenset()).fixed_headings(layout.table, header)
    # An offer's currency is checked with its price, and only if the item is needed.
    has_offers = "source" in layout.fields or "supplier_price" in layout.fields
    for at, text in enumerate(map(str, header)):
        heading = layout.headings.get(at)
        words = set() if heading or at in told else set(words_of(text))
        is_currency = heading.column.field == "currency" if heading else "currency" in words
        if words & {"unit", "units", "uom"} and any(map(parse_unit, _values(body, at))):
            timed = layout.headings.get(at - 1)
            if timed and timed.column.kind in TIMES:
                units[at - 1] = at
            elif all(map(parse_unit, _values(body, at))):
                detail = "it is not clear which times these units are for; move the column"
                findings.refuse(origin.at_column(at, text), f"{detail} to their right")
        elif is_currency and not (heading and has_offers) and len(_values(body, at)) > 1:
            listed = enumerate_some([quote(currency) for currency in sorted(_values(body, at))])
            findings.refuse(origin.at_column(at, text), f"convert all costs to one of {listed}")
    return units


def _values(body: Body, at: int) -> set[str]:
    return {str(raw).upper() for raw in column_of(body, at)} - {""}
