import pytest

from services.importing.reading import import_files
from tests.services.importing.saved_files import (
    csv,
    instance_of,
    links_of,
    only_fault,
)


def network(*files):
    """By name: each activity's duration, and its links by name."""
    activities = instance_of(*files).activities
    names = {each.id: each.name or each.id for each in activities}
    return {
        names[each.id]: (each.duration, [(names[other], *rest) for other, *rest in links_of(each)])
        for each in activities
    }


CHAIN = {"Dig": (2, []), "Pour": (5, [("Dig", "SS", 1)]), "Roof": (3, [("Pour", "FS", 0)])}


@pytest.mark.parametrize(
    "text",
    [
        "ID,Name,Duration,Successors\n1,Dig,2,2SS+1\n2,Pour,5,3\n3,Roof,3,",
        "ID,Name,Duration,Predecessors,Successors\n1,Dig,2,,2SS+1\n2,Pour,5,1,3\n3,Roof,3,2,",
        "Task Name,Duration,Predecessors\nDig,2,\nPour,5,1SS+1\nRoof,3,2",
        "Code,Name,Duration,Predecessors\nA,Dig,2,\nB,Pour,5,1SS+1\nC,Roof,3,2",
        "Row,Name,Duration,Predecessors\n7,Dig,2,\n8,Pour,5,7SS+1\n12,Roof,3,8",
        "ID,Name,Duration,Predecessors,Link type,Lag\n1,Dig,2,,,\n2,Pour,5,1,SS,1\n3,Roof,3,2,FS,0",
        (
            "Activity ID,Activity Name,Original Duration,Successors,Successor Details\n"
            "A1,Dig,2,A2,A2: SS 1\nA2,Pour,5,A3,A3: FS\nA3,Roof,3,,"
        ),
        (
            "Activity ID,Activity Name,Original Duration(h),Predecessor Details\n"
            "A1,Dig,16,\nA2,Pour,40,A1: SS 8\nA3,Roof,24,A2: FS"
        ),
        (
            "ID,Name,Begin date,End date,Duration,Predecessors\n0,Dig,,,2,\n"
            "1,Pour,,,5,0-SS=P1D\n2,Roof,,,3,1"
        ),
        (
            "ID,Task Mode,Name,Duration,Predecessors\n1,Auto,Dig,16 hrs,\n"
            "2,Auto,Pour,1 wk?,1SS+50%\n3,Auto,Roof,3 days,2"
        ),
        "ID,Name,Duration,Predecessors\n1,Dig,2 days,\n2,Pour,1 wk,1SS+1 day\n3,Roof,3 days,2",
    ],
)
def test_links_mean_the_same_however_they_are_given(text):
    assert network(csv("export", text)) == CHAIN


@pytest.mark.parametrize(
    "text",
    [
        (
            "ID,Name,Duration,Predecessors,Outline Level\n1,Base,6,,1\n2,Dig,2,,2\n"
            "3,Pour,5,2SS+1,2\n4,Roof,3,3,1"
        ),
        (
            "ID,Name,Duration,Predecessors,WBS\n1,Base,6,,1\n2,Dig,2,,1.1\n"
            "3,Pour,5,2SS+1,1.2\n4,Roof,3,3,2"
        ),
        "WBS,Name,Duration,Predecessors\n1,Base,6,\n1.1,Dig,2,\n1.2,Pour,5,1.1SS+1\n2,Roof,3,1.2",
        "ID,Name,Duration,Predecessors\n1,Base,,\n1.1,Dig,2,\n1.2,Pour,5,1.1SS+1\n2,Roof,3,1.2",
        "ID,Name,Duration,Predecessors\n1,Base,6,\n2,   Dig,2,\n3,   Pour,5,2SS+1\n4,Roof,3,3",
        (
            "ID,Name,Duration,Predecessors,Summary\n1,Base,6,,Yes\n2,Dig,2,,No\n"
            "3,Pour,5,2SS+1,No\n4,Roof,3,3,No"
        ),
        (
            "ID,Name,Duration,Predecessors,Parent\n1,Base,6,,\n2,Dig,2,,1\n"
            "3,Pour,5,2SS+1,1\n4,Roof,3,3,"
        ),
        (
            "ID,Name,Duration,Predecessors,Active\n1,Pile,9,,No\n2,Dig,2,1,Yes\n"
            "3,Pour,5,2SS+1,Yes\n4,Roof,3,3,Yes"
        ),
        (
            "Activity ID,Activity Name,Original Duration,Predecessor Details\nBase,,6,\n"
            "A1,Dig,2,\nA2,Pour,5,A1: SS 1\nA3,Roof,3,A2: FS"
        ),
        (
            "Activity ID,Activity Name,Original Duration,Predecessor Details,Activity Type\n"
            "A0,Site,9,A1: SS,Level of Effort\nA1,Dig,2,,\nA2,Pour,5,A1: SS 1,\n"
            "A3,Roof,3,A2: FS,"
        ),
    ],
)
def test_summaries_bands_and_inactive_tasks_are_left_out_and_listed(text):
    assert network(csv("export", text)) == CHAIN
    (reading,) = import_files([csv("export", text)]).readings
    assert [each.rows for each in reading.left_out] == [[2]]


def test_a_summarys_links_join_the_tasks_under_it_and_its_cost_does_not_count():
    file = csv(
        "tasks",
        """
        ID,Name,Duration,Predecessors,Outline Level,Cost
        1,Permit,1,,1,5
        2,Base,5,1,1,30
        3,Dig,2,,2,10
        4,Pour,5,,2,20
        5,Roof,3,2,1,1
        """,
    )
    links = {name: [link[0] for link in links] for name, (_, links) in network(file).items()}
    assert links == {"Permit": [], "Dig": ["Permit"], "Pour": ["Permit"], "Roof": ["Dig", "Pour"]}
    assert sum(each.cost for each in instance_of(file).activities) == 36


@pytest.mark.parametrize(
    "text",
    [
        "ID,Duration,Predecessors\n1,5,\n1.1,2,1",
        "ID,Duration,Level\na,2,1\nb,5,2",
        "ID,Name,Duration\n1,Dig,2\n2,   Pour,5",
    ],
)
def test_a_look_that_the_durations_or_links_belie_is_no_outline(text):
    assert len(instance_of(csv("tasks", text)).activities) == 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,Duration,Predecessors\nDig,1,\n\nPour,1,\nWall,1,\nRoof,1,3", "count blank rows"),
        ("ID,Name,Duration,Predecessors\n1,Dig,1,\n5,Pour,1,\n9,Roof,1,2", "'2'"),
        ("ID,Duration,Predecessors,Summary\na,1,,yes\nb,1,a,no", "tasks are not known"),
        ("ID,Duration,Outline level,Materials\na,1,1,x\nb,1,2,", "this row is a summary"),
        ("ID,Duration,Start\na,1,1/2/2027\nb,1,3/2/2027", "day and month swapped"),
        ("ID,Name,Duration,Predecessors\n1,A,7 d,\n2,B,2 d,\n3,C,5 d,2", "may be their summary"),
        ("ID,Name,Duration,Predecessors\nBase,,7,\n2,B,2,\n3,C,5,2", "may be their summary"),
        ("ID,Duration,Outline level\na,1,1\nb,,2", "give the task a duration"),
    ],
)
def test_a_schedule_in_doubt_is_refused(text, words):
    assert words in only_fault(csv("tasks", text)).detail.replace('"', "'")


@pytest.mark.parametrize(
    "dates",
    [
        ("2027-03-01", "2027-03-08", "2027-03-11", "2027-03-12"),
        ("Mon 3/1/27", "Mon 3/8/27", "Thu 3/11/27", "Fri 3/12/27"),
        ("01/03/2027", "08/03/2027", "11/03/2027", "12/03/2027"),
        ("01-Mar-27 08:00", "08-Mar-27 17:00", "11-Mar-27 08:00*", "12-Mar-27 17:00"),
    ],
)
def test_a_task_placed_by_date_keeps_its_place_and_its_order(dates):
    text = "ID,Duration,Start,Finish\na,6,{},{}\nb,2,{},{}".format(*dates)
    instance = instance_of(csv("tasks", text))
    second = instance.activities[1]
    assert (instance.time_unit, second.earliest_start, links_of(second)) == (
        "workday",
        8,
        [("a", "FS", 0)],
    )


def test_dates_that_the_links_explain_change_nothing():
    text = "ID,Duration,Predecessors,Start\na,6,,2027-03-01\nb,2,a,2027-03-09"
    assert instance_of(csv("tasks", text)) == instance_of(
        csv("tasks", "ID,Duration,Predecessors\na,6,\nb,2,a")
    )


def test_a_deadline_may_be_a_date():
    text = (
        "ID,Task Mode,Duration,Start,Finish,Deadline\n"
        "1,Auto,2 days,2027-03-01,2027-03-02,2027-03-08"
    )
    assert instance_of(csv("tasks", text)).activities[0].deadline == 6


TASKS = csv("Task_Table", "ID,Task Mode,Name,Duration\n1,Auto,Glaze,2 days")
SHEET = csv(
    "Resource_Table",
    """
    ID,Name,Type,Material Label,Max Units,Standard Rate
    1,Fitters,Work,,300%,$40.00/hr
    2,Glass,Material,m2,,$25.00
    3,Travel,Cost,,,
    """,
)


@pytest.mark.parametrize(
    "files",
    [
        [
            TASKS,
            csv(
                "Assignment_Table",
                (
                    "Task Name,Resource Name,Work,Units\nGlaze,Fitters,32h,200%\n"
                    "Glaze,Glass,12 m2,12 m2\nGlaze,Travel,,"
                ),
            ),
        ],
        [
            csv(
                "Task_Table",
                (
                    "ID,Task Mode,Name,Duration,Resource Names\n"
                    '1,Auto,Glaze,2 days,"Fitters[200%],Glass[12 m2]"'
                ),
            )
        ],
    ],
)
def test_projects_crews_are_resources_and_its_materials_are_needs(files):
    result = import_files([SHEET, *files])
    assert [(each.id, each.capacity) for each in result.instance.resources] == [("Fitters", 3)]
    assert result.instance.activities[0].resources[0].amount == 2
    assert [each.id for each in result.incomplete_materials] == ["Glass"]
    given = csv("materials", "ID,Lead time\nGlass,10"), csv("settings", "Holding rate,20%")
    instance = instance_of(SHEET, *files, *given)
    assert (instance.materials[0].unit_cost, instance.activities[0].materials[0].quantity) == (
        25,
        12,
    )


def test_ganttprojects_resources_stand_below_its_tasks():
    text = (
        "ID,Name,Begin date,End date,Duration,Resources,Assignments\n"
        "0,Dig,,,2,Al,4:50.00\n\n\nID,Name,Default role\n4,Al,x"
    )
    instance = instance_of(csv("house", text))
    assert (instance.resources[0].capacity, instance.activities[0].resources[0].amount) == (1, 0.5)


def test_primaveras_sheet_of_relationships_outranks_its_list_of_predecessors():
    tasks = csv(
        "TASK",
        (
            "task_code,task_name,target_drtn_hr_cnt,pred_list\n"
            "Activity ID,Activity Name,Original Duration(d),(*)Predecessors\nA1,Dig,2,\n"
            "A2,Pour,5,A1\nA3,Roof,3,A2"
        ),
    )
    links = csv(
        "TASKPRED", "Predecessor,Successor,Relationship Type,Lag(d)\nA1,A2,SS,1\nA2,A3,FS,0"
    )
    assert network(tasks, links) == CHAIN


@pytest.mark.parametrize(
    ("time_unit", "periods"), [("workday", [20, 10, 10]), ("day", [28, 14, 14])]
)
def test_projects_days_weeks_and_months_are_all_working_time(time_unit, periods):
    tasks = csv("Task_Table", "ID,Duration\n1,1 mon\n2,2 wks\n3,10 days")
    instance = instance_of(csv("settings", f"Time unit,{time_unit}"), tasks)
    assert [activity.duration for activity in instance.activities] == periods


def test_bare_durations_under_primaveras_headers_could_be_days_or_the_time_unit():
    weekly = csv("settings", "Time unit,week")
    table = "Activity ID,Activity Name,Original Duration{}\nA1,Dig,10"
    assert "could be days" in only_fault(weekly, csv("export", table.format(""))).detail
    assert instance_of(weekly, csv("export", table.format("(d)"))).activities[0].duration == 2


def test_an_outline_in_plain_days_leaves_the_working_week_alone():
    tasks = csv("tasks", "ID,Duration,Outline level,Materials\na,2,1,\nb,2,2,x")
    instance = instance_of(tasks, csv("items", "ID,Lead time (workdays),Holding cost\nx,10,1"))
    assert (instance.materials[0].lead_time, instance.calendar) == (14, None)


def test_tasks_of_a_few_hours_are_counted_in_hours():
    instance = instance_of(csv("tasks", "ID,Duration,Predecessors\na,2 hrs,\nb,3 hrs,a"))
    assert (instance.time_unit, instance.activities[1].duration) == ("hour", 3)
