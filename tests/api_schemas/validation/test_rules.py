import math

import pytest

from api_schemas.validation.reading import read_instance
from tests.api_schemas.documents import ABSENT, house, only_fault

TIER = {"after": 2, "penalty": 1}


def nested(depth):
    value = 1
    for _ in range(depth):
        value = {"in": value}
    return value


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"/materials": [], "/activities": []}, ""),
        ({"/project_types": []}, "/project_types"),
        ({"/service_level": 0.9, "/safety_factor": 2}, "/safety_factor"),
        (
            {"/materials/0/service_level": 0.9, "/materials/0/safety_factor": 2},
            "/materials/0/safety_factor",
        ),
        ({"/materials/0/holding_cost": ABSENT}, "/materials/0/holding_cost"),
        ({"/materials/0/unit_cost": 9}, "/materials/0/unit_cost"),
        ({"/materials/0/holding_cost": None, "/materials/0/unit_cost": 9}, "/annual_holding_rate"),
        (
            {"/materials/0/min_service_time": 3, "/materials/0/max_service_time": 2},
            "/materials/0/min_service_time",
        ),
        ({"/activities/0/duration": ABSENT}, "/activities/0/duration"),
        ({"/activities/0/min_duration": 5}, "/activities/0/min_duration"),
        ({"/activities/0/modes": [{"duration": 1}]}, "/activities/0/duration"),
        ({"/project_types/0/delay_tiers": [TIER, TIER]}, "/project_types/0/delay_tiers/1/after"),
    ],
)
def test_missing_or_contradictory_fields_are_refused(changes, pointer):
    assert only_fault(house(changes))[0] == pointer


@pytest.mark.parametrize("holder", ["", "/project_types/0", "/materials/1", "/activities/1"])
@pytest.mark.parametrize("metadata", [nested(33), {"x": [math.inf]}, {"x": {1, 2}}, {"x": 2**70}])
def test_metadata_that_could_not_be_returned_is_refused(holder, metadata):
    assert only_fault(house({f"{holder}/metadata": metadata}))[0] == f"{holder}/metadata"


def test_metadata_is_kept_as_it_is_even_by_the_lenient_reader():
    metadata = {"lead_time": "2.5", "none": None, "deep": nested(31)}
    document = house({"/materials/0/metadata": metadata, "/materials/0/lead_time": "2"})
    assert read_instance(document).instance.materials[0].metadata == metadata


@pytest.mark.parametrize(
    "changes", [{"/project_types/0/deadline": 1}, {"/activities/1/resources/0/amount": 5}]
)
def test_limits_that_no_plan_can_meet_are_left_to_the_solver(changes):
    assert read_instance(house(changes)).horizon == 14
