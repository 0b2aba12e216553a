import copy
from contextlib import suppress

import orjson
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import Instance, Material
from api_schemas.validation.description import describe
from api_schemas.validation.reading import read_instance
from pdsc.examples import load_examples
from tests.api_schemas.documents import ABSENT, faults_of, house, only_fault
from tests.solver_core.judge.strategies import instances

seeded = settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
any_instance = instances(resources=(0, 2), lots=True)
junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("id"), inner),
    max_leaves=3,
)


def places(document):
    """Every (container, key) outside metadata."""
    pending = [document]
    for container in pending:
        for key in container if isinstance(container, dict) else range(len(container)):
            if key != "metadata":
                yield container, key
                if isinstance(container[key], dict | list):
                    pending.append(container[key])


def test_faults_of_every_kind_are_reported_together():
    changes = {
        "/materials/0/lead_time": -1,
        "/materials/0/inputs": ["beam"],
        "/materials/1/holding_cost": ABSENT,
        "/activities/0/durration": 1,
        "/activities/1/predecessors/0/activity": "ghost",
        "/project_types/1/id": "small",
    }
    assert {pointer for pointer, _ in faults_of(house(changes))} == (
        changes.keys() - {"/materials/0/inputs"} | {"/materials/1/inputs/0"}
    )


@pytest.mark.parametrize("document", [None, [], "house.json", 5])
def test_anything_but_an_object_is_refused(document):
    assert "JSON object" in only_fault(document)[1]


def test_an_instance_object_is_checked_again_and_left_as_it_was():
    instance = Instance.model_validate(house({"/project_types/0/due": None}))
    assert read_instance(instance).instance.project_types[0].due == 0
    assert instance.project_types[0].due is None
    instance.materials[0].lead_time = -1
    assert only_fault(instance)[0] == "/materials/0/lead_time"


def test_a_document_may_hold_model_objects():
    steel = Material(id="steel", lead_time=5, holding_cost=1)
    document = house({"/materials/0": steel, "/materials/1/lead_time": "2"})
    assert read_instance(document) == read_instance(house())


@settings(seeded, max_examples=25)
@given(any_instance)
def test_the_lenient_reader_agrees_with_the_fast_one_and_changes_no_input(document):
    quoted = orjson.loads(orjson.dumps(document))
    for container, key in places(quoted):
        if isinstance(container[key], int | float):
            container[key] = str(container[key])
    before = copy.deepcopy(quoted)
    checked = read_instance(document)
    assert read_instance(quoted) == checked
    assert quoted == before
    assert read_instance(checked.instance).instance == checked.instance


@settings(seeded, max_examples=100)
@given(st.data())
def test_junk_anywhere_is_read_or_refused_and_never_breaks_the_reader(data):
    document = load_examples()["three-house-types"]
    for _ in range(3):
        spots = list(places(document))
        container, key = spots[data.draw(st.integers(0, 10**6)) % len(spots)]
        container[key] = data.draw(junk)
    with suppress(InvalidInputError):
        assert orjson.loads(read_instance(document).instance.model_dump_json())


@pytest.mark.parametrize("name", load_examples())
def test_each_example_is_in_the_clean_form_and_has_no_warning(name):
    document = load_examples()[name]
    checked = read_instance(document)
    assert checked.instance == Instance.model_validate(document, strict=True)
    assert checked.warnings == []


def test_a_validation_gives_the_size_and_the_warnings():
    validation = describe(read_instance(house({"/activities/1/duration": 2.5})))
    assert validation.size.model_dump() == {
        "project_types": 2,
        "materials": 2,
        "activities": 2,
        "resources": 1,
        "links": 3,
        "horizon": 14,
        "node_periods": 5 + 7 + 2 * (11 + 14),
    }
    assert [warning.code for warning in validation.warnings] == ["rounded_time"]


def test_a_refusal_prints_one_line_for_each_fault():
    faults = [Fault(pointer="", detail="Empty."), Fault(pointer="/name", detail="Too long.")]
    assert str(InvalidInputError(faults)) == "/: Empty.\n/name: Too long."
