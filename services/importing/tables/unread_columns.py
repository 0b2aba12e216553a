"""Refuses a column that was not read, but could be a field that now falls to its default."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

from services.importing.erp.statuses import INACTIVE_WORDS
from services.importing.findings import CellError, ImportFindings
from services.importing.origins import quote
from services.importing.tables.columns import NUMERIC, TableSchema
from services.importing.tables.detail_tables import ASSIGNMENTS, LINKS
from services.importing.tables.directory import split_code
from services.importing.tables.headers import match_header, nearest_header, words_of
from services.importing.tables.measures import is_measure, is_piece
from services.importing.tables.numbers import parse_number
from services.importing.tables.project_tables import ACTIVITIES, NEEDS, PROJECT_TYPES
from services.importing.tables.rows import FoundTable, Row, Unread, shown
from services.importing.tables.scalars import FLAGS
from services.importing.tables.supply_tables import INPUTS, MATERIALS, SOURCES
from services.importing.tables.text import NOTHING

_MOST_VALUES = 2000
_LINK_FIELDS = {"predecessors", "successors", "predecessor_details", "successor_details"}
_OUTLINE_FIELDS = {"outline_level", "outline_number", "parent_task", "summary"}
_OF_A_LINE = {"quantity", "quantity_unit", "stock_unit", "procurement", "active", "status"}
_STATUS_FIELDS = {"active", "inactive", "status"}
_NOT_CONSUMED = {"byproduct", "coproduct", "alternative", "alternate", "substitute", "optional"}
_TYPED_LINK = re.compile(r"(?<![A-Za-z])(?:SS|FF|SF|FS ?[-+]? ?[1-9])|(?i:start.to.|to.finish)")
# Numbers under these headers are not how many of something it takes.
_NO_QUANTITY = (
    "cost price rate value total weight mass position pos line seq sequence number id code level "
    "operation op revision rev version date lead time lt plant step item row page drawing length "
    "width height thickness size stock hand year priority find index order ref reference work"
)


class _Evidence:
    """An unread column's header and cells, and the table that it stands in."""

    def __init__(self, column: Unread, found: FoundTable, tables: list[FoundTable]) -> None:
        self.column, self.found, self.tables = column, found, tables
        self.fields = found.fields
        self.words = set(words_of(column.origin.header or ""))
        values = dict.fromkeys(shown(cell) for cell in column.cells.values() if cell != "")
        self.values = [v for v in list(values)[:_MOST_VALUES] if v.casefold() not in NOTHING]

    def says(self, words: str) -> bool:
        """Whether the header has one of the words; one that ends in * may go on."""
        stems = tuple(word[:-1] for word in words.split() if word.endswith("*"))
        return any(word in words.split() or word.startswith(stems) for word in self.words)

    @cached_property
    def numbers(self) -> set[float]:
        """Its numbers, if most of its cells are numbers."""
        numbers = []
        for value in self.values:
            try:
                numbers.append(float(max(parse_number(value).readings.values())))
            except CellError:
                continue
        return set(numbers) if 2 * len(numbers) > len(self.values) else set()

    def beside(self, row: Row) -> str:
        """Its cell in one of the table's rows."""
        return shown(self.column.cells.get(row.origin.row or 0, ""))

    def could_head(self, field: str) -> bool:
        """Whether its header is one of the field's, and lost to a better one."""
        headings = match_header(self.found.table, self.column.origin.header or "")
        return any(heading.column.field == field for heading in headings)

    def is_given(self, *fields: str) -> bool:
        """Whether any table of this kind gives one of the fields."""
        return any(t.table is self.found.table and t.fields & {*fields} for t in self.tables)

    @property
    def is_lines(self) -> bool:
        """Whether its rows say how much of something is taken."""
        is_bill = self.found.table is MATERIALS and self.fields & {"parent", "activity", "level"}
        return bool(is_bill) or self.found.table in (INPUTS, NEEDS)

    @property
    def has_links(self) -> bool:
        return self.is_given(*_LINK_FIELDS) or any(t.table is LINKS and t.rows for t in self.tables)


def _quantity(it: _Evidence) -> bool:
    if it.fields & {"quantity", "total_quantity", "stock_quantity", "amount"}:
        is_second = it.is_lines and it.could_head("quantity") and it.says("quantity")
        return is_second and _differs(it, "quantity")
    if not (it.is_lines or it.found.table is ASSIGNMENTS) or not it.numbers - {1}:
        return False
    is_named = it.says("quantity amount usage required needed count off menge anzahl")
    return is_named or not it.says(_NO_QUANTITY)


def _differs(it: _Evidence, field: str) -> bool:
    """Whether a column that a header alone chose for the field says something else."""
    cell = it.found.rows[0].cells.get(field)
    is_guess = cell is not None and cell.heading.basis == "header"
    return is_guess and any(it.beside(row) not in ("", row.text(field)) for row in it.found.rows)


def _unit_cost(it: _Evidence) -> bool:
    """Beside a cost, a plain price may be what the item sells for."""
    cell = it.found.rows[0].cells.get("unit_cost")
    is_price = cell is not None and words_of(cell.origin.header or "") == ["unit", "price"]
    return is_price and it.says("cost") and it.could_head("unit_cost") and _differs(it, "unit_cost")


def _parent(it: _Evidence) -> bool:
    """It names other items, in a table that has quantities and nothing that they are of."""
    if it.is_lines or "quantity" not in it.fields or (it.numbers and it.says(_NO_QUANTITY)):
        return False
    lists = (table for table in it.tables if table.table is MATERIALS)
    items = {row.text(key) for table in lists for row in table.rows for key in ("id", "name")}
    names_items = all(split_code(value)[0] in items for value in it.values)
    return names_items and not any(it.beside(row) == row.text("id") != "" for row in it.found.rows)


def _bill(it: _Evidence) -> bool:
    """A parent has the same component under two values of it."""
    if not it.says("version rev revision alt alternat* variant bom recipe plant site werk"):
        return False
    lines = {(row.text("parent"), row.text("component"), it.beside(row)) for row in it.found.rows}
    lines = {line for line in lines if all(line)}
    by_line = 1 if it.says("version alternat* recipe") else 2
    return len({line[:by_line] for line in lines}) < len({(*e[:by_line], e[2]) for e in lines})


def _second_lead_time(it: _Evidence) -> bool:
    is_other = it.says("2 3 second alt alternat* backup express expedit*")
    return is_other and it.says("lead lt") and bool(it.numbers)


def _earliest_start(it: _Evidence) -> bool:
    return it.says("start* begin* anfang") and not it.has_links and len(it.values) > 1


def _base_quantity(it: _Evidence) -> bool:
    is_named = it.says("per base basis* batch output produce* makes yields losgr* charge*") or (
        it.says("bom header parent product assembly lot") and it.says("quantity size")
    )
    is_money = it.says("price cost amount rate number id")
    is_bill = it.is_lines and it.found.table is not NEEDS
    return is_bill and is_named and not is_money and bool(it.numbers - {0, 1})


def _scrap(it: _Evidence) -> bool:
    is_named = it.says("scrap* wast* loss* shrink* attrition overage ausschuss* verschnitt*")
    is_used = it.is_lines or any(table.table in (INPUTS, NEEDS) for table in it.tables)
    return is_used and is_named and not it.says("cost value") and bool(it.numbers - {0})


def _quantity_unit(it: _Evidence) -> bool:
    is_unit = all(map(is_measure, it.values)) and not all(map(is_piece, it.values))
    is_other = it.says("weight volume dimension sales size class type category")
    return it.is_lines and is_unit and not is_other and "stock_unit" not in it.fields


def _stock_unit(it: _Evidence) -> bool:
    lines = (row.text("quantity_unit") for table in it.tables for row in table.rows)
    is_unit = all(map(is_measure, it.values)) and not it.says("weight volume dimension sales size")
    return is_unit and any(unit and not is_piece(unit) for unit in lines)


def _price_unit(it: _Evidence) -> bool:
    if not it.fields & {"unit_cost", "price", "supplier_price"}:
        return False
    is_power = it.numbers <= {0, 1, 10, 100, 1000, 10_000} and bool(it.numbers - {0, 1})
    is_named = it.says("per pe peinh* preiseinheit basis")
    return is_power and (
        is_named or (it.says("pric* cost*") and it.says("unit* quantity base lot"))
    )


def _status(it: _Evidence) -> bool:
    if not (it.is_lines or it.found.table in (ACTIVITIES, SOURCES) or "supplier" in it.fields):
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


def _phantom(it: _Evidence) -> bool:
    folded = {value.casefold() for value in it.values}
    is_flagged = it.says("phantom*") and any(FLAGS.get(value) for value in folded)
    return is_flagged or "phantom" in folded


def _level(it: _Evidence) -> bool:
    if "parent" in it.fields or not it.fields & {"quantity", "total_quantity"}:
        return False
    is_named = it.says("level lvl lev lv stufe* niveau depth indent* tier")
    is_named = is_named and not it.says("stock service reorder inventory min max")
    is_dotted = any(re.fullmatch(r"\.\.+\d", value) for value in it.values)
    return is_dotted or (is_named and len(it.values) > 1)


def _outline(it: _Evidence) -> bool:
    is_named = it.says("outline indent* hierarch* depth gliederung* ebene lvl summary")
    is_marked = len(it.numbers) > 1 or any(FLAGS.get(value.casefold()) for value in it.values)
    return is_named and is_marked and not it.fields & _OUTLINE_FIELDS


def _predecessors(it: _Evidence) -> bool:
    is_named = it.says(
        "pred* preced* succ successor* depend* prereq* follows requires blocked blocks waits "
        "vorgänger* nachfolger* prédéc* antecedent*"
    ) and not it.says("count of")
    if it.has_links:
        return is_named and any(word.isdigit() for word in it.words)
    return is_named or _names_other_rows(it)


def _names_other_rows(it: _Evidence) -> bool:
    """Its cells are ids of the table's other rows, and some row, as the first must, has none."""
    keys = [{row.text("id"), row.text("name")} - {""} for row in it.found.rows]
    known = set().union(*keys)
    firsts = (re.split(r"[,;:]|\b ?(?:FS|SS|FF|SF)|(?<=\d)[FS]", value)[0] for value in it.values)
    if "" not in it.column.cells.values() or not all(first.strip() in known for first in firsts):
        return False
    return not any(it.beside(row) in own for row, own in zip(it.found.rows, keys, strict=True))


def _link_type(it: _Evidence) -> bool:
    typed = [value for value in it.values if _TYPED_LINK.search(value)]
    if it.found.table is LINKS:
        return bool(typed)
    is_link = it.says("type link* relation* pred* succ* depend* logic") or all(
        value in ("FS", "SS", "FF", "SF") for value in it.values
    )
    read = (row.text(field) for row in it.found.rows for field in it.fields & _LINK_FIELDS)
    return bool(typed) and is_link and it.has_links and not any(map(_TYPED_LINK.search, read))


def _lag(it: _Evidence) -> bool:
    is_named = it.says("lag* offset overlap gap abstand*")
    if it.found.table is LINKS:
        is_named = (
            is_named or it.says("lead delay wait*") or not it.says(f"{_NO_QUANTITY} duration")
        )
    return is_named and it.has_links and bool(it.numbers - {0})


def _named(*needed: str, unless: str = "") -> Callable[[_Evidence], bool]:
    """For a column of numbers whose header has a word of each group."""
    return lambda it: all(map(it.says, needed)) and not it.says(unless) and bool(it.numbers - {0})


class _Suspicion(NamedTuple):
    field: str
    tables: tuple[TableSchema, ...]
    fits: Callable[[_Evidence], bool]
    alternatives: tuple[str, ...] = ()
    """With one of these read, from any table of its kind, the field has no default to fall to."""


_MAY_HAVE_TWO = {"predecessors", "quantity", "unit_cost", "lead_time"}
_LINES = (INPUTS, NEEDS, MATERIALS)
_ITEMS = (MATERIALS, SOURCES)
_SPREAD = "std varia* spread"
_SUSPICIONS = (
    _Suspicion("quantity", _LINES, _quantity),
    _Suspicion("parent", (MATERIALS,), _parent),
    _Suspicion("bill", (INPUTS,), _bill),
    _Suspicion("unit_cost", (MATERIALS,), _unit_cost),
    _Suspicion("lead_time", (MATERIALS,), _second_lead_time),
    _Suspicion("earliest_start", (ACTIVITIES,), _earliest_start, ("start",)),
    _Suspicion("amount", (ASSIGNMENTS,), _quantity),
    _Suspicion("base_quantity", _LINES, _base_quantity),
    _Suspicion("scrap", _LINES, _scrap),
    _Suspicion("quantity_unit", _LINES, _quantity_unit),
    _Suspicion("stock_unit", (MATERIALS,), _stock_unit),
    _Suspicion("price_unit", _ITEMS, _price_unit),
    _Suspicion("status", (*_LINES, SOURCES, ACTIVITIES), _status),
    _Suspicion("procurement", (MATERIALS,), _phantom),
    _Suspicion("bill_type", (INPUTS,), _phantom),
    _Suspicion("level", (MATERIALS,), _level),
    _Suspicion("outline_level", (ACTIVITIES,), _outline),
    _Suspicion("predecessors", (ACTIVITIES,), _predecessors),
    _Suspicion("link_type", (ACTIVITIES,), _link_type),
    _Suspicion("type", (LINKS,), _link_type),
    _Suspicion("lag", (ACTIVITIES, LINKS), _lag),
    _Suspicion("price", (SOURCES,), _named("pric* cost preis*"), ("price", "extra_cost")),
    _Suspicion("lead_time_std", _ITEMS, _named("lead lt", _SPREAD), ("lead_time_std",)),
    _Suspicion(
        "min_order_quantity",
        _ITEMS,
        _named(
            "min mindest*", "order lot purchase batch quantity mindestbestellm*", unless="stock"
        ),
        ("min_order_quantity", "max_stock"),
    ),
    _Suspicion(
        "external_demand/mean",
        (MATERIALS,),
        _named("spare* external independent", "demand usage", unless=_SPREAD),
        ("external_demand/mean",),
    ),
    _Suspicion(
        "min_duration",
        (ACTIVITIES,),
        _named("crash* expedit* accelerat* shortest fastest", "duration time days weeks"),
        ("min_duration",),
    ),
    _Suspicion(
        "crash_cost",
        (ACTIVITIES,),
        _named("crash* expedit* accelerat* overtime", "cost* price"),
        ("crash_cost", "total_crash_cost"),
    ),
    _Suspicion(
        "pessimistic_duration",
        (ACTIVITIES,),
        _named("max longest worst pessimist*", "duration time days weeks"),
        ("pessimistic_duration",),
    ),
    _Suspicion(
        "delay_penalty",
        (PROJECT_TYPES,),
        _named("penalt* damages late* delay vertragsstrafe"),
        ("delay_penalty",),
    ),
    _Suspicion(
        "due",
        (PROJECT_TYPES,),
        _named("due promis* quoted handover delivery", unless="cost penalt*"),
        ("due", "deadline"),
    ),
)


def question_unread_columns(tables: list[FoundTable], findings: ImportFindings) -> None:
    """One fault for each such column, which names the fields that it could be."""
    for found in tables:
        faults = len(findings.faults)
        for column in found.unread if found.rows else ():
            evidence = _Evidence(column, found, tables)
            if evidence.values and (fields := list(dict.fromkeys(_candidates(evidence)))):
                labels = " or ".join(found.table.column(field).header for field in fields)
                findings.ask(
                    column.origin,
                    fields,
                    f"this column was not read, but with cells such as {quote(evidence.values[0])} "
                    f"it could be {labels}, which would change the plan. If it is, give it that "
                    "header; if not, delete it. A mapping can say either without changing the file",
                )
        is_bare = found.table is MATERIALS and found.fields - {"id", "name"} <= _OF_A_LINE
        if is_bare and "quantity" in found.fields and len(findings.faults) == faults:
            findings.ask(
                found.rows[0].cells["quantity"].origin._replace(row=found.header_row),
                ["quantity"],
                "it is not clear what takes these quantities. A bill has the columns Parent and "
                "Component, and needs have Activity and Material; rename them, or send a mapping",
            )


def _candidates(it: _Evidence) -> Iterator[str]:
    table = it.found.table
    fields = {column.field for column in table.columns}
    for field, tables, fits, alternatives in _SUSPICIONS:
        is_open = field not in it.fields or field in _MAY_HAVE_TWO
        if (
            table in tables
            and field in fields
            and is_open
            and not it.is_given(*alternatives)
            and fits(it)
        ):
            yield field
    if (header := nearest_header(table, it.column.origin.header or "")) and it.numbers:
        column = next(column for column in table.columns if column.header == header)
        words = set(words_of(header))
        # "Order code" is near "Order cost" too, but a slip of the finger spells no word.
        is_slip = len(words) == len(it.words) and not it.says("max min count code date list")
        if is_slip and column.kind in NUMERIC and not it.is_given(column.field):
            yield column.field
