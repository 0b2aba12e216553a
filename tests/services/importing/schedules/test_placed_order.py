import random

import pytest

import pdsc
from tests.services.importing.saved_files import csv, links_of
from tests.services.importing.schedules.schedule_facts import after, at, dated, limit, task


def day(workday):
    """The date in January on which that workday, from 0, falls."""
    return 1 + workday + 2 * (workday // 5)


def placed(key, start, days, *relations):
    return task(key, days, *relations, **limit("START_NO_EARLIER_THAN", at(day(start))))


def times(instance):
    (schedule,) = pdsc.solve(instance).schedules
    return [(each.start, each.finish) for each in schedule.activities]


def late(key, lead_time):
    return [
        csv("materials", f"ID,Lead time,Holding cost\nrebar,{lead_time},1"),
        csv("needs", f"Activity,Material\n{key},rebar"),
    ]


def test_concrete_is_not_poured_before_late_reinforcement(convert):
    instance, told = convert(placed(1, 2, 3), placed(2, 5, 1), placed(3, 8, 2), tables=late(1, 30))
    assert times(instance) == [(30, 33), (33, 34), (34, 36)]
    assert links_of(instance.activities[2]) == [("2", "FS", 0)]
    assert "tasks 2, 3: placed by date and not by links" in told


@pytest.mark.parametrize("seed", range(8))
def test_a_bar_chart_keeps_its_dates_and_its_order_whichever_task_is_late(convert, seed):
    rng = random.Random(seed)
    spans = [(start, start + rng.randint(0, 4)) for start in rng.choices(range(1, 15), k=12)]
    tasks = [placed(key, start, finish - start) for key, (start, finish) in enumerate(spans, 1)]
    assert times(convert(*tasks)[0]) == spans

    moved = times(convert(*tasks, tables=late(rng.randint(1, 12), 40))[0])

    for (start, finish), (new_start, new_finish) in zip(spans, moved, strict=True):
        for (other, _), (new_other, _) in zip(spans, moved, strict=True):
            assert start >= other or new_start <= new_other
            assert not start < finish <= other or new_finish <= new_other


def test_a_delivery_date_in_a_linked_schedule_waits_for_nothing(convert):
    chain = [task(1, 2), *(task(key, 2, after(key - 1)) for key in (2, 3))]
    instance, told = convert(*chain, placed(4, 5, 0), task(5, 1, after(3), after(4)))
    assert links_of(instance.activities[3]) == []
    assert "placed by date" not in told


def test_a_placed_task_in_a_linked_schedule_follows_work_that_leads_nowhere(convert):
    chain = [task(1, 2), *(task(key, 2, after(key - 1)) for key in (2, 3, 4))]
    instance, _ = convert(*chain, placed(5, 9, 1))
    assert links_of(instance.activities[4]) == [("4", "FS", 0)]


def test_a_link_that_runs_back_in_time_makes_no_cycle(convert):
    instance, _ = convert(placed(1, 10, 2), placed(2, 4, 1, after(1, minutes=-9 * 480)))
    assert times(instance) == [(10, 12), (4, 5)]


def test_dates_without_links_or_constraints_place_a_task(convert):
    instance, _ = convert(dated(1, 1, 5, 5), dated(2, 8, 9, 2), tables=late(1, 10))
    assert times(instance) == [(10, 15), (15, 17)]


def test_a_setting_leaves_the_dates_unlinked(convert):
    settings = csv("settings", "Keep task order,no")
    instance, _ = convert(task(1, 2), placed(2, 5, 1), tables=[settings])
    assert links_of(instance.activities[1]) == []
