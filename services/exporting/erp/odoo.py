"""Reordering rules and bills' days to prepare, as Odoo's own import takes them."""

import hashlib
import re
from collections.abc import Iterator

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from services.exporting.erp.rules import (
    ReorderRule,
    as_object,
    as_text,
    calendar_days,
    commonest,
    read_me,
    reorder_rules,
)
from services.exporting.tables import CellValue, Table

_STEPS = (
    "In Inventory > Operations > Replenishment, import the sheet Reordering rules.",
    "In Manufacturing > Bills of Materials, import the sheet Bills, if there is one.",
    "In Inventory > Settings, set Replenishment Horizon to 0, or Odoo orders too early.",
    "Leave vendors' lead times as they are. Odoo orders that long before a need.",
    "The levels cover the demand in this plan, and no other use of the same products.",
)


def odoo_tables(plan: Plan, instance: Instance, location: str | None = None) -> list[Table]:
    """The sheets. A new rule is for `location`, by default where most of today's rules are."""
    rules = reorder_rules(plan, instance)
    tracked = [rule for rule in rules if _is_tracked(rule)]
    bills = [
        (bill, _days_to_prepare(rule, instance))
        for rule in rules
        if rule.material.inputs and (bill := _kept(rule, "bom_id"))
    ]
    notes = [(rule.material.id, note) for rule in rules for note in _notes(rule, instance)]
    return [
        _rule_table(tracked, location),
        *([Table("Bills", ("id", "days_to_prepare_mo"), bills)] if bills else []),
        read_me(plan, _STEPS, notes),
    ]


def _rule_table(rules: list[ReorderRule], location: str | None) -> Table:
    location = location or commonest(_kept(rule, "location") for rule in rules)
    columns: dict[str, list[CellValue]] = {"id": [_rule_id(rule) for rule in rules]}
    if all(_kept(rule, "product_id") for rule in rules):
        columns["product_id/id"] = [_kept(rule, "product_id") for rule in rules]
    else:
        columns["product_id"] = [_kept(rule, "product") or rule.material.id for rule in rules]
    # Without the column a rule keeps what it has, which a blank cell would clear.
    if location:
        columns["location_id"] = [_kept(rule, "location") or location for rule in rules]
    columns["product_min_qty"] = [rule.minimum for rule in rules]
    columns["product_max_qty"] = [rule.maximum for rule in rules]
    columns["trigger"] = ["auto"] * len(rules)
    if any(map(_vendor, rules)):
        columns["supplier_id/id"] = [_vendor(rule) for rule in rules]
    return Table("Reordering rules", list(columns), zip(*columns.values(), strict=True))


def _rule_id(rule: ReorderRule) -> str:
    """Today's rule, or else a name that is the same every night, so that Odoo updates it."""
    key = rule.material.id
    plain = re.sub(r"\W+", "_", key, flags=re.ASCII)[:40]
    mark = "" if plain == key else "_" + hashlib.sha256(key.encode()).hexdigest()[:8]
    return _kept(rule, "rule_id") or f"pdsc_{plain}{mark}"


def _vendor(rule: ReorderRule) -> str | None:
    """The external id of the chosen pricelist line; None where there was no choice."""
    vendors = as_object(rule.kept_from("odoo").get("vendors"))
    return as_text(vendors.get(rule.source.id)) if rule.source else None


def _days_to_prepare(rule: ReorderRule, instance: Instance) -> int:
    """How long before its start a manufacturing order must exist, for its components to come."""
    return calendar_days(rule.planned.replenishment_time - rule.lead_time, instance)


def _notes(rule: ReorderRule, instance: Instance) -> Iterator[str]:
    material, planned = rule.material, rule.planned
    if not _is_tracked(rule):
        yield "Left out: Odoo keeps no stock of it. Tick Track Inventory, and export again."
        return
    if rule.source and len(material.sources) > 1 and not _vendor(rule):
        yield f"Set the rule's vendor to {rule.source.name or rule.source.id} by hand."
    days = _days_to_prepare(rule, instance)
    if material.inputs and days and not _kept(rule, "bom_id"):
        yield f"Set Days to prepare Manufacturing Order to {days} on its bill, by hand."
    seen = planned.replenishment_time if material.inputs else rule.lead_time
    if planned.service_time > seen:
        days = calendar_days(planned.service_time - seen, instance)
        yield f"Odoo orders it {days} days later than planned. Order it by the buying list."
    if material.review_period and material.review_period > 1:
        days = calendar_days(material.review_period, instance)
        yield f"Odoo asks for it at any time. Confirm its orders every {days} days."


def _is_tracked(rule: ReorderRule) -> bool:
    return rule.kept_from("odoo").get("storable") is not False


def _kept(rule: ReorderRule, field: str) -> str | None:
    return as_text(rule.kept_from("odoo").get(field))
