import math
from decimal import Decimal

import numpy as np
import pytest

from api_schemas.limits import MAX_FAULTS
from api_schemas.validation.reading import read_instance
from tests.api_schemas.documents import ABSENT, faults_of, house, only_fault, warnings_of


@pytest.mark.parametrize(
    ("pointer", "written", "clean"),
    [
        ("/materials/0/lead_time", " 7 ", 7),
        ("/materials/0/lead_time", "7.0", 7),
        ("/materials/0/lead_time", 7.0, 7),
        ("/materials/0/lead_time", 0.1 * 3 * 10, 3),
        ("/materials/0/lead_time", np.int64(7), 7),
        ("/materials/0/holding_cost", "1.5e1", 15),
        ("/materials/0/holding_cost", Decimal("2.50"), 2.5),
        ("/materials/0/stockable", "FALSE", False),
        ("/materials/0/stockable", 0, False),
        ("/materials/0/inputs", None, []),
        ("/materials/0/min_service_time", None, 0),
        ("/materials/0/max_service_time", "", None),
        ("/materials/1/inputs", ("steel",), [{"material": "steel"}]),
        ("/activities/0/materials/0", "beam", {"material": "beam"}),
        ("/activities/1/predecessors/0", "frame", {"activity": "frame"}),
        ("/activities/1/predecessors/0/type", "ss", "SS"),
        ("/activities/1/resources/0", "crane", {"resource": "crane"}),
        ("/activities/1/id", 40, "40"),
        ("/activities/1/id", 40.0, "40"),
        ("/activities/1/id", 4.1, "4.1"),
        ("/options", None, {}),
    ],
)
def test_a_lenient_form_means_what_the_clean_form_means(pointer, written, clean):
    assert read_instance(house({pointer: written})) == read_instance(house({pointer: clean}))


def test_an_id_sent_as_a_number_matches_the_same_id_as_text():
    changes = {"/activities/0/id": "10", "/activities/1/predecessors": [10]}
    assert read_instance(house(changes)).instance.activities[1].predecessors[0].activity == "10"


@pytest.mark.parametrize(
    ("pointer", "written", "whole"),
    [
        ("/project_types/0/due", 9.9, 9),
        ("/project_types/0/deadline", "20.9", 20),
        ("/materials/0/max_service_time", 2.9, 2),
        ("/materials/0/lead_time", 2.1, 3),
        ("/materials/0/review_period", 0.2, 1),
        ("/materials/1/inputs/0/transit_time", 0.1, 1),
        ("/activities/0/duration", "2.1", 3),
        ("/activities/1/predecessors/0/lag", -1.9, -1),
    ],
)
def test_a_fractional_time_is_rounded_to_the_safe_side_with_a_warning(pointer, written, whole):
    document = house({pointer: written})
    assert read_instance(document).instance == read_instance(house({pointer: whole})).instance
    assert warnings_of(document) == [("rounded_time", [pointer])]


def test_rounding_warns_once_for_each_field_name():
    times = ["/materials/0/lead_time", "/materials/1/lead_time", "/activities/0/duration"]
    document = house(dict.fromkeys(times, 1.5) | {"/materials/1/holding_cost": "3"})
    assert warnings_of(document) == [("rounded_time", times[:2]), ("rounded_time", times[2:])]


@pytest.mark.parametrize(
    ("pointer", "value", "words"),
    [
        ("/materials/0/lead_time", ABSENT, "`lead_time` is required"),
        ("/materials/0/lead_time", None, "`lead_time` is required"),
        ("/materials/0/lead_time", True, "must be a number, not true"),
        ("/materials/0/lead_time", -0.5, "at least 0"),
        ("/materials/0/lead_time", 10**400, "finite"),
        ("/materials/0/lead_time", 100_000.5, "at most 100,000"),
        ("/materials/0/holding_cost", "1,500", "no thousands separator"),
        ("/materials/0/holding_cost", math.nan, "finite"),
        ("/materials/0/holding_cost", "1e999", "finite"),
        ("/materials/0/holding_cost", 1e16, "at most"),
        ("/materials/0/stockable", "maybe", "true or false"),
        ("/materials/0/external_demand", 5, "an object with `mean` and `std`"),
        ("/materials/0/metadata", [1], "must be an object"),
        ("/materials/1/inputs", "steel", "must be a list"),
        ("/materials/1/inputs/0", "", "must not be empty"),
        ("/activities/1", None, "an object with `id`"),
        ("/activities/1/id", "x" * 201, "at most 200 characters"),
        ("/activities/1/id", 1e22, "in quotes"),
        ("/activities/1/id", "\ud800", "Unicode"),
        ("/activities/1/project_types", [], "leave it out to mean all"),
        ("/materials", {}, "must be a list"),
        ("/service_level", 95, "0.95 means 95%"),
        ("/time_unit", "minute", "day, workday, week, month"),
        ("/options/time_limit", 0, "above 0"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_bad_value_is_one_fault_at_its_own_place(pointer, value, words):
    place, detail = only_fault(house({pointer: value}))
    assert place == pointer
    assert words in detail


@pytest.mark.parametrize("misspelt", ["leadtime", "leadTime", "Lead Time", "lead_tme"])
def test_a_misspelt_field_is_one_fault_that_gives_the_right_name(misspelt):
    document = house({"/materials/0/lead_time": ABSENT, f"/materials/0/{misspelt}": 5})
    pointer, detail = only_fault(document)
    assert pointer == f"/materials/0/{misspelt}"
    assert "Did you mean `lead_time`?" in detail


def test_a_field_like_no_other_gets_the_list_of_fields_and_an_escaped_pointer():
    pointer, detail = only_fault(house() | {"x/~z": 1})
    assert pointer == "/x~1~0z"
    assert "annual_holding_rate" in detail


def test_a_flood_of_faults_is_cut_short_and_says_so():
    faults = faults_of({"materials": [{}] * 20_000})
    assert len(faults) == MAX_FAULTS + 1
    assert "more faults" in faults[-1][1]
