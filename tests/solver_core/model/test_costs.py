"""Which mode or source is taken, where costs tie or the cheapest one alone would mislead."""

from tests.solver_core.judge.solving import solved


def planned(activities, materials=(), method="joint", **kind):
    document = {"project_types": [{"id": "house", "rate": 1} | kind], "activities": activities}
    return solved(document | {"materials": list(materials)}, method=method, simulate=False)


def modes(*pairs):
    return [{"duration": duration, "cost": cost} for duration, cost in pairs]


def test_of_modes_that_cost_the_same_the_longest_is_taken_and_then_the_first():
    roof = {"id": "roof", "modes": modes((2, 5), (4, 5), (4, 5), (3, 5))}
    plan = planned([{"id": "garden", "duration": 9}, roof], deadline=9)
    assert (plan.activities[1].duration, plan.activities[1].mode) == (4, 1)


def test_an_activity_takes_none_of_anothers_modes():
    work = [{"id": "walls", "modes": modes((3, 1))}, {"id": "roof", "modes": modes((3, 8), (1, 9))}]
    assert [row.cost for row in planned(work).activities] == [1, 8]


def test_a_longer_and_dearer_mode_is_taken_where_it_lets_a_successor_start_sooner():
    work = [
        {"id": "dig", "duration": 10},
        {"id": "shore", "modes": modes((2, 0), (8, 1))},
        {"id": "lay", "duration": 10, "predecessors": [{"activity": "shore", "type": "SS"}]},
    ]
    work[1]["predecessors"] = [{"activity": "dig", "type": "FF"}]
    plan = planned(work, indirect_cost=1)
    assert (plan.activities[1].mode, plan.schedules[0].finish, plan.cost.total) == (1, 12, 13)


def test_common_practice_takes_the_first_of_equally_cheap_sources():
    sources = [
        {"id": name, "lead_time": lead_time, "extra_cost": extra}
        for name, lead_time, extra in [("air", 1, 3), ("sea", 9, 1), ("rail", 4, 1)]
    ]
    steel = {"id": "steel", "holding_cost": 1, "sources": sources}
    plan = planned([{"id": "frame", "duration": 1, "materials": ["steel"]}], [steel], "sequential")
    assert plan.materials[0].source == "sea"


def test_of_sources_that_cost_the_same_the_fastest_is_taken_and_then_the_first():
    lead_times = {"sea": 9, "rail": 4, "road": 4, "barge": 7}
    sources = [{"id": name, "lead_time": lead_time} for name, lead_time in lead_times.items()]
    steel = {"id": "steel", "holding_cost": 0, "sources": sources}
    plan = planned([{"id": "frame", "duration": 1, "materials": ["steel"]}], [steel])
    assert plan.materials[0].source == "rail"


def test_what_costs_nothing_to_hold_is_served_from_stock():
    nails = {"id": "nails", "holding_cost": 0, "lead_time": 5}
    work = [{"id": "frame", "duration": 1, "earliest_start": 9, "materials": ["nails"]}]
    assert planned(work, [nails]).materials[0].service_time == 0
