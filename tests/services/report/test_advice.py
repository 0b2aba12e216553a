"""Each piece of advice, in both directions."""

import pytest
from services.report.advice import advise

from services.report.wording import Units
from tests.services.report.advised import INSTANCE, plan_with


def advice(*changes, instance=INSTANCE, **figures):
    plan = plan_with(*changes, instance=instance, **figures)
    groups = advise(plan, instance, Units("EUR", "week"))
    return [each for group in groups.values() for each in group]


@pytest.mark.parametrize(
    ("before", "after", "action"),
    [(12, 9, "Finish 3 weeks sooner"), (9, 10, "Finish 1 week later")],
)
def test_a_finish_moves(before, after, action):
    details = [f"finish {before} → {after}"]
    assert advice(("hut", "finish", before, after)) == [("hut", action, details, None)]


@pytest.mark.parametrize(
    ("before", "after", "action", "weeks_bought"),
    [
        (10, 4, "Speed up by 6 weeks", 6),
        (10, 9, "Speed up by 1 week", 1),
        (4, 7, "Allow 3 weeks more", -3),
        (8, 9, "Allow 1 week more", -1),
        (6, 10, "Stop crashing", -4),
    ],
)
def test_a_duration_is_costed_for_every_project_of_a_year(before, after, action, weeks_bought):
    (given,) = advice(("frame", "duration", before, after), crashed_by=10 - after)
    assert given == ("frame", action, [f"duration {before} → {after}"], weeks_bought * 7 * 5 * 52)


@pytest.mark.parametrize(
    ("changes", "action", "extra"),
    [
        ([("duration", 9, 5), ("mode", 0, 1)], "Speed up by 4 weeks", 11),
        ([("duration", 5, 9), ("mode", 2, 0)], "Stop crashing", -17),
        ([("mode", 2, 1)], "Switch mode", -6),
    ],
)
def test_a_mode_is_costed_for_the_types_that_do_the_activity(changes, action, extra):
    (given,) = advice(*(("roof", *each) for each in changes))
    assert (given.action, given.annual_effect) == (action, extra * 2 * 52)


@pytest.mark.parametrize(
    ("before", "after", "review_period", "action"),
    [
        (2, 7, 1, "Hold more"),
        (2, 2.5, 1, "Hold more"),
        (7, 2, 1, "Hold less"),
        (2.5, 2, 1, "Hold less"),
        (0, 2, 1, "Start stocking"),
        (2, 0, 1, "Stop stocking"),
        (2, 0, 2, "Hold less"),  # lots still leave cycle stock
    ],
)
def test_safety_stock_moves(before, after, review_period, action):
    change = ("steel", "safety_stock", before, after)
    (given,) = advice(change, safety_stock=after, review_period=review_period)
    details = [f"safety stock {before} → {after}"]
    assert given == ("Steel", action, details, (after - before) * 3 * 52)


@pytest.mark.parametrize(
    ("field", "before", "after", "action", "detail"),
    [
        ("review_period", 2, 4, "Order less often", "review period 2 → 4"),
        ("review_period", 4, 2, "Order more often", "review period 4 → 2"),
        ("service_time", 1, 3, "Deliver later", "planned lead time 1 → 3"),
        ("service_time", 3, 1, "Deliver sooner", "planned lead time 3 → 1"),
    ],
)
def test_timing_moves_with_the_same_stock(field, before, after, action, detail):
    assert advice(("steel", field, before, after)) == [("Steel", action, [detail], 0)]


def test_stock_valued_by_its_unit_cost_is_held_at_the_annual_rate():
    (given,) = advice(("glass", "safety_stock", 1, 4))
    assert given.annual_effect == pytest.approx(3 * 80 * 0.25)


@pytest.mark.parametrize(("glass", "first"), [(30, "Steel"), (2, "glass"), (60, "glass")])
def test_the_largest_effect_comes_first_whether_it_costs_or_saves(glass, first):
    changes = ("steel", "safety_stock", 2, 1), ("glass", "safety_stock", 31, glass)
    assert advice(*changes)[0].subject == first
