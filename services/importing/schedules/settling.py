"""What becomes of a schedule's crews and materials once the tables have had their say."""

from collections.abc import Iterator, Sequence

from api_schemas.instance import Instance, Material, Need
from api_schemas.jobs.imports import IncompleteMaterial, IncompleteNeed
from services.importing.findings import CellError, ImportFindings
from services.importing.origins import enumerate_some, quote
from services.importing.records import Record
from services.importing.tables.directory import Directory


def prefer_tables(activity: Record, findings: ImportFindings) -> None:
    """A table's need or use replaces the schedule's of the same thing, and is not added to it."""
    for field, key, amount in (
        ("materials", "material", "quantity"),
        ("resources", "resource", "amount"),
    ):
        uses = activity.get(field) or []
        tabled = {use.get(key): use for use in uses if use.origin.task is None}
        for use in [use for use in uses if use.origin.task is not None and use[key] in tabled]:
            uses[:] = [other for other in uses if other is not use]
            if tabled[use[key]].setdefault(amount, use[amount]) != use[amount]:
                detail = f"replaces the {amount} in {quote(use.origin.file)}."
                findings.warn("value_replaced", detail, tabled[use[key]].origin)


def settle_materials(document: Record, scheduled: list[Record], findings: ImportFindings) -> None:
    """Leave out the schedule's materials that got no lead time, and note them for a template."""
    for material in scheduled:
        if "holding_cost" in material and "unit_cost" not in material.origins:
            material.pop("unit_cost", None)
    materials = document.get("materials", [])
    inputs = {each.get("material") for owner in materials for each in owner.get("inputs") or ()}
    waiting = {m["id"]: m for m in scheduled if _is_waiting(m) and m["id"] not in inputs}
    if not waiting:
        return
    materials[:] = [m for m in materials if waiting.get(str(m.get("id"))) is not m]
    complete = Directory(materials, findings)
    twins = {key: twin for key, m in waiting.items() if (twin := _twin(m, complete))}
    needs: dict[str, list[IncompleteNeed]] = {key: [] for key in waiting if key not in twins}
    for activity, need in list(_needs(document)):
        key = need.get("material")
        if key in twins:
            need["material"] = twins[key]["id"]
        elif key in needs:
            activity["materials"].remove(need)
            needs[key].append(
                IncompleteNeed(activity=activity["id"], quantity=need.get("quantity", 1))
            )
    findings.incomplete_materials += (
        IncompleteMaterial(
            id=key,
            name=waiting[key].get("name"),
            unit_cost=waiting[key].get("unit_cost"),
            needs=uses,
        )
        for key, uses in needs.items()
    )
    if needs:
        detail = (
            f"these materials have no lead time, so nothing waits for them: "
            f"{enumerate_some([*map(quote, needs)])}. Give it in a Materials table; "
            "`pdsc template` with this file writes one to fill in."
        )
        findings.warn("lead_time_missing", detail, scheduled[0].origin)


def with_incomplete(instance: Instance, incomplete: Sequence[IncompleteMaterial]) -> Instance:
    """The instance with those materials and their needs put back. It is not valid as it is."""
    if not incomplete:
        return instance
    whole = instance.model_copy(deep=True)
    activities = {activity.id: activity for activity in whole.activities}
    for material in incomplete:
        whole.materials.append(Material(**material.model_dump(exclude={"needs"})))
        for need in material.needs:
            activities[need.activity].materials.append(
                Need(material=material.id, quantity=need.quantity)
            )
    return whole


def _is_waiting(material: Record) -> bool:
    """No table has it, or its lead time is blank. A table without that column is a fault."""
    if any(material.get(field) is not None for field in ("lead_time", "sources", "inputs")):
        return False
    return not material.origins or "lead_time" in material.origins


def _twin(material: Record, complete: Directory) -> Record | None:
    """The same material in a table that knows it by another id, such as its item code."""
    for text in (material["id"], material.get("name")):
        try:
            if text and (twin := complete.find(text, material.origin)):
                if "unit_cost" in material and not {"unit_cost", "holding_cost"} & twin.keys():
                    twin["unit_cost"] = material["unit_cost"]
                return twin
        except CellError:
            continue
    return None


def _needs(document: Record) -> Iterator[tuple[Record, Record]]:
    for activity in document["activities"]:
        for need in activity.get("materials") or ():
            yield activity, need
