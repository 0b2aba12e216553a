"""Chooses the part of the supply network to draw."""

from collections import deque
from graphlib import TopologicalSorter

from api_schemas.instance import Instance
from services.report.charts.network import SupplyNode
from services.report.content.facts import PlanFacts
from services.report.content.stock import dearest_first
from services.report.wording import compact, number

MOST_NODES = 48
MOST_COLUMNS = 7
_LONGEST_IN_FULL = 100_000

Paths = dict[str, tuple[int, str | None]]


def paths_to_use(instance: Instance) -> Paths:
    """For each material in demand: its fewest steps to a project or a customer, and the first."""
    inputs = {each.id: each.inputs for each in instance.materials}
    used = [need.material for each in instance.activities for need in each.materials]
    used += [each.id for each in instance.materials if each.external_demand]
    paths: Paths = dict.fromkeys(used, (0, None))
    waiting = deque(paths)
    while waiting:
        parent = waiting.popleft()
        for each in inputs[parent]:
            if each.material not in paths:
                paths[each.material] = paths[parent][0] + 1, parent
                waiting.append(each.material)
    return paths


def network_nodes(facts: PlanFacts) -> list[SupplyNode]:
    """All materials in demand, or the dearest with their way to use. None if none is linked."""
    paths = paths_to_use(facts.instance)
    chosen = _choose(facts, paths)
    inputs = {
        each.id: [*dict.fromkeys(line.material for line in each.inputs if line.material in chosen)]
        for each in facts.instance.materials
        if each.id in chosen
    }
    columns = dict.fromkeys(inputs, 0)
    for parent in reversed(list(TopologicalSorter(inputs).static_order())):
        for part in inputs[parent]:
            columns[part] = max(columns[part], columns[parent] + 1)
    shown = [material for material, column in columns.items() if column < MOST_COLUMNS]
    nodes = [
        SupplyNode(
            id=material,
            label=facts.names["material"][material],
            column=columns[material],
            inputs=[part for part in inputs[material] if part in shown],
            stock=_brief(facts.to_hold.get(material)),
            made_to_order=not facts.materials[material].stockable,
            used=paths[material][0] == 0,
            tooltip=_tooltip(facts, material),
        )
        for material in shown
    ]
    return nodes if any(each.inputs for each in nodes) else []


def _choose(facts: PlanFacts, paths: Paths) -> set[str]:
    near = {material for material, (steps, _) in paths.items() if steps < MOST_COLUMNS}
    if len(near) <= MOST_NODES:
        return near
    chosen: set[str] = set()
    for each in dearest_first(facts.plan.materials):
        if each.id in near and (each.cost or each.id in facts.to_hold):
            way = [each.id]
            while parent := paths[way[-1]][1]:
                way.append(parent)
            if len(chosen.union(way)) <= MOST_NODES:
                chosen.update(way)
    # Where there is room, what they are made from shows what their stock stands in for.
    for material, (_, parent) in paths.items():
        if material in near and parent in chosen and len(chosen) < MOST_NODES // 2:
            chosen.add(material)
    return chosen


def _brief(held: float | None) -> str:
    if held is None:
        return ""
    return number(held) if held < _LONGEST_IN_FULL else compact(held)


def _tooltip(facts: PlanFacts, material: str) -> str:
    planned, units = facts.material_plans[material], facts.units
    source, held = facts.source_name(material), facts.to_hold.get(material)
    lines = (
        facts.names["material"][material],
        source and f"From {source}",
        f"Base stock {number(held)}" if held else "No stock",
        f"Planned lead time {units.periods(planned.service_time)}",
        f"Costs {units.rate(planned.cost)}" if planned.cost else "",
    )
    return "\n".join(filter(None, lines))
