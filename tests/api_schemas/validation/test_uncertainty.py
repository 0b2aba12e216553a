import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.instance import Instance, Options
from api_schemas.validation.reading import read_instance


def house(project_type=None, activity=None, **top):
    return {
        "project_types": [{"id": "house", "rate": 1, "due": 9, **(project_type or {})}],
        "activities": [{"id": "build", "duration": 5, **(activity or {})}],
        **top,
    }


@pytest.mark.parametrize(
    ("document", "pointer", "words"),
    [
        (house(activity={"optimistic_duration": 6}), "/activities/0/optimistic_duration", "above"),
        (
            house(activity={"pessimistic_duration": 4.5}),
            "/activities/0/pessimistic_duration",
            "below",
        ),
        (house({"on_time_target": 95}), "/project_types/0/on_time_target", "0.95 means 95%"),
        (house({"on_time_target": 0.9, "due": None}), "/project_types/0/due", "Give `due`"),
        (house(options={"simulated_projects": 10**12}), "/options/simulated_projects", "at most"),
        (house(options={"seed": 1.5}), "/options/seed", "whole number"),
        (house(calendar={"holidays": ["25.12.2027"]}), "/calendar/holidays/0", "2027-12-25"),
        (house(calendar={"workdays": []}), "/calendar/workdays", "at least one"),
    ],
)
def test_a_fault_names_its_place_and_cure(document, pointer, words):
    with pytest.raises(InvalidInputError) as refusal:
        read_instance(document)
    (fault,) = refusal.value.errors
    assert fault.pointer == pointer
    assert words in fault.detail


def test_estimates_are_not_rounded_and_survive_the_rounding_of_the_duration():
    estimates = {"duration": 4.2, "optimistic_duration": 3.3, "pessimistic_duration": 4.6}
    (activity,) = read_instance(house(activity=estimates)).instance.activities
    assert (activity.optimistic_duration, activity.duration) == (3.3, 5)
    assert activity.pessimistic_duration == 5


def test_weekdays_may_be_capitalised_or_short():
    calendar = read_instance(house(calendar={"workdays": ["Mon", "Saturday"]})).instance.calendar
    assert calendar.workdays == ["monday", "saturday"]


def test_a_target_makes_reliable_the_default_however_the_instance_is_passed():
    promise = house({"on_time_target": 0.9})
    edited = Instance(**house())
    edited.project_types[0].on_time_target = 0.9
    for document in (promise, Instance(**promise), Instance(**promise).model_dump(), edited):
        assert read_instance(document).instance.options.method == "reliable"
    assert read_instance(house()).instance.options.method == Options().method == "joint"
    asked = promise | {"options": {"method": "joint"}}
    assert read_instance(Instance(**asked)).instance.options.method == "joint"
