"""Seeded instances of any size, and a way to disturb the costs of a given one."""

import copy
import random
from graphlib import TopologicalSorter
from typing import Any

Document = dict[str, Any]

COSTS = {
    "materials": ("holding_cost", "unit_cost"),
    "activities": ("crash_cost",),
    "project_types": ("delay_penalty", "indirect_cost"),
}


def assembly_tree(materials: int, *, seed: int, stretch: int = 1, depth: int = 8) -> Document:
    """One product, served from stock, over a bill at most `depth` deep whatever its size.

    `stretch` multiplies every lead time, and so the horizon.
    """
    rng = random.Random(seed)
    rows: list[Document] = []
    parents: list[tuple[Document, int]] = []
    for i in range(materials):
        row: Document = {"id": f"m{i}", "lead_time": rng.randint(1, 10) * stretch, "inputs": []}
        level = 0
        if parents:
            parent, level = rng.choice(parents)
            parent["inputs"].append({"material": row["id"]})
        if level < depth - 1:
            parents.append((row, level + 1))
        rows.append(row)
    costs: dict[str, float] = {}
    for row in reversed(rows):
        parts = sum(costs[line["material"]] for line in row["inputs"])
        costs[row["id"]] = row["holding_cost"] = round(parts + rng.uniform(0.1, 2), 2)
    rows[0] |= {"external_demand": {"mean": 10, "std": 3}, "max_service_time": 0}
    return {"name": f"tree-{materials}", "safety_factor": 1.645, "materials": rows}


def composed_network(*, materials: int, activities: int, types: int = 1, seed: int) -> Document:
    """A layered supply network with shared parts that feeds a project with many paths.

    The due dates, penalties and crash costs are scaled so that both sides matter.
    """
    rng = random.Random(seed)
    name = f"generated-{materials}-{activities}-{types}-seed-{seed}"
    return {"name": name} | _with_project(_supply_network(materials, rng), activities, types, rng)


def feeding_a_project(chain: Document, *, activities: int, types: int = 1, seed: int) -> Document:
    """A supply chain whose products go into a generated project, and not to outside demand."""
    sold = ("external_demand", "max_service_time", "safety_factor")
    stock = [{key: row[key] for key in row if key not in sold} for row in chain["materials"]]
    return _with_project(stock, activities, types, random.Random(seed))


def _with_project(
    stock: list[Document], activities: int, types: int, rng: random.Random
) -> Document:
    bill = {row["id"]: [line["material"] for line in row.get("inputs", [])] for row in stock}
    used = {part for parts in bill.values() for part in parts}
    products = [row for row in stock if row["id"] not in used]
    ready = {row["id"]: row["lead_time"] for row in stock}
    for name in TopologicalSorter(bill).static_order():
        ready[name] += max((ready[part] for part in bill[name]), default=0)
    supply_time = max(ready.values())
    tasks, project_time = _project_network(activities, rng)
    kinds = [f"type{t}" for t in range(types)]
    for product in products:
        for task in rng.sample(tasks, min(rng.randint(1, 2), activities)):
            need: Document = {"material": product["id"], "quantity": rng.randint(1, 3)}
            if types > 1 and rng.random() < 0.5:
                need["project_types"] = [rng.choice(kinds)]
            task["materials"].append(need)
    # Roughly what holding stock of every product costs, per period that it takes off the wait.
    worth = sum(product["unit_cost"] for product in products) * 0.35 / 365 * 7 / supply_time**0.5
    for task in tasks:
        task["crash_cost"] = round(worth * rng.uniform(0.3, 3) / activities**0.75, 4)
    project_types = [
        {
            "id": kind,
            "rate": 1 / types,
            "variance": 2 / types,
            "due": round(project_time * rng.uniform(0.85, 1) + supply_time * rng.uniform(0.1, 0.3)),
            "delay_penalty": round(worth * rng.uniform(1, 2), 4),
        }
        for kind in kinds
    ]
    return {
        "annual_holding_rate": 0.35,
        "project_types": project_types,
        "materials": stock,
        "activities": tasks,
    }


def with_cranes(document: Document, *, seed: int, share: float = 0.7) -> Document:
    """The same network with two cranes, one or both of which `share` of the activities need."""
    rng, document = random.Random(seed), copy.deepcopy(document)
    for activity in document["activities"]:
        if rng.random() < share:
            activity["resources"] = [{"resource": "crane", "amount": rng.randint(1, 2)}]
    return document | {"resources": [{"id": "crane", "capacity": 2}]}


def with_loose_durations(document: Document, *, seed: int) -> Document:
    """A copy whose activities may take up to a fifth less than normal, or up to 60% more."""
    rng, document = random.Random(seed), copy.deepcopy(document)
    for activity in document["activities"]:
        normal = max(mode["duration"] for mode in activity.get("modes") or [activity])
        activity["optimistic_duration"] = round(normal * rng.uniform(0.8, 1), 2)
        activity["pessimistic_duration"] = round(normal * rng.uniform(1.1, 1.6), 2)
    return document


def tiny_project(*, seed: int) -> Document:
    """Two materials and two loose activities in a row, with a target: few enough plans to list.

    With an odd seed, one material is made from the other.
    """
    rng = random.Random(seed)
    first, second = (
        {"id": name, "lead_time": rng.randint(3, 4), "holding_cost": round(rng.uniform(1, 6), 1)}
        for name in ("part", "kit")
    )
    activities = [
        {
            "id": name,
            "duration": 4,
            "min_duration": shortest,
            "pessimistic_duration": rng.randint(5, 7),
            "crash_cost": rng.randint(4, 25),
            "materials": [{"material": material}],
        }
        for name, shortest, material in [("frame", 2, "kit"), ("finish", 3, "part")]
    ]
    activities[1]["predecessors"] = [{"activity": "frame"}]
    if seed % 2:
        second["inputs"] = activities[1].pop("materials")
        second["holding_cost"] += first["holding_cost"]
    kind = {"id": "cabin", "rate": rng.choice([0.1, 0.2, 0.3]), "due": rng.randint(9, 11)}
    kind |= {"delay_penalty": rng.randint(0, 30), "on_time_target": rng.choice([0.8, 0.9, 0.95])}
    return {
        "name": f"tiny-{seed}",
        "project_types": [kind],
        "materials": [first, second],
        "activities": activities,
    }


def with_types(document: Document, **fields: object) -> Document:
    """The same instance with these fields in every project type."""
    return document | {"project_types": [kind | fields for kind in document["project_types"]]}


def disturb_costs(document: Document, *, seed: int, spread: float = 1.5) -> Document:
    """A copy with each cost multiplied by its own factor between 1/spread and spread."""
    rng = random.Random(seed)
    disturbed = copy.deepcopy(document)
    for table, fields in COSTS.items():
        for row in disturbed.get(table, []):
            for field in fields:
                if field in row:
                    row[field] *= spread ** rng.uniform(-1, 1)
    return disturbed


def _supply_network(size: int, rng: random.Random) -> list[Document]:
    rows: list[Document] = []
    below: list[Document] = []
    for share, longest in [(0.4, 60), (0.6, 15), (0.8, 15), (1, 25)]:
        layer = []
        for i in range(len(rows), round(share * size)):
            parts = rng.sample(below, min(rng.randint(1, 4), len(below)))
            value = sum(part["unit_cost"] for part in parts) + rng.lognormvariate(3, 1)
            row: Document = {"id": f"m{i}", "lead_time": rng.randint(1, longest)}
            row["unit_cost"] = round(value, 2)
            row["inputs"] = [{"material": part["id"]} for part in parts]
            layer.append(row)
        rows += layer
        below = layer or below
    return rows


def _project_network(size: int, rng: random.Random) -> tuple[list[Document], int]:
    """The activities, and the project's length at their normal durations."""
    tasks: list[Document] = []
    finishes: list[int] = []
    width = max(3, round(2 * size**0.5))
    for i in range(size):
        recent = range(max(0, i - width), i) if i >= width // 2 else range(0)
        before = rng.sample(recent, min(rng.randint(1, 3), len(recent)))
        duration = rng.randint(2, 15)
        finishes.append(duration + max((finishes[j] for j in before), default=0))
        tasks.append(
            {
                "id": f"a{i}",
                "duration": duration,
                "min_duration": max(1, round(duration * rng.uniform(0.5, 0.9))),
                "predecessors": [{"activity": f"a{j}"} for j in before],
                "materials": [],
            }
        )
    return tasks, max(finishes)
