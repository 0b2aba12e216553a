import json

import pytest

from api_schemas.faults import Place
from services.importing.reading import ImportStoppedError, import_files
from services.importing.template import write_template
from tests.services.importing.saved_files import (
    csv,
    faults_of,
    instance_of,
    only_fault,
    warnings_of,
    xlsx,
    zipped,
)

TYPES = csv("project types", "ID,Rate,Due,Delay penalty\nhouse,0.5,10,100")
MATERIALS = csv("materials", "ID,Name,Lead time,Holding cost\n007,Steel,5,2\nglass,Glass,3,1")
ACTIVITIES = csv("activities", "ID,Name,Duration,Predecessors\n1,Frame,4,\n2,Glaze,2,1")
NEEDS = csv("needs", "Activity,Material,Qty\n1,007,3\nGlaze,Glass,")
SET = (TYPES, MATERIALS, ACTIVITIES, NEEDS)
STEEL = {"id": "steel", "lead_time": 5, "holding_cost": 2}


def as_json(document):
    return "plan.json", json.dumps(document).encode()


def test_a_set_of_csv_files_is_one_instance_in_any_order():
    result = import_files(SET)
    assert result.warnings == []
    needs = [[(n.material, n.quantity) for n in a.materials] for a in result.instance.activities]
    assert needs == [[("007", 3)], [("glass", 1)]]
    assert instance_of(*reversed(SET)) == result.instance


def test_a_zip_reads_like_its_files_and_ignores_what_the_desktop_added():
    members = [(f"plan/{name}", content) for name, content in SET]
    clutter = [("__MACOSX/plan/._needs.csv", b"\0\5"), ("plan/.DS_Store", b"\0\1")]
    assert instance_of(zipped(members + clutter)) == instance_of(*SET)


def test_a_file_sent_twice_is_read_once():
    assert instance_of(*SET, ("needs (1).csv", NEEDS[1])) == instance_of(*SET)


def test_every_fault_is_reported_at_once_with_its_place():
    faults = faults_of(
        xlsx(
            {
                "Materials": [
                    ["Steel works"],
                    [],
                    ["SKU", "Lead time", "Holding cost"],
                    ["a", "soon", 1],
                    ["b", -2, 1],
                    ["c", "", 1],
                ]
            }
        )
    )
    assert [fault.place for fault in faults] == [
        Place(file="plan.xlsx", sheet="Materials", row=row, column="Lead time") for row in (4, 5, 6)
    ]
    assert faults[0].detail == (
        "plan.xlsx, sheet Materials, row 4, column B (Lead time): 'soon' is not a number"
    )
    assert faults[1].pointer == "/materials/1/lead_time"


def test_a_fault_of_the_instance_is_traced_to_the_row_that_caused_it():
    fault = only_fault(TYPES, MATERIALS, ACTIVITIES, csv("needs", "Activity,Item\n1,007\n2,glas"))
    assert fault.place == Place(file="needs.csv", row=3, column="Item")
    assert "glass" in fault.detail


def test_a_cycle_is_traced_to_a_predecessor_cell():
    fault = only_fault(TYPES, csv("activities", "ID,Duration,Predecessors\na,1,b\nb,1,a"))
    assert fault.place.column == "Predecessors"


def test_a_warning_of_the_instance_names_its_rows():
    result = import_files([csv("materials", "ID,Lead time,Holding cost\na,1.5,1\nb,2,1\nc,.5,1")])
    rounded = next(w for w in result.warnings if "/materials/0/lead_time" in w.pointers)
    assert rounded.detail.startswith("materials.csv, rows 2, 4, column B (Lead time): ")
    assert [material.lead_time for material in result.instance.materials] == [2, 2, 1]


def test_a_warning_of_the_import_points_into_the_instance():
    result = import_files([csv("materials", "ID,Lead time,Holding cost\na,1,1\nb,2 wks,1")])
    assert result.warnings[0].code == "unit_converted"
    assert result.warnings[0].pointers == ["/materials/1/lead_time"]


def test_activities_without_a_type_get_one_project_a_year():
    (default,) = instance_of(ACTIVITIES).project_types
    assert default.rate == pytest.approx(1 / 365)
    assert "default_project_type" in warnings_of(ACTIVITIES)


def test_a_table_adds_to_a_json_instance_and_says_what_it_replaces():
    files = as_json({"materials": [STEEL]}), csv("items", "ID,Lead time,MOQ\nsteel,9,0\n")
    (steel,) = instance_of(*files).materials
    assert (steel.lead_time, steel.holding_cost) == (9, 2)
    assert "plan.json" in warnings_of(*files)["value_replaced"]


def test_two_tables_that_disagree_are_refused():
    fault = only_fault(MATERIALS, csv("more materials", "ID,Lead time\n007,6"))
    assert "materials.csv, row 2, column C (Lead time)" in fault.detail
    assert fault.place.file == "more materials.csv"


def test_the_result_of_an_import_can_be_imported():
    result = import_files(SET)
    assert instance_of(("result.json", result.model_dump_json().encode())) == result.instance


def test_a_fault_in_json_keeps_its_pointer():
    fault = only_fault(
        as_json({"materials": [STEEL | {"lead_time": -1}]}), csv("needs", "Activity,Item")
    )
    assert fault.detail.startswith("plan.json: at /materials/0/lead_time: ")


@pytest.mark.parametrize(
    "document",
    [
        [],
        {"materials": 5},
        {"materials": [None]},
        {"materials": [STEEL | {"inputs": 3, "external_demand": 4}]},
        {"time_unit": [], "options": 3, "materials": [STEEL | {"id": {}}]},
        {"activities": [{"id": "a", "duration": "x", "materials": "steel"}]},
    ],
)
def test_malformed_json_beside_tables_is_refused_in_words(document):
    inputs = csv("inputs", "Parent,Material\nsteel,007")
    assert faults_of(as_json(document), MATERIALS, inputs)


def test_nothing_to_import_is_refused():
    assert "no file" in only_fault().detail
    assert only_fault(("plan.xlsx", write_template(None))).place.file == "plan.xlsx"


def test_an_import_can_be_stopped():
    with pytest.raises(ImportStoppedError):
        import_files(SET, should_stop=lambda: True)


def test_control_characters_in_a_file_do_not_reach_a_terminal():
    fault = only_fault(("\x1b[2J.csv", b"ID,Lead time,Holding cost\na,\x1b[31m,1"))
    assert "\x1b" not in fault.detail
