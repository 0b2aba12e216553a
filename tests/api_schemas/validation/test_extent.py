"""The limits on rows, periods and demand."""

from itertools import pairwise

import pytest

from api_schemas import limits
from api_schemas.validation.reading import read_instance
from tests.api_schemas.documents import house, only_fault


def chain(length, lead_time=1, quantity=1):
    rows = [
        {"id": f"m{i}", "lead_time": lead_time, "holding_cost": 1, "inputs": []}
        for i in range(length)
    ]
    for parent, part in pairwise(rows):
        parent["inputs"].append({"material": part["id"], "quantity": quantity})
    rows[0] |= {"external_demand": {"mean": 1, "std": 1}, "max_service_time": 0}
    return {"materials": rows}


@pytest.mark.parametrize(
    ("changes", "horizon"),
    [
        ({}, 14),
        ({"/materials/0/inbound_service_time": 3, "/materials/1/inputs/0/transit_time": 2}, 19),
        ({"/materials/0/min_service_time": 20}, 29),
        ({"/materials/0/review_period": 4}, 17),
        ({"/materials/0/min_order_quantity": 6}, 17),
        ({"/materials/0/min_order_quantity": 6, "/activities/0/project_types": ["large"]}, 25),
        ({"/materials/0/order_cost": 1, "/time_unit": "month"}, 25),
        ({"/materials/0/stockable": False, "/materials/0/lead_time_std": 2}, 18),
        ({"/activities/1/predecessors/0/type": "SS", "/activities/1/predecessors/0/lag": 2}, 12),
        ({"/activities/1/earliest_start": 50}, 53),
    ],
)
def test_the_horizon_counts_everything_that_takes_time(changes, horizon):
    assert read_instance(house(changes)).horizon == horizon


def test_a_chain_twenty_thousand_deep_is_admitted():
    assert read_instance(chain(20_000)).horizon == 20_000


def test_a_horizon_past_the_limit_names_the_end_of_its_chain():
    assert read_instance(chain(2, lead_time=50_000)).horizon == limits.MAX_PERIODS
    pointer, detail = only_fault(chain(2, lead_time=50_001))
    assert pointer == "/materials/0"
    assert "100,002" in detail


def test_too_many_nodes_times_periods_are_refused():
    assert "250,000,000" in only_fault(chain(6_000, lead_time=15))[1]


def test_demand_that_would_overflow_is_refused_where_it_first_grows_too_large():
    assert only_fault(chain(100, quantity=1e7))[0] == "/materials/5"


def test_a_minimum_order_that_lasts_for_ever_is_refused():
    changes = {"/materials/0/min_order_quantity": 1e15, "/materials/1/inputs/0/quantity": 1e-300}
    assert only_fault(house(changes))[0] == "/materials/0/min_order_quantity"


@pytest.mark.parametrize(
    ("document", "pointer"),
    [
        ({"materials": [None] * (limits.MAX_MATERIALS + 1)}, "/materials"),
        ({"project_types": [None] * (limits.MAX_PROJECT_TYPES + 1)}, "/project_types"),
        ({"project_types": [None] * 100, "activities": [None] * 10_001}, "/activities"),
        ({"materials": [{"inputs": [None] * (limits.MAX_LINKS + 1)}]}, ""),
        ({"activities": [{"modes": [{"resources": [None] * limits.MAX_LINKS}]}]}, ""),
    ],
)
def test_too_many_rows_are_refused_before_any_is_read(document, pointer):
    place, detail = only_fault(document)
    assert place == pointer
    assert "the limit is" in detail


@pytest.mark.slow
def test_the_largest_lists_are_admitted_with_half_a_million_links():
    bought = [{"id": f"m{i}", "lead_time": 100, "holding_cost": 1} for i in range(50_000)]
    work = [
        {"id": i, "duration": 9, "materials": [{"material": f"m{i - j}"} for j in range(10)]}
        for i in range(9, 50_000)
    ]
    work += [{"id": i, "duration": 10_000, "materials": ["m0"] * 10} for i in range(9)]
    kinds = [{"id": "t", "rate": 1}]
    checked = read_instance({"project_types": kinds, "materials": bought, "activities": work})
    assert checked.horizon == 10_100
