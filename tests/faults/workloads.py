"""Jobs whose answers are known, and differ from job to job, so that a mix-up shows."""

import math
import random
import uuid
from collections.abc import Callable
from datetime import date, timedelta
from typing import Any, NamedTuple

SAFETY_FACTOR = 2
DEMAND_STD = 3


class Work(NamedTuple):
    name: str
    path: str
    request: dict[str, Any]  # arguments for httpx
    is_right: Callable[[dict], bool]


def solve(holding_cost, *, padding=0):
    """One item held for instant delivery; `padding` bytes that will not compress make it large."""
    instance = _item(_new_name(), holding_cost, lead_time=9)
    if padding:
        instance["metadata"] = {"padding": random.randbytes(padding // 2).hex()}

    def is_right(plan):
        return _costs(plan, holding_cost, lead_time=9)

    return Work(instance["name"], "/v1/solves", {"json": instance}, is_right)


def sweep(holding_cost, points):
    """That item with each lead time from 1 to `points`."""
    instance = _item(_new_name(), holding_cost, lead_time=1)
    axis = {"path": "materials/item/lead_time", "range": {"start": 1, "stop": points}}

    def is_right(result):
        rows = result["rows"]
        in_order = [row["index"] for row in rows] == list(range(points))
        return in_order and all(_costs(row, holding_cost, row["index"] + 1) for row in rows)

    request = {"json": {"instance": instance, "axes": [axis]}}
    return Work(instance["name"], "/v1/sweeps", request, is_right)


def table_import(holding_cost):
    name = f"materials-{_new_name()}.csv"
    table = f"id,lead_time,holding_cost\nitem,9,{holding_cost}\n"

    def is_right(result):
        return [item["holding_cost"] for item in result["instance"]["materials"]] == [holding_cost]

    return Work(name, "/v1/imports", {"files": [("files", (name, table))]}, is_right)


def simulation(number):
    """That item with so much stock that all but a lead time's demand is always on hand."""
    instance, base_stock = _item(_new_name(), 1, lead_time=9), 1000 + 100 * number
    plan = {"materials": [{"id": "item", "service_time": 0, "base_stock": base_stock}]}

    def is_right(result):
        return math.isclose(result["materials"][0]["mean_stock"], base_stock - 90, abs_tol=20)

    request = {"json": {"instance": instance, "plan": plan}}
    return Work(instance["name"], "/v1/simulations", request, is_right)


def estimate(number):
    """A dozen purchases that all took equally long."""
    name, days, first = f"purchases-{_new_name()}.csv", 1 + number % 300, date(2020, 1, 1)
    rows = (f"item,{first + timedelta(n)},{first + timedelta(n + days)}\n" for n in range(12))
    table = "item,ordered,received\n" + "".join(rows)

    def is_right(result):
        return [item["lead_time"] for item in result["lead_times"]] == [days]

    return Work(name, "/v1/estimates", {"files": [("files", (name, table))]}, is_right)


def hard_solve(time_limit):
    """Scarce crews on 120 activities: far too hard to prove, so it runs for `time_limit`."""
    chance = random.Random(1)
    crews = [f"crew {number}" for number in range(4)]
    activities = [
        {
            "id": f"a{number}",
            "duration": chance.randint(1, 10),
            "predecessors": [{"activity": f"a{chance.randrange(number)}"}] if number > 20 else [],
            "resources": [{"resource": crew, "amount": chance.randint(1, 10)} for crew in crews],
        }
        for number in range(120)
    ]
    instance = {
        "name": _new_name(),
        "project_types": [{"id": "project", "rate": 1, "indirect_cost": 1}],
        "resources": [{"id": crew, "capacity": 20} for crew in crews],
        "activities": activities,
        "options": {"time_limit": time_limit, "gap": 0, "baseline": False},
    }

    def is_right(plan):
        return plan["status"] == "unknown" or len(plan["activities"]) == len(activities)

    return Work(instance["name"], "/v1/solves", {"json": instance}, is_right)


def memory_hog():
    """A small file whose tables, of 2,000 items by 90,000 periods, take gigabytes."""
    top = {"id": "top", "lead_time": 1, "holding_cost": 9, "max_service_time": 0}
    parts = [
        {
            "id": f"part {number}",
            "lead_time": 1 + number % 7,
            "holding_cost": 2 + number % 5,
            "inputs": [{"material": f"raw {(number + step) % 1000}"} for step in (0, 1)],
        }
        for number in range(1000)
    ]
    raws = [{"id": f"raw {n}", "lead_time": 90_000 - n, "holding_cost": 1} for n in range(1000)]
    top["inputs"] = [{"material": part["id"]} for part in parts]
    top["external_demand"] = {"mean": 10, "std": DEMAND_STD}
    instance = {"name": _new_name(), "materials": [top, *parts, *raws]}
    return Work(instance["name"], "/v1/solves", {"json": instance}, lambda plan: False)


def _new_name():
    return uuid.uuid4().hex


def _item(name, holding_cost, lead_time):
    item = {
        "id": "item",
        "lead_time": lead_time,
        "holding_cost": holding_cost,
        "max_service_time": 0,
        "external_demand": {"mean": 10, "std": DEMAND_STD},
    }
    return {"name": name, "safety_factor": SAFETY_FACTOR, "materials": [item]}


def _costs(outcome, holding_cost, lead_time):
    expected = holding_cost * SAFETY_FACTOR * DEMAND_STD * math.sqrt(lead_time)
    return outcome["status"] == "optimal" and math.isclose(outcome["cost"]["total"], expected)
