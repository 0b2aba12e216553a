"""Instances small enough to enumerate, over every field."""

from hypothesis import strategies as st


def amounts(most):
    """Quarters, which add up exactly, so that ties are real ties."""
    return st.integers(1, 4 * most).map(lambda quarters: quarters / 4)


def rarely(strategy, otherwise):
    return st.integers(0, 9).flatmap(lambda roll: strategy if roll == 9 else otherwise)


QUANTITIES = rarely(st.just(0), st.sampled_from([1, 2, 0.5]))
RATES = rarely(st.just(0), amounts(2))
LEVELS = st.one_of(
    st.just({}),
    st.fixed_dictionaries({"service_level": st.sampled_from([0.9, 0.99, 0.5])}),
    st.fixed_dictionaries({"safety_factor": st.sampled_from([1, 2.5, 0])}),
)
METADATA = st.just({"erp": [1, {"é": None}]})


def extras(draw, **fields):
    """Each field about one time in four. With all at once, nearly nothing would be feasible."""
    return {name: draw(field) for name, field in fields.items() if draw(st.integers(0, 3)) == 3}


def some(names, most=None, least=0):
    if not names:
        return st.just([])
    return st.lists(st.sampled_from(names), min_size=least, max_size=most, unique=True)


@st.composite
def project_types(draw, name):
    kind = {"id": name, "rate": draw(RATES)}
    if draw(st.integers(0, 4)) < 4:
        tiers = st.fixed_dictionaries(
            {"after": st.integers(0, 5), "penalty": st.just(0) | amounts(40)}
        )
        kind |= {"due": draw(st.integers(0, 9)), "delay_penalty": draw(st.just(0) | amounts(20))}
        kind |= extras(
            draw, delay_tiers=st.lists(tiers, max_size=3, unique_by=lambda tier: tier["after"])
        )
    return kind | extras(
        draw,
        variance=st.just(0) | amounts(4),
        deadline=st.integers(2, 14),
        indirect_cost=amounts(6),
        metadata=METADATA,
    )


@st.composite
def materials(draw, name, earlier, lots, sources):
    material = {"id": name, "lead_time": draw(st.integers(0, 4))}
    if draw(st.booleans()):
        material["unit_cost"] = draw(amounts(400))
    else:
        material["holding_cost"] = draw(rarely(st.just(0), amounts(8)))
    inputs = draw(st.lists(st.sampled_from(earlier), max_size=3)) if earlier else []
    material["inputs"] = [
        {"material": part} | extras(draw, quantity=QUANTITIES, transit_time=st.integers(0, 2))
        for part in inputs
    ]
    material |= draw(LEVELS) | extras(
        draw,
        inbound_service_time=st.integers(0, 3),
        min_service_time=st.integers(0, 3),
        lead_time_std=st.sampled_from([0.3, 0.7]),
        stockable=st.just(False),
        external_demand=st.fixed_dictionaries({"mean": amounts(3), "std": amounts(3)}),
        demand_std=st.just(0) | amounts(3),
        metadata=METADATA,
    )
    least = material.get("min_service_time", 0)
    material |= extras(draw, max_service_time=st.integers(least, least + 6))
    if lots:
        material |= extras(
            draw,
            order_cost=amounts(30),
            min_order_quantity=st.sampled_from([0.5, 1, 2, 3]),
            review_period=st.integers(1, 3),
        )
    if sources and draw(st.integers(0, 3)):
        del material["lead_time"]
        lot_terms = {"order_cost": st.just(0) | amounts(30), "min_order_quantity": amounts(2)}
        material["sources"] = [
            {"id": f"s{i}", "lead_time": draw(st.integers(0, 5))}
            | {"extra_cost": draw(st.just(0) | amounts(4))}
            | extras(draw, lead_time_std=st.sampled_from([0, 0.4]), **(lot_terms if lots else {}))
            for i in range(draw(st.integers(1, 3)))
        ]
    return material


@st.composite
def resource_uses(draw, resources):
    amount = rarely(st.sampled_from([0, 0.334, 3]), st.sampled_from([1, 0.5, 2]))
    return [{"resource": name, "amount": draw(amount)} for name in draw(some(resources, least=1))]


@st.composite
def paces(draw, resources):
    if draw(st.integers(0, 3)) == 3:
        return {
            "modes": [
                {"duration": draw(st.integers(0, 4)), "cost": draw(amounts(20))}
                | extras(draw, resources=st.just([]) | resource_uses(resources))
                for _ in range(draw(st.integers(1, 3)))
            ]
        }
    duration = draw(st.integers(0, 4))
    pace = {"duration": duration} | extras(draw, cost=amounts(10))
    if draw(st.booleans()):
        pace["min_duration"] = max(0, duration - draw(st.integers(1, 2)))
        pace["crash_cost"] = draw(rarely(st.just(0), amounts(12)))
    return pace


@st.composite
def activities(draw, name, earlier, kinds, stock, resources, deadlines):
    before = draw(st.lists(st.sampled_from(earlier), max_size=3)) if earlier else []
    link = {"type": st.sampled_from(["FS", "SS", "FF", "SF"]), "lag": st.integers(-3, 3)}
    some_kinds = some(kinds, least=1)
    return (
        {
            "id": name,
            "predecessors": [
                {"activity": other} | draw(st.fixed_dictionaries({}, optional=link))
                for other in before
            ],
            "materials": [
                {"material": part} | extras(draw, quantity=QUANTITIES, project_types=some_kinds)
                for part in draw(some(stock, most=2))
            ],
            "resources": draw(resource_uses(resources)),
        }
        | draw(paces(resources))
        | extras(
            draw, earliest_start=st.integers(0, 5), project_types=some_kinds, metadata=METADATA
        )
        | ({"deadline": draw(st.integers(2, 9))} if deadlines and draw(st.booleans()) else {})
    )


@st.composite
def instances(
    draw,
    *,
    types=(1, 3),
    stock=(0, 3),
    work=(1, 4),
    resources=(0, 0),
    lots=False,
    sources=False,
    deadlines=False,
):
    """Each pair is the least and the most rows of that list."""

    def names(prefix, sizes):
        return [f"{prefix}{i}" for i in range(draw(st.integers(*sizes)))]

    kinds, parts, tasks = names("t", types), names("m", stock), names("a", work)
    crews = names("r", resources)
    material_rows = [
        draw(materials(name, parts[:i], lots, sources)) for i, name in enumerate(parts)
    ]
    activity_rows = [
        draw(activities(name, tasks[:i], kinds, parts, crews, deadlines))
        for i, name in enumerate(tasks)
    ]
    return draw(LEVELS) | {
        # A short year keeps the choice of review periods small.
        "time_unit": "month"
        if lots
        else draw(st.sampled_from(["month", "week", "workday", "day"])),
        "annual_holding_rate": 0.24,
        "project_types": [draw(project_types(name)) for name in kinds],
        "materials": draw(st.permutations(material_rows)),
        "activities": draw(st.permutations(activity_rows)),
        "resources": [
            {"id": name, "capacity": draw(st.sampled_from([2, 1, 2.5]))} for name in crews
        ],
    }


@st.composite
def tangled_instances(draw):
    """Shared parts under a project with many paths and lumpy costs, where relaxations have gaps."""
    times, prices = st.integers(1, 3), st.integers(1, 30)
    stock = [
        {"id": f"m{i}", "lead_time": draw(times), "holding_cost": draw(prices) / 4}
        for i in range(6)
    ]
    for material in stock[3:]:
        material["inputs"] = [
            {"material": part, "transit_time": draw(st.integers(0, 2))}
            for part in draw(some(["m0", "m1", "m2"], least=2))
        ]
    tasks = []
    for i in range(5):
        fast = draw(st.integers(0, 2))
        modes = [{"duration": fast, "cost": draw(prices)}, {"duration": fast + draw(times)}]
        before = draw(some([task["id"] for task in tasks], most=2, least=1))
        needs = draw(some(["m3", "m4", "m5"], most=1))
        tasks.append({"id": f"a{i}", "modes": modes, "predecessors": before, "materials": needs})
    kinds = [
        {"id": f"t{i}", "rate": 1, "due": draw(st.integers(3, 12)), "delay_penalty": draw(prices)}
        for i in range(draw(st.integers(1, 2)))
    ]
    return {"project_types": kinds, "materials": stock, "activities": tasks}
