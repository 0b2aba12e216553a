"""Each piece of advice, in both directions."""

import pytest

from services.report.content.advice import advice_table, advise
from tests.services.report.advised import facts_of, plan_with, simulated, simulation_with


def advice(*changes, **figures):
    return advise(facts_of(plan_with(*((*each, 1) for each in changes), **figures)))


def said(*changes, **figures):
    (given,) = advice(*changes, **figures)
    return given.action, *given.details


@pytest.mark.parametrize(
    ("before", "after", "action"),
    [(12, 9, "Plan to finish 3 weeks sooner"), (9, 10, "Plan to finish 1 week later")],
)
def test_a_finish_moves(before, after, action):
    assert said(("hut", "finish", before, after)) == (action, f"finish {before} → {after}")


@pytest.mark.parametrize(
    ("before", "after", "action"),
    [
        (10, 4, "Speed up by 6 weeks"),
        (10, 9, "Speed up by 1 week"),
        (4, 7, "Allow 3 weeks more"),
        (8, 9, "Allow 1 week more"),
        (6, 10, "Stop crashing"),
    ],
)
def test_a_duration_moves(before, after, action):
    change = "frame", "duration", before, after
    assert said(change, crashed_by=10 - after) == (action, f"duration {before} → {after}")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            [("duration", 9, 5), ("mode", 0, 1)],
            ("Speed up by 4 weeks", "9 weeks at 3 EUR → Prefab"),
        ),
        (
            [("duration", 5, 9), ("mode", 2, 0)],
            ("Allow 4 weeks more", "5 weeks → 9 weeks at 3 EUR"),
        ),
        ([("mode", 2, 1)], ("Switch mode", "5 weeks → Prefab")),
    ],
)
def test_a_mode_goes_by_its_name_or_its_terms(changes, expected):
    assert said(*(("roof", *each) for each in changes)) == expected


@pytest.mark.parametrize(
    ("before", "after", "review_period", "action"),
    [
        (1.2, 6.01, 1, "Hold 7, up from 2"),
        (7, 2.0000000001, 1, "Hold 2, down from 7"),
        (0, 0.66, 1, "Start stocking: hold 1"),
        (2, 0, 1, "Stop stocking"),
        (2, 0, 2, "Hold 0, down from 2"),  # lots still leave cycle stock
    ],
)
def test_a_counted_item_gets_a_whole_number_to_hold(before, after, review_period, action):
    figures = {"base_stocks": [before, 0, 0], "base_stock": after, "review_period": review_period}
    assert said(("steel", "safety_stock", 1, 2), **figures) == (action,)


def test_a_material_used_in_fractions_is_not_rounded_and_its_source_is_named():
    changes = ("sand", "safety_stock", 1, 2), ("sand", "source", 0, 1)
    assert said(*changes, base_stocks=[0, 4.25, 0], base_stock=2.5, source="near") == (
        "Switch to Local pit; hold 2.5, down from 4.25",
        "source far → Local pit",
    )


def test_an_item_made_to_order_is_never_said_to_be_stocked():
    changes = ("door", "safety_stock", 0, 2), ("door", "service_time", 4, 6)
    assert said(*changes, base_stock=2) == ("Deliver later", "planned lead time 4 → 6")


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
    assert said(("steel", field, before, after)) == (action, detail)


@pytest.mark.parametrize(("level", "action"), [(2.5, "Hold 3"), (0, "Stop stocking")])
def test_a_plan_stored_without_effects_and_base_stocks_still_gives_advice(level, action):
    plan = plan_with(("steel", "safety_stock", 1, 2, None), base_stocks=[], base_stock=level)
    columns, (row,), totals = advice_table(facts_of(plan)).page()
    assert ([cell.text for cell in row], len(columns), totals) == (["Steel", action], 2, [])


CHANGES = (
    ("steel", "service_time", 0, 1, 2),
    ("frame", "duration", 10, 9, -30),
    ("hut", "finish", 9, 10, 8),
)


def cells(plan, shown):
    _, rows, totals = advice_table(facts_of(plan)).page(0, shown)
    return [(row[0].text, row[-1].text) for row in rows + totals]


def test_the_largest_effect_comes_first_and_a_cut_table_still_adds_up():
    assert cells(plan_with(*CHANGES), 1) == [
        ("frame", "−1,560"),
        ("2 smaller changes", "+520"),
        ("All changes, by the formula", "−1,040"),
    ]


def test_the_total_ends_at_the_simulated_saving():
    plan = simulated(plan_with(*CHANGES), simulation_with(total=300), simulation_with(total=305))
    assert cells(plan, 3)[3:] == [
        ("All changes, by the formula", "−1,040"),
        ("What the formula misses", "+780"),
        ("All changes, in simulation", "−260"),
    ]


@pytest.mark.parametrize("sequential", [290, 310])
def test_changes_that_lose_money_in_simulation_are_not_urged(sequential):
    plan = simulated(plan_with(*CHANGES), simulation_with(), simulation_with(total=sequential))
    assert ("does not pay" in advice_table(facts_of(plan)).note) == (sequential == 290)


def reliable(*changes, after, level=0):
    plan = plan_with(*changes, base_stocks=[1, 0, 0], base_stock=level)
    return advise(facts_of(simulated(plan, after, simulation_with(), method="reliable")))


@pytest.mark.parametrize(
    ("after", "reason"),
    [
        ({"on_time": 0.9, "late_by_steel": 0.2}, "It made 12.5% of projects late; now 1%"),
        ({"fill_rate": 0.9}, "Its fill rate rises from 75% to 90%"),
        ({"mean_stock": 1.5}, "Mean stock falls from 4 to 1.5"),
        ({"on_time": 0.4, "fill_rate": 0.6, "mean_stock": 5}, ""),
    ],
)
def test_a_plan_made_in_simulation_says_why(after, reason):
    (given,) = reliable(("steel", "safety_stock", 1, 2, 3), after=simulation_with(**after))
    assert given.reason == reason


@pytest.mark.parametrize(("level", "reason"), [(0, "Mean stock falls"), (2, "Its fill rate rises")])
def test_the_reason_fits_the_direction_of_the_change(level, reason):
    after = simulation_with(fill_rate=0.9, mean_stock=1)
    given = reliable(("steel", "safety_stock", 1, 2, 3), after=after, level=level)
    assert given[0].reason.startswith(reason)


@pytest.mark.parametrize(("door", "reason"), [(4, "It lets door come sooner"), (9, "")])
def test_an_input_is_credited_with_its_parents_earlier_delivery(door, reason):
    changes = ("steel", "service_time", 4, 0, 9), ("door", "service_time", 8, door, 0)
    assert reliable(*changes, after=simulation_with())[0].reason == reason


def test_costs_that_move_without_a_decision_are_listed_and_ask_for_nothing():
    unmoved = [(part, "safety_stock", 1, 1, -2) for part in ("sand", "door")]
    given = reliable(*unmoved, ("shed", "finish", 9, 9, -7), after=simulation_with(on_time=0.9))
    assert [(each.subject, each.action, each.effect) for each in given] == [
        ("shed", "Keep the planned finish", -7),
        ("2 other materials", "Order by the buying list", -4),
    ]
    assert (given[0].details, given[1].reason) == (
        ["it slips less"],
        "They wait less before they are used",
    )
    assert given[0].reason == "50% were on time; now 90%"
