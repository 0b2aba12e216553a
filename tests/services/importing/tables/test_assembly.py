import pytest

from tests.services.importing.saved_files import csv, instance_of, links_of, only_fault

TASKS = csv("tasks", "ID,Task name,Duration\n1,Frame,4\n2,Clad,3\n3,Clad,2")
ITEMS = csv("items", "Item,Lead time,Holding cost\nwall,1,1\nstud,1,1")


def test_one_sheet_may_list_materials_with_where_they_are_used():
    bill = csv(
        "bom",
        """
        Activity,Parent,Item,Qty,Lead time,Holding cost
        Frame,,wall,4,2,9
        ,wall,stud,12,5,1
        2,,stud,3,5,1
        """,
    )
    instance = instance_of(TASKS, bill)
    wall, stud = instance.materials
    assert [(part.material, part.quantity) for part in wall.inputs] == [("stud", 12)]
    needs = [[(n.material, n.quantity) for n in a.materials] for a in instance.activities]
    assert needs == [[("wall", 4)], [("stud", 3)], []]
    assert stud.lead_time == 5


def test_repeats_of_an_item_must_agree():
    bill = csv("bom", "Activity,Item,Lead time,Holding cost\n1,stud,5,1\n2,stud,6,1")
    assert "differs from bom.csv, row 2" in only_fault(TASKS, bill).detail


def test_an_indented_bill_gives_each_row_the_one_above_it_as_parent():
    bill = csv(
        "bom",
        """
        Level,Item,Qty,Lead time,Holding cost
        0,house,,1,1
        .1,wall,4,1,1
        ..2,stud,12,1,1
        .1,roof,1,1,1
        ..2,wall,2,1,1
        ...3,stud,12,1,1
        """,
    )
    inputs = {
        m.id: [(i.material, i.quantity) for i in m.inputs] for m in instance_of(bill).materials
    }
    assert inputs == {
        "house": [("wall", 4), ("roof", 1)],
        "wall": [("stud", 12)],
        "stud": [],
        "roof": [("wall", 2)],
    }


@pytest.mark.parametrize(
    "header",
    [
        "Parent,Component,Qty",
        "Item,Component,Qty per",
        "Material,Input,Quantity",
        "Assembly,Item,Qty",
    ],
)
def test_inputs_go_from_the_component_to_the_parent(header):
    wall, stud = instance_of(ITEMS, csv("bom", f"{header}\nwall,stud,12")).materials
    assert [(part.material, part.quantity) for part in wall.inputs] == [("stud", 12)]
    assert stud.inputs == []


def test_a_name_that_two_activities_share_is_refused():
    fault = only_fault(TASKS, ITEMS, csv("needs", "Task,Item\nClad,wall"))
    assert "could be any of '2', '3'" in fault.detail


def test_crash_costs_for_an_unknown_activity_are_refused():
    fault = only_fault(TASKS, csv("crash", "Activity,Min duration,Crash cost\nFrome,2,50"))
    assert "no activity has the ID or name 'Frome'" in fault.detail


def test_a_textbook_crash_table_must_say_which_cost_it_gives():
    table = "Activity,Normal time,Crash time,Normal cost,{}\nA,6,4,1000,1500"
    assert "Total crash cost" in only_fault(csv("tasks", table.format("Crash cost"))).detail
    total = instance_of(csv("tasks", table.format("Total crash cost")))
    assert total.activities[0].crash_cost == 250
    slope = instance_of(csv("tasks", table.format("Crash cost per day")))
    assert slope.activities[0].crash_cost == 1500


def test_links_may_have_a_table_of_their_own():
    links = csv("relationships", "Predecessor,Successor,Type,Lag (weeks)\n1,2,Start to Start,1")
    assert links_of(instance_of(TASKS, links).activities[1]) == [("1", "SS", 7)]
