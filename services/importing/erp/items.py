"""What an item's own rows say beyond the instance's fields: how it is supplied, and held today."""

import re
from typing import Any

from services.importing.erp.bills import table_rows_of
from services.importing.profiles import Profile
from services.importing.records import Record
from services.importing.tables.fields import FieldWriter
from services.importing.tables.rows import shown
from services.importing.tables.scalars import FLAGS
from services.importing.tables.sheet import Raw

_MADE_NOT_BOUGHT = (
    "these have both a bill and suppliers, and are taken to be made. For one that is bought, "
    "write Buy under Make or buy in a Materials table"
)


def assume(material: Record, code: str, detail: str) -> None:
    """Note a figure that the files lack. It is told only if the plan needs the material."""
    material.aside.items_of("assumptions").append((code, detail))


def settle_supply(material: Record, bill: Record | None, writer: FieldWriter) -> None:
    """Whether it is made, bought, or only a name for its components."""
    bill = Record(material.origin) if bill is None else bill
    way, kind = (
        _words(text) for text in (material.aside.get("procurement"), bill.get("bill_type"))
    )
    if material.aside.get("phantom") or "phantom" in way or kind & {"kit", "phantom"}:
        if material.get("lead_time"):
            detail = "not used: a kit or a phantom takes no time of its own."
            writer.findings.warn("value_replaced", detail, material.origin_of("lead_time"))
        material.pop("sources", None)
        material.update(lead_time=0, stockable=False)
        if material.get("holding_cost") is None:
            material.setdefault("unit_cost", 0)
        return
    if "service" in way and material.aside.get("is_export"):
        material.setdefault("stockable", False)
    is_own_work = "making_time" in bill or bill.get("is_export")
    if table_rows_of(material, "sources") and is_own_work:
        if kind & {"subcontracting", "subcontract"}:
            return
        is_made, is_bought = way & {"make", "manufacture"}, way & {"buy", "purchase", "bought"}
        if is_bought and not is_made:
            del material["inputs"]
            return
        del material["sources"]
        if is_bought or not is_made:
            assume(material, "made_not_bought", _MADE_NOT_BOUGHT)
    if "making_time" in bill and material.get("lead_time") is None:
        material.put("lead_time", bill["making_time"], bill.origin_of("making_time"))


def settle_stock_level(material: Record, writer: FieldWriter) -> None:
    """Today's order-up-to level: the maximum, or else the reorder point plus a lot."""
    rules: dict[str, Record] = material.aside.get("rules", {})
    levels = [
        max(rule.get("max_stock", 0), rule.get("reorder_point", 0))
        if rule.get("max_stock")
        else rule.get("reorder_point", 0) + rule.get("reorder_quantity", 0)
        for rule in rules.values()
        if "reorder_point" in rule or "max_stock" in rule
    ]
    if levels and material.get("current_base_stock") is None:
        origins = [rule.origin for rule in rules.values()]
        material.put("current_base_stock", sum(levels), origins[0])
        if len(levels) > 1:
            detail = "the reorder levels of several locations are added up."
            writer.findings.warn("levels_added", detail, *origins)


def keep_for_writing_back(material: Record, profile: Profile, kept: dict[str, Raw]) -> None:
    """Put a row's kept cells in the metadata. The first row with a value gives it."""
    metadata = _metadata(material, profile)
    children: dict[str, dict[str, object]] = {}
    for key, raw in kept.items():
        table, _, field = key.rpartition("/")
        if table:
            children.setdefault(table, {})[field] = shown(raw)
        elif key == "storable":
            metadata.setdefault(key, FLAGS.get(shown(raw).casefold(), False))
        # A number is the database's own id, which an import does not take.
        elif key != "vendors" and raw != "" and not (key.endswith("_id") and shown(raw).isdigit()):
            metadata.setdefault(key, shown(raw))
    for table, child in children.items():
        if any(child.values()) and child not in metadata.setdefault(table, []):
            metadata[table].append(child)
    if "product_id" in kept or "storable" in kept:
        name, is_coded = (
            material.get("name"),
            not material["id"].startswith(f"{material.get('name')}"),
        )
        metadata.setdefault("product", f"[{material['id']}] {name}" if name and is_coded else name)


def keep_choices(material: Record, bill: Record | None) -> None:
    """Note which bill was used, and the row of each source."""
    if bill and bill.get("kept") and material.get("inputs"):
        keep_for_writing_back(material, *bill["kept"])
    for source in table_rows_of(material, "sources"):
        profile, kept = source.aside.get("kept", (None, {}))
        if profile and (row := shown(kept.get("vendors", ""))) and not row.isdigit():
            _metadata(material, profile).setdefault("vendors", {})[source["id"]] = row


def _metadata(material: Record, profile: Profile) -> dict[str, Any]:
    if not isinstance(material.get("metadata"), dict):
        material["metadata"] = {}
    if not isinstance(material["metadata"].get(profile.metadata), dict):
        material["metadata"][profile.metadata] = {}
    own: dict[str, Any] = material["metadata"][profile.metadata]
    return own


def _words(text: str | None) -> set[str]:
    return set(re.findall(r"\w+", (text or "").casefold()))
