"""Items' reorder levels and default suppliers, as ERPNext's Data Import takes them."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from api_schemas.graphs import topological_order
from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from services.exporting.erp.rules import (
    Note,
    ReorderRule,
    as_text,
    commonest,
    read_me,
    reorder_rules,
    whole,
)
from services.exporting.tables import CellValue, Table

ChildRow = dict[str, CellValue]

_STEPS = (
    "In Data Import, choose Item and Update Existing Records, and attach this file.",
    "An item's reorder levels, and its defaults if they are listed, are replaced as a whole.",
    "In Stock Settings, tick Raise Material Request When Stock Reaches Re-order Level.",
    "ERPNext orders once demand is submitted, however far off it is: sooner than planned.",
    "The levels cover the demand in this plan, and no other use of the same items.",
)
_LEVEL_FIELDS = (
    *("warehouse_group", "warehouse", "warehouse_reorder_level", "warehouse_reorder_qty"),
    "material_request_type",
)


def erpnext_tables(plan: Plan, instance: Instance, warehouse: str | None = None) -> list[Table]:
    """The sheets. The levels are for `warehouse`, by default the one that each item has today."""
    rules = reorder_rules(plan, instance)
    usual = commonest(map(_own_warehouse, rules))
    takes = _smallest_takes(plan, instance)
    items, notes = [], list[Note]()
    for rule in rules:
        key = rule.material.id
        if not (where := warehouse or _own_warehouse(rule) or usual):
            notes.append((key, "Left out: no warehouse is known. Name one with `warehouse`."))
            continue
        code = as_text(rule.kept_from("erpnext").get("item_code")) or key
        items.append((code, _levels(rule, where, takes.get(key, 1)), _defaults(rule)))
        notes += ((key, note) for note in _notes(rule))
    return [_item_table(items), read_me(plan, _STEPS, notes)]


def _item_table(items: list[tuple[str, list[ChildRow], list[ChildRow]]]) -> Table:
    """A further row of a child table stands under a blank item."""
    default_fields = list(dict.fromkeys(f for *_, rows in items for row in rows for f in row))
    columns = (
        "name",
        *(f"reorder_levels.{field}" for field in _LEVEL_FIELDS),
        *(f"item_defaults.{field}" for field in default_fields),
    )
    rows = (
        (
            None if line else code,
            *map(level.get, _LEVEL_FIELDS),
            *map(default.get, default_fields),
        )
        for code, levels, defaults in items
        for line, (level, default) in enumerate(zip_longest(levels, defaults, fillvalue=ChildRow()))
    )
    return Table("Item", columns, rows)


def _levels(rule: ReorderRule, warehouse: str, take: float) -> list[ChildRow]:
    """The item's rows, with the plan's level in the warehouse's.

    ERPNext fires at the level, not below it, and orders the shortfall or else the quantity. With
    one project's take as the quantity, a project's request brings the stock back to the plan's.
    """
    rows = _kept_rows(rule, "reorder_levels")
    own = next((row for row in rows if row.get("warehouse") == warehouse), None)
    if own is None:
        own = {"warehouse_group": warehouse, "warehouse": warehouse}
        rows.append(own)
    level = max(rule.minimum - 1, 0)
    own["warehouse_reorder_level"] = level
    own["warehouse_reorder_qty"] = rule.maximum and max(rule.maximum - level, whole(take))
    own.setdefault("material_request_type", "Manufacture" if rule.material.inputs else "Purchase")
    return rows


def _defaults(rule: ReorderRule) -> list[ChildRow]:
    """None unless the supplier changes, so that the item's accounts are seldom touched."""
    rows = _kept_rows(rule, "item_defaults")
    if not rows or not rule.source or rows[0].get("default_supplier") == _supplier(rule):
        return []
    return [rows[0] | {"default_supplier": _supplier(rule)}, *rows[1:]]


def _notes(rule: ReorderRule) -> Iterator[str]:
    if not rule.maximum:
        yield "No stock is planned, so its reordering is off. Order it by the buying list."
    if len(rule.material.sources) > 1 and not _kept_rows(rule, "item_defaults"):
        yield f"Set its default supplier to {_supplier(rule)} by hand."


def _supplier(rule: ReorderRule) -> str | None:
    return (rule.source.name or rule.source.id) if rule.source else None


def _own_warehouse(rule: ReorderRule) -> str | None:
    names = [row.get("warehouse") for row in _kept_rows(rule, "reorder_levels")]
    defaults = [row.get("default_warehouse") for row in _kept_rows(rule, "item_defaults")]
    preferred = [name for name in defaults if name in names]
    return next(filter(None, map(as_text, [*preferred, *names, *defaults])), None)


def _kept_rows(rule: ReorderRule, table: str) -> list[ChildRow]:
    """Without their ids: the import makes the rows anew, so yesterday's would be gone."""
    rows: Any = rule.kept_from("erpnext").get(table)
    return [
        {f: v for f, v in row.items() if f != "id" and v != "" and isinstance(v, str | int | float)}
        for row in (rows if isinstance(rows, list) else ())
        if isinstance(row, dict)
    ]


def _smallest_takes(plan: Plan, instance: Instance) -> dict[str, float]:
    """Of each material: the least that one project takes, itself and through what is made of it."""
    place = {material.id: at for at, material in enumerate(instance.materials)}
    inputs = [[place[line.material] for line in each.inputs] for each in instance.materials]
    parents_first = [instance.materials[at] for at in topological_order(inputs) if inputs[at]]
    smallest: dict[str, float] = {}
    for schedule in plan.schedules:
        taken: dict[str, float] = {}
        for order in schedule.orders:
            taken[order.material] = taken.get(order.material, 0) + order.quantity
        for parent in parents_first:
            for line in parent.inputs if parent.id in taken else ():
                amount = taken[parent.id] * line.quantity
                taken[line.material] = taken.get(line.material, 0) + amount
        smallest |= {key: min(n, smallest.get(key, n)) for key, n in taken.items() if n}
    return smallest
