"""Settles the materials once every table is in, and keeps those that the plan can use."""

from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter
from typing import Any

from services.importing.erp.bills import LineQuantities, choose_bill, table_rows_of
from services.importing.erp.items import assume, keep_choices, settle_stock_level, settle_supply
from services.importing.erp.suppliers import drop_trivial_minimum, settle_sources, settle_unit_cost
from services.importing.findings import ImportFindings
from services.importing.origins import enumerate_some, quote
from services.importing.records import Record
from services.importing.tables.fields import FieldWriter
from services.importing.tables.headers import LAST_RESORT, words_of
from services.importing.tables.rows import FoundTable
from services.importing.tables.supply_tables import INPUTS

_NO_LEAD_TIME = (
    "these have no lead time in the export, so 0 is taken, as that system does, and the plan "
    "holds none of them. Give their Lead time in a Materials table"
)
_NO_COST = "these have no cost in the export, so their components' is taken, or else 0"


def settle_supply_tables(document: Record, tables: list[FoundTable], writer: FieldWriter) -> None:
    """Apply all that the tables say aside. A material's faults are held until it is needed."""
    findings, materials = writer.findings, _by_id(document)
    quantities, currency = LineQuantities(materials, findings), _usual_currency(materials)
    exports = [found for found in tables if found.profile and found.profile.plans_without_lead_time]
    has_lead_times = any("lead_time" in found.fields for found in exports)
    for material in materials.values():
        with findings.holding(faults_held_for(material)):
            for line in table_rows_of(material, "inputs"):
                with findings.holding(line.held_faults):
                    quantities.settle(line, material)
            bill = choose_bill(material, findings)
            for line in table_rows_of(material, "inputs"):
                for origin, detail in line.held_faults:
                    findings.refuse(origin, detail)
            if writer.is_export(material.origin_of("min_order_quantity")):
                drop_trivial_minimum(material)
            settle_unit_cost(material, writer)
            settle_supply(material, bill, writer)
            settle_sources(material, currency, writer)
            settle_stock_level(material, writer)
            keep_choices(material, bill)
        is_timed = material.get("lead_time") is not None or material.get("sources")
        if has_lead_times and material.aside.get("is_export") and not is_timed:
            material["lead_time"] = 0
            assume(material, "lead_time_missing", _NO_LEAD_TIME)
    for activity in document.get("activities", []):
        for need in table_rows_of(activity, "materials"):
            quantities.settle(need, None)
    _assume_costs(materials)
    for found in tables:
        if found.table is INPUTS and found.rows:
            _check_direction(found, materials, findings)


def faults_held_for(material: Record) -> list[Any] | None:
    """Where a material's faults wait; None for one of a schedule or a JSON file, which stays."""
    return material.held_faults if material.origin.row else None


def keep_needed(document: Record, findings: ImportFindings) -> None:
    """Leave out what nothing needs, if it is incomplete or one of a whole company's items."""
    materials = _by_id(document)
    demanded = [str(_material_of(need)) for need in _needs(document)]
    demanded += (key for key, material in materials.items() if _is_demanded(material))
    is_asked = bool(demanded)
    needed = _reach([*demanded, *(k for k, m in materials.items() if not m.origin.row)], materials)
    usable = _complete(materials)
    spare = [
        key
        for key, material in materials.items()
        if not material.aside.get("inactive")
        and (
            key in usable and not is_asked
            if material.aside.get("is_export")
            else key in usable or not is_asked
        )
    ]
    kept = needed | _reach(spare, materials) or set(materials)
    dropped = [material for key, material in materials.items() if key not in kept]
    if dropped:
        document["materials"] = [m for m in document["materials"] if str(m.get("id")) in kept]
        rows = (row for material in dropped for row in material.aside.get("rows", ()))
        findings.leave_out("item_unneeded", "left out, since nothing needs these items.", *rows)
    _tell([material for key, material in materials.items() if key in kept], findings)


def _tell(materials: list[Record], findings: ImportFindings) -> None:
    assumed = defaultdict(list)
    for material in materials:
        for origin, detail in material.held_faults:
            findings.refuse(origin, detail)
        for assumption in material.aside.get("assumptions", ()):
            assumed[assumption].append(material)
        if material.aside.get("inactive"):
            detail = "marked as not in use, but the plan needs it, so it stays."
            findings.warn("inactive_needed", detail, material.origin)
        detail = "left out, since another bill of the same item is used."
        findings.leave_out("bill_unused", detail, *material.aside.get("unused_lines", ()))
    for (code, detail), some in assumed.items():
        names = enumerate_some([quote(material["id"]) for material in some])
        findings.warn(code, f"{detail}: {names}.", *(material.origin for material in some))


def _by_id(document: Record) -> dict[str, Record]:
    return {str(material.get("id")): material for material in document.get("materials", [])}


def _material_of(entry: Any) -> Any:
    return entry.get("material") if isinstance(entry, dict) else entry


def _needs(document: Record) -> list[Any]:
    return [need for each in document.get("activities", []) for need in each.get("materials") or ()]


def _inputs(material: Record) -> list[str]:
    return [str(_material_of(line)) for line in material.get("inputs") or ()]


def _is_demanded(material: Record) -> bool:
    demand = material.get("external_demand")
    is_given = any(demand.values()) if isinstance(demand, dict) else demand is not None
    is_unread = any("demand" in words_of(origin.header or "") for origin, _ in material.held_faults)
    return is_given or is_unread or bool(material.get("demand_std"))


def _reach(roots: list[str], materials: dict[str, Record]) -> set[str]:
    """These, and all that goes into them."""
    reached, pending = set(), list(roots)
    while pending:
        if (key := pending.pop()) in materials and key not in reached:
            reached.add(key)
            pending += _inputs(materials[key])
    return reached


def _inputs_first(materials: dict[str, Record]) -> list[str]:
    try:
        order = TopologicalSorter({key: _inputs(m) for key, m in materials.items()}).static_order()
        return [key for key in order if key in materials]
    except CycleError:
        return list(materials)  # the instance's own check spells the cycle out


def _complete(materials: dict[str, Record]) -> set[str]:
    complete: set[str] = set()
    for key in _inputs_first(materials):
        material = materials[key]
        is_timed = material.get("lead_time") is not None or material.get("sources")
        is_costed = _value(material) is not None
        if is_timed and is_costed and not material.held_faults and complete >= {*_inputs(material)}:
            complete.add(key)
    return complete


def _value(material: Record) -> Any:
    return material.get("unit_cost", material.get("holding_cost"))


def _usual_currency(materials: dict[str, Record]) -> str:
    offers = (offer for each in materials.values() for offer in table_rows_of(each, "sources"))
    counts = Counter(
        offer.aside["currency"].upper() for offer in offers if "currency" in offer.aside
    )
    return str(counts.most_common(1)[0][0]) if counts else ""


def _assume_costs(materials: dict[str, Record]) -> None:
    """Systems write a cost of 0 for an item that was never valued."""
    for material in map(materials.__getitem__, _inputs_first(materials)):
        lines = table_rows_of(material, "inputs")
        is_listed = lines or "unit_cost" in material.origins
        if material.aside.get("is_export") and is_listed and _value(material) is None:
            parts = ((materials.get(line["material"]), line.get("quantity", 1)) for line in lines)
            costs = ((part.get("unit_cost"), units) for part, units in parts if part)
            material["unit_cost"] = sum(
                c * units for c, units in costs if isinstance(c, int | float)
            )
            assume(material, "cost_assumed", _NO_COST)


def _check_direction(
    found: FoundTable, materials: dict[str, Record], findings: ImportFindings
) -> None:
    """Where either header could be the parent's, every parent must be worth more than its parts."""
    parent, component = (found.rows[0].cells[field] for field in ("parent", "component"))
    if any(
        c.heading.rank != LAST_RESORT or c.heading.basis != "header" for c in (parent, component)
    ):
        return
    if "product" in words_of(parent.origin.header or ""):
        return
    values = (
        (_value(material), _value(materials[line["material"]]))
        for material in materials.values()
        for line in table_rows_of(material, "inputs")
        if line.origin.at_row(None) == found.sheet.origin and line["material"] in materials
    )
    pairs = [pair for pair in values if all(isinstance(value, int | float) for value in pair)]
    if not pairs or any(whole <= part for whole, part in pairs):
        findings.account.questions[component.origin.whole_column()] = ["component", "parent"]
        findings.ask(
            parent.origin._replace(row=found.header_row),
            ["parent", "component"],
            f"either this or {quote(component.origin.header)} could be the item that is made; "
            "name the columns Parent and Component, or say which is which in a mapping",
        )
