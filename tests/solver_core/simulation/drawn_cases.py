"""Small seeded instances that use every simulated field, with plans that are short of stock."""

import random

from benchmarks.simulating import formula_plan


def drawn_case(seed, *, certain=False):
    """An instance and a plan. If `certain`, nothing in the instance is left to chance."""
    rng = random.Random(seed)
    kinds = [_project_type(rng, f"t{i}", certain) for i in range(1 if certain else 1 + seed % 3)]
    stock = []
    for i in range(rng.randint(2, 4)):
        stock.append(_material(rng, f"m{i}", stock, certain))
    crewed, work = seed % 4 == 3, []
    for i in range(rng.randint(2, 4)):
        work.append(_activity(rng, f"a{i}", work, stock, kinds, crewed, certain))
    work[-1]["materials"].append({"material": stock[-1]["id"]})
    instance = {
        "time_unit": "month",
        "annual_holding_rate": 0.24,
        "service_level": 0.8,
        "project_types": kinds,
        "materials": stock,
        "activities": work,
        "resources": [{"id": "crane", "capacity": 1}] if crewed else [],
    }
    plan = formula_plan(instance)
    for kind, schedule in zip(kinds, plan["schedules"], strict=True):
        kind["due"] = schedule["finish"] + rng.randint(0, 2)  # so that some are late, not all
    return instance, _disturbed(rng, instance, plan, keeps_times=crewed or seed % 2)


def _sometimes(rng, **fields):
    return {name: value for name, value in fields.items() if rng.random() < 0.35}


def _project_type(rng, name, certain):
    rate = rng.choice([1, 2] if certain else [0.1, 0.4, 1.5])
    kind = {"id": name, "rate": rate, "due": rng.randint(5, 12), "delay_penalty": rng.randint(1, 9)}
    kind["variance"] = 0 if certain else rate * rng.choice([0.5, 1, 2.5])
    tiers = [{"after": 2, "penalty": 20}, {"after": 4, "penalty": 0}]
    return kind | _sometimes(rng, indirect_cost=0.5, delay_tiers=tiers)


def _material(rng, name, earlier, certain):
    material = {"id": name, "lead_time": rng.randint(0, 5)}
    material |= rng.choice([{"holding_cost": rng.randint(1, 4)}, {"unit_cost": 90}])
    material["inputs"] = [
        {"material": part["id"]}
        | _sometimes(rng, quantity=rng.choice([0.5, 2, 3]), transit_time=rng.randint(1, 2))
        for part in rng.sample(earlier, min(len(earlier), rng.randint(0, 2)))
    ]
    material |= _sometimes(
        rng,
        inbound_service_time=rng.randint(1, 2),
        order_cost=rng.randint(1, 9),
        review_period=rng.randint(2, 3),
        external_demand={"mean": rng.choice([0.5, 2]), "std": 0 if certain else 0.8},
        lead_time_std=0 if certain else rng.choice([0.5, 2]),
    )
    if rng.random() < 0.2:
        material["stockable"] = False
    if rng.random() < 0.3:
        usual = {"id": "usual", "lead_time": material.pop("lead_time") + 2, "extra_cost": 0.1}
        fast = {"id": "fast", "lead_time": 1, "extra_cost": 1, "order_cost": 2, "lead_time_std": 0}
        material["sources"] = [usual, fast]
    return material


def _activity(rng, name, earlier, stock, kinds, crewed, certain):
    normal = rng.randint(2, 5)
    activity = {"id": name, "duration": normal, "cost": 2, "min_duration": 1, "crash_cost": 3}
    if rng.random() < 0.3:
        activity = {"id": name, "modes": [{"duration": normal}, {"duration": 1, "cost": 6}]}
    if not certain:
        activity |= _sometimes(
            rng, optimistic_duration=normal - 1.2, pessimistic_duration=normal + 3.4
        )
    # The SimPy model cannot hand a resource over against a link, which takes an overlap.
    link_types, least_lag = (["FS"], 0) if crewed else (["FS", "FS", "SS", "FF", "SF"], -2)
    activity["predecessors"] = [
        {"activity": other["id"], "type": rng.choice(link_types)}
        | _sometimes(rng, lag=rng.randint(least_lag, 3))
        for other in rng.sample(earlier, min(len(earlier), rng.randint(0, 2)))
    ]
    some_types = {"project_types": [rng.choice(kinds)["id"]]}
    activity["materials"] = [
        {"material": part["id"]} | _sometimes(rng, quantity=rng.choice([0.7, 2]), **some_types)
        for part in rng.sample(stock[:-1], min(len(stock) - 1, rng.randint(0, 2)))
    ]
    if crewed and rng.random() < 0.8:
        activity["resources"] = [{"resource": "crane"}]
    return activity | _sometimes(rng, earliest_start=rng.randint(1, 4), **some_types)


def _disturbed(rng, instance, plan, keeps_times):
    """Other stocks. Either other times and sources too, or now and then later planned starts."""
    for material, row in zip(instance["materials"], plan["materials"], strict=True):
        if material.get("stockable", True):
            stock = (row["base_stock"] + rng.randint(0, 2)) * rng.uniform(0.6, 1.2)
            row["base_stock"] = rng.choice([round(stock), stock])
        if not keeps_times:
            row["service_time"] = rng.randint(0, 4)
            row["source"] = row["source"] and rng.choice(material["sources"])["id"]
    if not keeps_times:
        del plan["schedules"]
    elif rng.random() < 0.5:
        for schedule in plan["schedules"]:
            for row in schedule["activities"]:
                row["start"] += 1
    return plan
