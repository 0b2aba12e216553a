import pytest

from services.report.places import faults_in_words, path_in_words, places_in_words
from tests.services.report.advised import INSTANCE


@pytest.mark.parametrize(
    ("pointers", "words"),
    [
        (["/materials/0/max_service_time"], "Longest planned lead time of Steel"),
        (["/instance/activities/1/modes/0/cost", "/materials/0"], "Cost of roof; Steel"),
        (["/options/time_limit", "/axes/0/path", "/x", "/y"], "Time limit; Axis 1 and others"),
        (["/materials/99/lead_time", ""], "Lead time of materials"),
    ],
)
def test_pointers_are_put_in_words(pointers, words):
    assert places_in_words(pointers, INSTANCE, 2) == words


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("project_types/*/due", "Due date of all project types"),
        ("activities/roof/modes/1/cost", "Cost of roof (Prefab)"),
        ("activities/roof/modes/0/cost", "Cost of roof (the mode that takes 9)"),
        ("materials/sand/sources/far/lead_time", "Lead time of sand (far)"),
    ],
)
def test_paths_are_put_in_words(path, words):
    assert path_in_words(path, INSTANCE) == words


def test_each_fault_of_a_row_gets_its_place():
    error = "/project_types/1/due: Too low. /service_level: Too high."
    assert faults_in_words(error, INSTANCE) == "Due date of hut: Too low. Service level: Too high."
