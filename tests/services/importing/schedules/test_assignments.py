import pytest

import pdsc
from api_schemas.faults import InvalidInputError
from services.importing.template import write_template
from tests.services.importing.saved_files import csv
from tests.services.importing.schedules.schedule_facts import dated, task, uses

CRANE = {"id": "Crane", "limit": 1}
PANEL = {"id": "Panel", "is_material": True, "price": 400}
LIFTS = dated(1, 1, 5, 5, **uses((1, 1), (2, 8))), dated(2, 8, 12, 5, levelled=True, **uses((1, 1)))
SITE = {"resources": {1: CRANE, 2: PANEL, 3: {"id": "Idle", "limit": 1}}}
RATE = csv("settings", "Holding rate,20%")


def needs_of(activity):
    return [(need.material, need.quantity) for need in activity.materials]


def test_a_schedule_alone_solves_within_its_crews_limits(convert):
    instance, told = convert(*LIFTS, **SITE)
    assert [(each.id, each.capacity) for each in instance.resources] == [("Crane", 1)]
    assert pdsc.solve(instance).schedules[0].finish == 10
    assert "no lead time, so nothing waits for them: 'Panel'" in told
    assert "its dates run to" not in told


@pytest.mark.parametrize(
    ("limit", "words"), [(1, "overload these resources"), (None, "gives these resources no limit")]
)
def test_a_crew_gets_the_peak_of_the_files_own_dates(convert, limit, words):
    tasks = [dated(1, 1, 3, 3, **uses((1, 1))), dated(2, 3, 4, 2, **uses((1, 0.5)))]
    instance, told = convert(
        *tasks, dated(3, 5, 5, 1, **uses((1, 1))), resources={1: CRANE | {"limit": limit}}
    )
    assert instance.resources[0].capacity == 1.5
    assert words in told


def test_a_lead_time_completes_an_assigned_material(convert):
    materials = csv("materials", "ID,Lead time\npanel,10")
    instance, _ = convert(*LIFTS, tables=[materials, RATE], **SITE)
    assert [(m.id, m.lead_time, m.unit_cost) for m in instance.materials] == [("Panel", 10, 400)]
    assert needs_of(instance.activities[0]) == [("Panel", 8)]


def test_a_lead_time_is_all_that_a_priced_material_lacks(convert):
    instance, told = convert(*LIFTS, tables=[csv("materials", "ID,Lead time\npanel,10")], **SITE)
    assert f"{instance.annual_holding_rate:.0%} is assumed" in told


def test_a_table_may_know_the_material_by_another_id(convert):
    materials = csv("materials", "ID,Name,Lead time\nP-1,Panel,10")
    instance, _ = convert(*LIFTS, tables=[materials, RATE], **SITE)
    assert [(each.id, each.unit_cost) for each in instance.materials] == [("P-1", 400)]
    assert needs_of(instance.activities[0]) == [("P-1", 8)]


def test_tables_replace_what_the_schedule_says_and_do_not_add_to_it(convert):
    tables = [
        csv("materials", "ID,Lead time,Holding cost\nPanel,10,2"),
        csv("needs", "Activity,Material,Quantity\n1,Panel,9"),
        csv("resources", "ID,Capacity\nCrane,3"),
        csv("assignments", "Activity,Resource,Amount\n1,Crane,2"),
    ]
    instance, _ = convert(*LIFTS, tables=tables, **SITE)
    first = instance.activities[0]
    assert (needs_of(first), [use.amount for use in first.resources]) == ([("Panel", 9)], [2])
    assert (instance.materials[0].unit_cost, instance.resources[0].capacity) == (None, 3)


def test_a_table_that_lists_the_material_but_no_lead_times_is_refused(convert):
    with pytest.raises(InvalidInputError, match=r"(?i)lead.time"):
        convert(*LIFTS, tables=[csv("materials", "ID,Holding cost\nPanel,2")], **SITE)


def test_a_summarys_material_is_needed_by_its_first_activity(convert):
    summary = task(9, role="summary", **uses((1, 1), (2, 8)))
    under = dated(1, 3, 3, 1, parent=9), dated(2, 1, 1, 1, parent=9)
    materials = csv("materials", "ID,Lead time\nPanel,10")
    instance, told = convert(summary, *under, tables=[materials, RATE], **SITE)
    assert [needs_of(each) for each in instance.activities] == [[], [("Panel", 8)]]
    assert "task 9: what is assigned to a task that only spans others" in told


def test_the_template_lists_the_materials_for_their_lead_times(imported):
    alone = imported(*LIFTS, **SITE)
    workbook = "plan.xlsx", write_template(alone.instance, alone.incomplete_materials)
    assert imported(*LIFTS, tables=[workbook], **SITE).instance == alone.instance

    filled = [workbook, RATE, csv("materials", "ID,Lead time\nPanel,10")]
    completed = imported(*LIFTS, tables=filled, **SITE)

    assert needs_of(completed.instance.activities[0]) == [("Panel", 8)]
    assert completed.incomplete_materials == []
