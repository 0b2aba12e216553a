from datetime import timedelta

import pytest

import pdsc
from tests.services.history.records import FIRST, purchases, table
from tests.services.importing.saved_files import csv

SHED = {
    "time_unit": "week",
    "project_types": [{"id": "shed", "rate": 9}],
    "materials": [
        {"id": "B1", "lead_time": 1, "inbound_service_time": 1, "holding_cost": 1},
        {
            "id": "R1",
            "name": "Rod",
            "sources": [{"id": "mill", "lead_time": 1}, {"id": "new", "lead_time": 10}],
            "holding_cost": 1,
        },
        {"id": "frame", "lead_time": 2, "holding_cost": 1, "inputs": [{"material": "B1"}]},
    ],
    "activities": [
        {"id": "1", "name": "Roof", "duration": 10, "materials": [{"material": "frame"}]},
        {"id": "2", "duration": 4, "materials": [{"material": "R1"}]},
        {"id": "3", "duration": 4, "pessimistic_duration": 5},
    ],
}
WEEKS = [21, 35] * 5


def test_lead_times_go_to_the_supplier_that_they_were_seen_with():
    history = purchases(
        ("[B1] Beam", "Old", [70] * 10), ("[B1] Beam", "Mill", WEEKS), ("rod", "Mill", WEEKS)
    )
    estimates = pdsc.estimate([history], SHED)
    beam, rod, frame = estimates.instance.materials
    assert (beam.lead_time, beam.lead_time_std) == (3, 1.054)
    assert [(each.lead_time, each.lead_time_std) for each in rod.sources] == [
        (4, 1.054),
        (10, pytest.approx(2.15, abs=0.01)),
    ]
    assert (frame.lead_time, frame.lead_time_std) == (2, 0)
    assert "'R1 from new'" in estimates.warnings[-1].detail


def test_rates_and_three_points_go_into_the_instance():
    confirmed = table("Confirmed", [[FIRST + timedelta(14 * n)] for n in range(40)])
    durations = table("Task,Planned,Actual", [("roof", 5, 6)] * 10, "durations.csv")
    instance = pdsc.estimate([confirmed, durations], SHED).instance
    assert instance.project_types[0].rate == 0.5
    assert instance.project_types[0].variance == pytest.approx(0.25, abs=0.01)
    assert [each.pessimistic_duration for each in instance.activities] == [16, 6.4, 5]


def test_other_files_are_imported_as_the_instance():
    materials = csv("materials", "ID,Lead time,Holding cost\nrod,1,1")
    instance = pdsc.estimate([purchases(("rod", "Mill", WEEKS)), materials]).instance
    assert instance.materials[0].lead_time == 28


def test_another_time_unit_than_the_instances_is_refused():
    with pytest.raises(pdsc.InvalidInputError, match="counts in weeks"):
        pdsc.estimate([purchases(("rod", "Mill", WEEKS))], SHED, time_unit="day")


def test_a_large_instance_is_taken_too():
    large = SHED | {
        "materials": [
            *SHED["materials"],
            *({"id": f"spare part {n}", "lead_time": 1, "holding_cost": 1} for n in range(1500)),
        ]
    }
    assert len(pdsc.estimate([purchases(("rod", "Mill", WEEKS))], large).instance.materials) == 1503
