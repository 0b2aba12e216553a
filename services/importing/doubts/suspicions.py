"""For each field, the signs that an unread column is that field."""

import re
from collections.abc import Callable
from typing import NamedTuple

from services.importing.doubts.evidence import LINK_FIELDS, Evidence
from services.importing.erp.statuses import INACTIVE_WORDS
from services.importing.tables.columns import TableSchema
from services.importing.tables.detail_tables import ASSIGNMENTS, LINKS
from services.importing.tables.directory import split_code
from services.importing.tables.headers import words_of
from services.importing.tables.measures import is_measure, is_piece
from services.importing.tables.project_tables import ACTIVITIES, NEEDS, PROJECT_TYPES
from services.importing.tables.scalars import FLAGS
from services.importing.tables.supply_tables import INPUTS, MATERIALS, SOURCES

_OUTLINE_FIELDS = {"outline_level", "outline_number", "parent_task", "summary"}
_SCRAP = "scrap* wast* loss* shrink* attrition overage ausschuss* verschnitt*"
_PRICES = {"unit_cost", "price", "supplier_price"}
_STATUS_FIELDS = {"active", "inactive", "status"}
_NOT_CONSUMED = {"byproduct", "coproduct", "alternative", "alternate", "substitute", "optional"}
_TYPED_LINK = re.compile(r"(?<![A-Za-z])(?:SS|FF|SF|FS ?[-+]? ?[1-9])|(?i:start.to.|to.finish)")
# Numbers under these headers are not how many of something it takes.
_NO_QUANTITY = (
    "cost price rate value total weight mass position pos line seq sequence number id code level "
    "operation op revision rev version date lead time lt plant step item row page drawing length "
    "width height thickness size stock hand year priority find index order ref reference work"
)


def _quantity(it: Evidence) -> bool:
    if it.fields & {"quantity", "total_quantity", "stock_quantity", "amount"}:
        is_second = it.is_lines and it.could_head("quantity") and it.says("quantity")
        return is_second and _differs(it, "quantity")
    if not (it.is_lines or it.found.table is ASSIGNMENTS) or not it.numbers - {1}:
        return False
    is_named = it.says("quantity amount usage required needed count off menge anzahl")
    return is_named or not it.says(_NO_QUANTITY)


def _differs(it: Evidence, field: str) -> bool:
    """Whether a column that a header alone chose for the field says something else."""
    cell = it.found.rows[0].cells.get(field)
    is_guess = cell is not None and cell.heading.basis == "header"
    return is_guess and any(it.beside(row) not in ("", row.text(field)) for row in it.found.rows)


def _unit_cost(it: Evidence) -> bool:
    """Beside a cost, a plain price may be what the item sells for."""
    cell = it.found.rows[0].cells.get("unit_cost")
    is_price = cell is not None and words_of(cell.origin.header or "") == ["unit", "price"]
    return is_price and it.says("cost") and it.could_head("unit_cost") and _differs(it, "unit_cost")


def _parent(it: Evidence) -> bool:
    """It names other items, in a table that has quantities and nothing that they are of."""
    if it.is_lines or "quantity" not in it.fields or (it.numbers and it.says(_NO_QUANTITY)):
        return False
    lists = (table for table in it.tables if table.table is MATERIALS)
    items = {row.text(key) for table in lists for row in table.rows for key in ("id", "name")}
    names_items = all(split_code(value)[0] in items for value in it.values)
    return names_items and not any(it.beside(row) == row.text("id") != "" for row in it.found.rows)


def _bill(it: Evidence) -> bool:
    """A parent has the same component under two values of it."""
    if not it.says("version rev revision alt alternat* variant bom recipe plant site werk"):
        return False
    lines = {(row.text("parent"), row.text("component"), it.beside(row)) for row in it.found.rows}
    lines = {line for line in lines if all(line)}
    by_line = 1 if it.says("version alternat* recipe") else 2
    return len({line[:by_line] for line in lines}) < len({(*e[:by_line], e[2]) for e in lines})


def _second_lead_time(it: Evidence) -> bool:
    is_other = it.says("2 3 second alt alternat* backup express expedit*")
    return is_other and it.says("lead lt") and bool(it.numbers)


def _earliest_start(it: Evidence) -> bool:
    return it.says("start* begin* anfang") and not it.has_links and len(it.values) > 1


def _base_quantity(it: Evidence) -> bool:
    is_named = it.says("per base basis* batch output produce* makes yields losgr* charge*") or (
        it.says("bom header parent product assembly lot") and it.says("quantity size")
    )
    is_other = it.says("price cost amount rate number id weight mass volume length time hours")
    is_bill = it.is_lines and it.found.table is not NEEDS
    if not is_bill or is_other or not it.numbers - {0, 1}:
        return False
    is_explained = it.says(f"{_NO_QUANTITY} {_SCRAP} quantity")
    return is_named or (not is_explained and _is_one_for_each_parent(it))


def _is_one_for_each_parent(it: Evidence) -> bool:
    """As the size of a batch is, in whichever language it is headed."""
    pairs = {(row.text("parent"), it.beside(row)) for row in it.found.rows if row.filled("parent")}
    is_constant = len(pairs) == len(dict(pairs)) > 0
    return is_constant and "quantity" in it.fields and all(n % 5 == 0 or n == 1 for n in it.numbers)


def _scrap(it: Evidence) -> bool:
    is_named = it.says(_SCRAP)
    is_used = it.is_lines or any(table.table in (INPUTS, NEEDS) for table in it.tables)
    return is_used and is_named and not it.says("cost value") and bool(it.numbers - {0})


def _quantity_unit(it: Evidence) -> bool:
    is_unit = all(map(is_measure, it.values)) and not all(map(is_piece, it.values))
    is_other = it.says("weight volume dimension sales size class type category")
    return it.is_lines and is_unit and not is_other and "stock_unit" not in it.fields


def _stock_unit(it: Evidence) -> bool:
    lines = (row.text("quantity_unit") for table in it.tables for row in table.rows)
    is_unit = all(map(is_measure, it.values)) and not it.says("weight volume dimension sales size")
    return is_unit and any(unit and not is_piece(unit) for unit in lines)


def _price_unit(it: Evidence) -> bool:
    if not it.fields & _PRICES:
        return False
    is_power = it.numbers <= {0, 1, 10, 100, 1000, 10_000} and bool(it.numbers - {0, 1})
    left = (it.column.origin.column or 0) - 1
    neighbours = {f for f, cell in it.found.rows[0].cells.items() if cell.origin.column == left}
    is_beside = bool(neighbours & _PRICES) and not it.says(f"{_NO_QUANTITY} quantity order min max")
    is_named = is_beside or it.says("per pe peinh* preiseinheit basis")
    return is_power and (
        is_named or (it.says("pric* cost*") and it.says("unit* quantity base lot"))
    )


def _status(it: Evidence) -> bool:
    if not (it.is_lines or it.found.table in (ACTIVITIES, SOURCES) or "supplier" in it.fields):
        return False
    if it.says("note* comment* remark* description"):
        return False
    folded = {value.casefold() for value in it.values}
    if folded & (INACTIVE_WORDS - {"draft", "old"}):
        return not it.fields & _STATUS_FIELDS
    if it.is_lines and {re.sub(r"\W", "", value) for value in folded} & _NOT_CONSUMED:
        return True
    is_named = it.says(
        "activ aktiv* actif inactiv* obsol* delet* block* valid includ* exclud*"
    ) or (it.is_lines and it.says("optional alternat* substitut*"))
    is_mixed = len(folded) > 1 or "" in it.column.cells.values()
    return (is_named or "active" in it.words) and folded <= FLAGS.keys() and is_mixed


def _phantom(it: Evidence) -> bool:
    folded = {value.casefold() for value in it.values}
    is_flagged = it.says("phantom*") and any(FLAGS.get(value) for value in folded)
    return is_flagged or "phantom" in folded


def _level(it: Evidence) -> bool:
    if "parent" in it.fields or not it.fields & {"quantity", "total_quantity"}:
        return False
    is_named = it.says("level lvl lev lv stufe* niveau depth indent* tier")
    is_named = is_named and not it.says("stock service reorder inventory min max")
    is_dotted = any(re.fullmatch(r"\.\.+\d", value) for value in it.values)
    return is_dotted or (is_named and len(it.values) > 1)


def _outline(it: Evidence) -> bool:
    is_named = it.says("outline indent* hierarch* depth gliederung* ebene lvl summary")
    is_marked = len(it.numbers) > 1 or any(FLAGS.get(value.casefold()) for value in it.values)
    return is_named and is_marked and not it.fields & _OUTLINE_FIELDS


def _predecessors(it: Evidence) -> bool:
    is_named = it.says(
        "pred* preced* succ successor* depend* prereq* follows requires blocked blocks waits "
        "vorgänger* nachfolger* prédéc* antecedent*"
    ) and not it.says("count of")
    if it.has_links:
        return is_named and any(word.isdigit() for word in it.words)
    return is_named or _names_other_rows(it)


def _names_other_rows(it: Evidence) -> bool:
    """Its cells are ids of the table's other rows, and some row, as the first must, has none."""
    keys = [{row.text("id"), row.text("name")} - {""} for row in it.found.rows]
    known = set().union(*keys)
    firsts = (re.split(r"[,;:]|\b ?(?:FS|SS|FF|SF)|(?<=\d)[FS]", value)[0] for value in it.values)
    if "" not in it.column.cells.values() or not all(first.strip() in known for first in firsts):
        return False
    return not any(it.beside(row) in own for row, own in zip(it.found.rows, keys, strict=True))


def _link_type(it: Evidence) -> bool:
    typed = [value for value in it.values if _TYPED_LINK.search(value)]
    if it.found.table is LINKS:
        return bool(typed)
    is_link = it.says("type link* relation* pred* succ* depend* logic") or all(
        value in ("FS", "SS", "FF", "SF") for value in it.values
    )
    read = (row.text(field) for row in it.found.rows for field in it.fields & LINK_FIELDS)
    return bool(typed) and is_link and it.has_links and not any(map(_TYPED_LINK.search, read))


def _lag(it: Evidence) -> bool:
    is_named = it.says("lag* offset overlap gap abstand*")
    if it.found.table is LINKS:
        is_named = (
            is_named or it.says("lead delay wait*") or not it.says(f"{_NO_QUANTITY} duration")
        )
    return is_named and it.has_links and bool(it.numbers - {0})


def _named(*needed: str, unless: str = "") -> Callable[[Evidence], bool]:
    """For a column of numbers whose header has a word of each group."""
    return lambda it: all(map(it.says, needed)) and not it.says(unless) and bool(it.numbers - {0})


class Suspicion(NamedTuple):
    """A field, the tables in which its default could change a plan, and its signs."""

    field: str
    tables: tuple[TableSchema, ...]
    fits: Callable[[Evidence], bool]
    alternatives: tuple[str, ...] = ()
    """With one of these read, from any table of its kind, the field has no default to fall to."""


MAY_HAVE_TWO = {"predecessors", "quantity", "unit_cost", "lead_time"}
_LINES = (INPUTS, NEEDS, MATERIALS)
_ITEMS = (MATERIALS, SOURCES)
_SPREAD = "std varia* spread"
SUSPICIONS = (
    Suspicion("quantity", _LINES, _quantity),
    Suspicion("parent", (MATERIALS,), _parent),
    Suspicion("bill", (INPUTS,), _bill),
    Suspicion("unit_cost", (MATERIALS,), _unit_cost),
    Suspicion("lead_time", (MATERIALS,), _second_lead_time),
    Suspicion("earliest_start", (ACTIVITIES,), _earliest_start, ("start",)),
    Suspicion("amount", (ASSIGNMENTS,), _quantity),
    Suspicion("base_quantity", _LINES, _base_quantity),
    Suspicion("scrap", _LINES, _scrap),
    Suspicion("quantity_unit", _LINES, _quantity_unit),
    Suspicion("stock_unit", (MATERIALS,), _stock_unit),
    Suspicion("price_unit", _ITEMS, _price_unit),
    Suspicion("status", (*_LINES, SOURCES, ACTIVITIES), _status),
    Suspicion("procurement", (MATERIALS,), _phantom),
    Suspicion("bill_type", (INPUTS,), _phantom),
    Suspicion("level", (MATERIALS,), _level),
    Suspicion("outline_level", (ACTIVITIES,), _outline),
    Suspicion("predecessors", (ACTIVITIES,), _predecessors),
    Suspicion("link_type", (ACTIVITIES,), _link_type),
    Suspicion("type", (LINKS,), _link_type),
    Suspicion("lag", (ACTIVITIES, LINKS), _lag),
    Suspicion("price", (SOURCES,), _named("pric* cost preis*"), ("price", "extra_cost")),
    Suspicion("lead_time_std", _ITEMS, _named("lead lt", _SPREAD), ("lead_time_std",)),
    Suspicion(
        "min_order_quantity",
        _ITEMS,
        _named(
            "min mindest*", "order lot purchase batch quantity mindestbestellm*", unless="stock"
        ),
        ("min_order_quantity", "max_stock"),
    ),
    Suspicion(
        "external_demand/mean",
        (MATERIALS,),
        _named("spare* external independent", "demand usage", unless=_SPREAD),
        ("external_demand/mean",),
    ),
    Suspicion(
        "min_duration",
        (ACTIVITIES,),
        _named("crash* expedit* accelerat* shortest fastest", "duration time days weeks"),
        ("min_duration",),
    ),
    Suspicion(
        "crash_cost",
        (ACTIVITIES,),
        _named("crash* expedit* accelerat* overtime", "cost* price"),
        ("crash_cost", "total_crash_cost"),
    ),
    Suspicion(
        "pessimistic_duration",
        (ACTIVITIES,),
        _named("max longest worst pessimist*", "duration time days weeks"),
        ("pessimistic_duration",),
    ),
    Suspicion(
        "delay_penalty",
        (PROJECT_TYPES,),
        _named("penalt* damages late* delay vertragsstrafe"),
        ("delay_penalty",),
    ),
    Suspicion(
        "due",
        (PROJECT_TYPES,),
        _named("due promis* quoted handover delivery", unless="cost penalt*"),
        ("due", "deadline"),
    ),
)
