import pytest

from tests.services.importing.saved_files import csv, instance_of, links_of, only_fault, warnings_of


def after(cell):
    rows = '12,Dig,1\n14,"Form, pour",1\nA,,1\nA-10,,1\nBOSS,,1\nBO,,1\n007,,1'
    return csv("activities", f'ID,Name,Duration,Predecessors\n{rows}\nz,,1,"{cell}"')


@pytest.mark.parametrize(
    ("cell", "links"),
    [
        ("12SS+2d, 14", [("12", "SS", 2), ("14", "FS", 0)]),
        ("12,14", [("12", "FS", 0), ("14", "FS", 0)]),
        ("12 14", [("12", "FS", 0), ("14", "FS", 0)]),
        ("12ff - 1 wk;14FS+1,5 days", [("12", "FF", -7), ("14", "FS", 2)]),
        ("12SS+1,5d", [("12", "SS", 2)]),
        ("12SS+2,14", [("12", "SS", 2), ("14", "FS", 0)]),
        ("12+3", [("12", "FS", 3)]),
        ("12 (SF+1d)\n14: FF 2", [("12", "SF", 1), ("14", "FF", 2)]),
        ("A-10", [("A-10", "FS", 0)]),
        ("A-10SS-10", [("A-10", "SS", -10)]),
        ("A-10 SS", [("A-10", "SS", 0)]),
        ("BOSS", [("BOSS", "FS", 0)]),
        ("dig SS", [("12", "SS", 0)]),
        ("Form, pour", [("14", "FS", 0)]),
        ("7", [("007", "FS", 0)]),
        ("12.0", [("12", "FS", 0)]),
        ("-", []),
    ],
)
def test_predecessors_are_read_as_planners_type_them(cell, links):
    assert links_of(instance_of(after(cell)).activities[-1]) == links


@pytest.mark.parametrize("cell", ["A-7", "13SS+2d", "12FS+50%", "12FS+2 parsecs"])
def test_a_predecessor_that_is_not_clear_is_refused(cell):
    place = only_fault(after(cell)).place
    assert (place.row, place.column) == (9, "Predecessors")


def test_a_loose_match_is_told():
    assert "row 9" in warnings_of(after("7"))["loose_match"]


def test_resources_are_listed_with_amounts():
    instance = instance_of(
        csv("resources", "Resource,Capacity\ncrane,1\ncrew,400%\nsaw,9"),
        csv("activities", 'ID,Duration,Resource names\na,1,"crane, crew[150%], saw x2"'),
    )
    uses = [(use.resource, use.amount) for use in instance.activities[0].resources]
    assert uses == [("crane", 1), ("crew", 1.5), ("saw", 2)]
    assert instance.resources[1].capacity == 4


def test_resources_without_capacities_are_left_out_and_told():
    file = csv("activities", "ID,Duration,Resource names\na,1,Sam")
    assert instance_of(file).activities[0].resources == []
    assert "no Resources table" in warnings_of(file)["cell_ignored"]
