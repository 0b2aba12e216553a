import pytest

from api_schemas.validation.reading import read_instance
from tests.api_schemas.documents import faults_of, house, only_fault


def project(predecessors):
    activities = [
        {"id": name, "duration": 1, "predecessors": [{"activity": other} for other in before]}
        for name, before in predecessors.items()
    ]
    return {"project_types": [{"id": "t", "rate": 1}], "activities": activities}


@pytest.mark.parametrize(
    ("pointer", "wrong", "right"),
    [
        ("/materials/1/inputs/0/material", "Steel ", "steel"),
        ("/activities/0/materials/0/material", "beams", "beam"),
        ("/activities/1/predecessors/0/activity", "farme", "frame"),
        ("/activities/1/resources/0/resource", "crain", "crane"),
    ],
)
def test_an_unknown_id_is_refused_with_the_nearest_one(pointer, wrong, right):
    place, detail = only_fault(house({pointer: wrong}))
    assert place == pointer
    assert f"Did you mean '{right}'?" in detail


@pytest.mark.parametrize("holder", ["/activities/0", "/activities/0/materials/0"])
@pytest.mark.parametrize(("second", "words"), [("huge", "No entry"), ("small", "twice")])
def test_a_list_of_types_names_each_known_type_at_most_once(holder, second, words):
    pointer, detail = only_fault(house({f"{holder}/project_types": ["small", second]}))
    assert pointer == f"{holder}/project_types/1"
    assert words in detail


def test_a_modes_resources_are_checked_too():
    mode = {"duration": 1, "resources": ["crane", "crane"]}
    document = house({"/activities/0/duration": None, "/activities/0/modes": [mode]})
    assert only_fault(document)[0] == "/activities/0/modes/0/resources/1/resource"


def test_a_repeated_id_names_both_places():
    pointer, detail = only_fault(house({"/project_types/1/id": "small"}))
    assert pointer == "/project_types/1/id"
    assert "/project_types/0" in detail


def test_lists_may_share_an_id_and_two_activities_may_have_several_links():
    links = [{"activity": "frame", "type": "SS"}, {"activity": "frame", "type": "FF"}]
    document = house({"/activities/1/id": "steel", "/activities/1/predecessors": links})
    assert len(read_instance(document).instance.activities[1].predecessors) == 2


def test_each_separate_cycle_is_spelled_out_without_the_bystanders():
    graph = {"x": "a", "a": "c", "b": "a", "c": "bd", "d": "e", "e": "d", "f": "f"}
    spelled = {pointer: detail.split(": ")[1] for pointer, detail in faults_of(project(graph))}
    assert spelled == {
        "/activities/2/predecessors/0": "'b' → 'a' → 'c' → 'b'. Remove one of these links.",
        "/activities/5/predecessors/0": "'e' → 'd' → 'e'. Remove one of these links.",
        "/activities/6/predecessors/0": "'f' → 'f'. Remove one of these links.",
    }


def test_a_cycle_of_materials_is_spelled_out():
    assert "'beam' → 'steel' → 'beam'" in only_fault(house({"/materials/0/inputs": ["beam"]}))[1]


def test_a_cycle_twenty_thousand_long_is_found_and_abridged():
    ring = {str(i): [str((i + 1) % 20_000)] for i in range(20_000)}
    assert "(19,971 more)" in only_fault(project(ring))[1]
