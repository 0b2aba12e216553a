"""Whatever the reader admits, however odd, gets a correct plan."""

import pytest

from tests.api_schemas.documents import house
from tests.solver_core.judge.solving import solved

RATES = ("/project_types/0/rate", "/project_types/1/rate")
EDGES = {
    "largest numbers": {
        "/materials/0/holding_cost": 1e15,
        "/materials/1/inputs/0/quantity": 1e14,
        "/project_types/0/rate": 1e15,
        "/project_types/0/delay_penalty": 1e15,
    },
    "smallest rates": dict.fromkeys(RATES, 5e-324),
    "no demand": dict.fromkeys(RATES, 0),
    "costs far apart": {"/materials/1/holding_cost": 1e-5, "/project_types/0/delay_penalty": 1e15},
    "distant limits": {"/project_types/0/deadline": 100_000, "/project_types/0/due": 100_000},
    "longest overlap": {"/activities/1/predecessors/0/lag": -100_000},
    "long review": {"/materials/0/review_period": 90_000},
    "a minimum order met exactly": dict(zip(RATES, (0.7, 0.1), strict=True))
    | {"/materials/0/min_order_quantity": 2.4},
    "daily choice of reviews": {"/materials/0/order_cost": 500, "/materials/1/order_cost": 50},
    "largest resource": {"/resources/0/capacity": 1e9, "/activities/1/resources/0/amount": 1e9},
    "a resource and no activity": {"/activities": []},
}


@pytest.mark.parametrize("edge", EDGES)
def test_an_instance_at_the_edge_of_the_lawful_is_proved(edge):
    assert solved(house(EDGES[edge])).status == "optimal"
