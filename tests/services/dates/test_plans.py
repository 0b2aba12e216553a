from datetime import date

import pdsc
from api_schemas.plan.simulation import SimulatedType, Simulation
from services.dates import with_dates

HOUSE = pdsc.Instance(
    time_unit="workday",
    calendar={"holidays": ["2027-03-08"]},
    project_types=[{"id": "house", "rate": 0.1, "due": 10}],
    materials=[
        {"id": "glass", "lead_time": 3, "holding_cost": 1},
        {"id": "keys", "lead_time": 1, "holding_cost": 1},
    ],
    activities=[
        {"id": "frame", "duration": 5},
        {"id": "framed", "duration": 0, "predecessors": [{"activity": "frame"}]},
        {
            "id": "glaze",
            "duration": 2,
            "predecessors": [{"activity": "framed"}],
            "materials": [{"material": "glass"}],
        },
        {
            "id": "hand over",
            "duration": 0,
            "predecessors": [{"activity": "glaze"}],
            "materials": [{"material": "keys"}],
        },
    ],
    options={"simulate": False},
)


def test_activities_and_orders_get_the_days_of_the_calendar():
    (schedule,) = with_dates(pdsc.solve(HOUSE), HOUSE, date(2027, 3, 1)).schedules
    days = {each.id: (each.start_date.day, each.finish_date.day) for each in schedule.activities}
    assert days == {"frame": (1, 5), "framed": (5, 5), "glaze": (9, 10), "hand over": (11, 11)}
    orders = [
        (each.material, each.order_date.day, each.needed_date.day) for each in schedule.orders
    ]
    assert orders == [("glass", 3, 9), ("keys", 10, 11)]
    assert (schedule.confirmed.day, schedule.finish_date.day) == (1, 11)


def test_a_plan_has_no_date_fields_until_it_is_given_them():
    plan = pdsc.solve(HOUSE)
    dated = with_dates(plan, HOUSE, date(2027, 3, 1)).model_dump_json()
    assert '"order_date":"2027-03-03"' in dated
    assert "_date" not in plan.model_dump_json(exclude={"warnings"})


def test_the_due_date_and_the_finishes_to_promise_get_dates_too():
    house = SimulatedType(id="house", projects=9, finish_p50=7, finish_p95=9, finish_counts=[])
    plan = pdsc.solve(HOUSE)
    plan.simulation = Simulation.model_construct(project_types=[house])
    (schedule,) = with_dates(plan, HOUSE, date(2027, 3, 1)).schedules
    assert schedule.finish_p50_date == schedule.finish_date
    assert (schedule.finish_p95_date.day, schedule.due_date.day) == (12, 15)
