import copy

import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.limits import MAX_SIMULATED_PROJECTS
from api_schemas.plan.decisions import SimulationRequest
from api_schemas.sweeps.edits import PointChange, patched
from api_schemas.validation.plans import read_simulation_request

SOURCES = [{"id": "mill", "lead_time": 6}, {"id": "dealer", "lead_time": 2, "extra_cost": 3}]
MODES = [{"duration": 4}, {"duration": 2, "cost": 9}, {"duration": 2, "cost": 5}]
REQUEST = {
    "instance": {
        "project_types": [{"id": "hall", "rate": 1, "due": 10}, {"id": "shed", "rate": 1}],
        "materials": [
            {"id": "steel", "holding_cost": 2, "sources": SOURCES},
            {"id": "bolts", "holding_cost": 1, "lead_time": 1},
        ],
        "activities": [
            {
                "id": "erect",
                "duration": 8,
                "min_duration": 4,
                "materials": [{"material": "steel", "project_types": ["hall"]}],
            },
            {"id": "roof", "modes": MODES},
        ],
    },
    "plan": {
        "materials": [
            {"id": "steel", "service_time": 3, "base_stock": 4, "source": "mill"},
            {"id": "bolts", "service_time": 0, "base_stock": 2},
        ],
        "activities": [{"id": "erect", "duration": 6}, {"id": "roof", "mode": 0}],
        "schedules": [{"project_type": "hall", "activities": [{"id": "erect", "start": 3}]}],
    },
}


def changed(changes):
    """The request with a new value at each JSON Pointer; None removes a field."""
    steps = ([int(s) if s.isdigit() else s for s in at.split("/")[1:]] for at in changes)
    edits = map(PointChange, map(tuple, steps), changes.values())
    return copy.deepcopy(patched(REQUEST, list(edits)))


def faults(document):
    with pytest.raises(InvalidInputError) as refusal:
        read_simulation_request(document)
    return {fault.pointer: fault.detail for fault in refusal.value.errors}


def test_decisions_come_in_the_instances_order_with_their_choices_filled_in():
    plan = {name: rows[::-1] for name, rows in REQUEST["plan"].items()}
    decisions = read_simulation_request(REQUEST | {"plan": plan}).decisions
    assert [row.id for row in decisions.materials] == ["steel", "bolts"]
    assert [(row.duration, row.mode) for row in decisions.activities] == [(6, None), (4, 0)]


def test_a_duration_alone_takes_its_cheapest_mode_and_a_lone_source_needs_no_name():
    changes = {
        "/plan/activities/1": {"id": "roof", "duration": 2},
        "/instance/materials/0/sources": SOURCES[1:],
        "/plan/materials/0/source": None,
    }
    decisions = read_simulation_request(changed(changes)).decisions
    assert (decisions.activities[1].mode, decisions.materials[0].source) == (2, "dealer")


def test_a_model_and_loose_typing_read_like_the_clean_form():
    loose = {"/plan/materials/0/base_stock": "4", "/plan/activities/0/duration": 6.0}
    whole_plan = {"/plan/status": "optimal", "/plan/materials/0/cost": 12}
    model = SimulationRequest.model_validate(REQUEST)
    for document in changed(loose), changed(whole_plan), model:
        assert read_simulation_request(document) == read_simulation_request(REQUEST)
    assert model == SimulationRequest.model_validate(REQUEST)


@pytest.mark.parametrize(
    ("pointer", "value", "words"),
    [
        ("/plan", None, "`plan` is required"),
        ("/plan", [], "as an object"),
        ("/instance", None, "`instance` is required"),
        ("/options", {"seed": 1}, "Unknown field"),
        ("/instance/activities/0/optimistic_duration", 9, "optimistic"),
        ("/instance/activities/0/pessimistic_duration", 7, "pessimistic"),
        ("/instance/options/simulated_projects", MAX_SIMULATED_PROJECTS + 1, "100,000,000"),
        ("/instance/options/simulated_projects", 0, "at least 1"),
        ("/plan/materials", [], "says nothing of 'steel', 'bolts'"),
        ("/plan/activities", None, "says nothing of 'erect', 'roof'"),
        ("/plan/materials/0/base_stock", -1, "0"),
        ("/plan/materials/0/base_stock", None, "required"),
        ("/plan/materials/0/base_stock", float("inf"), "base_stock"),
        ("/plan/materials/0/service_time", "soon", "soon"),
        ("/plan/materials/0/review_period", 0, "at least 1"),
        ("/plan/materials/0/source", None, "Name one of 'mill', 'dealer'"),
        ("/plan/materials/0/source", "yard", "no source 'yard'"),
        ("/plan/materials/1/source", "mill", "remove this"),
        ("/plan/activities/0/duration", 3, "4 to 8 periods"),
        ("/plan/activities/0/duration", 9, "4 to 8 periods"),
        ("/plan/activities/0/duration", None, "a `duration`"),
        ("/plan/activities/0/mode", 0, "remove this"),
        ("/plan/activities/1/mode", 3, "Give 0 to 2"),
        ("/plan/activities/1/duration", 2, "takes 4 periods"),
        ("/plan/schedules/0/project_type", "barn", "no 'barn'"),
        ("/plan/schedules/0/activities/0/id", "erekt", "Did you mean 'erect'"),
        ("/plan/schedules/0/activities/0/start", 2, "service time of 3"),
    ],
)
def test_a_fault_is_placed_and_explained(pointer, value, words):
    found = faults(changed({pointer: value}))
    assert list(found) == [pointer]
    assert words in found[pointer]


@pytest.mark.parametrize(("name", "words"), [("bolt", "mean 'bolts'"), ("steel", "listed twice")])
def test_a_wrong_id_is_named_and_so_is_the_one_that_it_leaves_out(name, words):
    found = faults(changed({"/plan/materials/1/id": name}))
    assert words in found["/plan/materials/1/id"]
    assert "'bolts'" in found["/plan/materials"]


def test_a_duration_that_no_mode_has_is_refused():
    found = faults(changed({"/plan/activities/1": {"id": "roof", "duration": 3}}))
    assert "[2, 4]" in found["/plan/activities/1/duration"]


def test_only_a_type_that_needs_a_material_must_wait_for_it():
    early = {"/plan/schedules/0/activities/0/start": 0, "/plan/schedules/0/project_type": "shed"}
    assert read_simulation_request(changed(early)).decisions.schedules[0].activities[0].start == 0


def test_faults_of_the_instance_and_of_the_plan_come_together():
    both = {"/instance/project_types/0/rate": -1, "/plan/materials/1/base_stock": -1}
    assert faults(changed(both)).keys() == both.keys()


@pytest.mark.parametrize("document", [None, [], "plan", 7])
def test_what_is_no_object_is_shown_the_form(document):
    assert '{"instance"' in faults(document)[""]


def test_a_misspelt_decision_is_refused_though_other_fields_are_ignored():
    request = copy.deepcopy(REQUEST)
    request["plan"]["materials"][1] |= {"review_peroid": 5, "colour": "red", "cost": 3}
    request["plan"]["schedule"] = request["plan"].pop("schedules")

    with pytest.raises(InvalidInputError) as refusal:
        read_simulation_request(request)

    pointers = [fault.pointer for fault in refusal.value.errors]
    assert pointers == ["/plan/schedule", "/plan/materials/1/review_peroid"]
