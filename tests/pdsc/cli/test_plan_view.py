"""What the terminal says of a plan, in both directions."""

import pytest

from api_schemas.plan.simulation import Current
from pdsc.cli import terminal
from pdsc.cli.plan_view import show_plan
from pdsc.cli.simulation_view import show_simulation
from tests.services.report.advised import INSTANCE, plan_with, simulated, simulation_with


@pytest.fixture
def shown(capsys):
    def show(result, view=show_plan, instance=INSTANCE):
        view(result, instance)
        return " ".join(capsys.readouterr().out.split())

    return show


def test_changes_run_from_the_sequential_plan_to_this_one(shown):
    text = shown(plan_with(("frame", "duration", 10, 6, 5), ("shed", "finish", 12, 14, -25)))
    assert (
        "shed Plan to finish 2 weeks later −25.00 finish 12 → 14 "
        "frame Speed up by 4 weeks +5.00 duration 10 → 6 All changes, by the formula −20.00"
    ) in text


@pytest.mark.parametrize(
    ("total", "verdict"),
    [
        (80, "it saves 20.00 EUR a week (20%) over the sequential plan"),
        (99.5, "it saves 0.50 EUR a week (0.5%) over the sequential plan"),
        (130, "it costs 30.00 EUR a week (30%) more than the sequential plan"),
        (100, "it costs the same as the sequential plan"),
    ],
)
def test_the_verdict_tells_a_saving_from_a_loss(shown, total, verdict):
    text = shown(plan_with(total=total))
    assert f"By the formula {verdict}" in text
    assert "This plan Sequential plan" in text
    assert f"Total {total:.2f} 100.00" in text
    assert "how often it is on time is not known" in text


@pytest.mark.parametrize(
    ("total", "verdict"),
    [
        (
            200,
            "It saves 100.00 EUR a week (33.3%; ± 1.96) over the sequential plan, with which 20%",
        ),
        (298, "It saves 2.00 EUR a week"),
        (298.5, "Within ± 1.96 EUR a week, it costs the same as the sequential plan"),
        (301.5, "Within ± 1.96 EUR a week, it costs the same as the sequential plan"),
        (330, "It costs 30.00 EUR a week (10%; ± 1.96) more than the sequential plan"),
    ],
)
def test_a_simulated_saving_is_claimed_only_beyond_its_error(shown, total, verdict):
    plan = simulated(plan_with(), simulation_with(total=total), simulation_with(on_time=0.2))
    assert verdict in shown(plan)


def test_the_simulation_comes_before_the_formula(shown):
    today = Current(simulation=simulation_with(0.1), saving=40, saving_error=5, saving_percent=12)
    text = shown(simulated(plan_with(), simulation_with(), simulation_with(0.2), current=today))
    sentences = [
        "Steel 50% 75%",
        "shed 10 50% ± 2.0 20% 10% 10 12 14",
        "50% of projects finish on time.",
        "Promise 12 weeks to be right 80% of the time, and 14 to 15 weeks for 95%.",
        "In simulation it costs 300.00 EUR a week (± 9.80).",
        "It saves 40.00 EUR a week (12%; ± 9.80) over today’s stock levels, with which 10% of",
        "By the formula it costs 80.00 EUR a week: proved optimal for that formula.",
    ]
    places = [text.index(each) for each in sentences]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("on_time", "headline", "outcome"), [(0.9, "90%", "met"), (0.8996, "89.9%", "missed")]
)
def test_a_target_is_met_or_missed_and_the_share_is_never_rounded_up_to_it(
    shown, on_time, headline, outcome
):
    instance = INSTANCE.model_copy(deep=True)
    instance.project_types[0].on_time_target = 0.9
    text = shown(simulation_with(on_time), show_simulation, instance)
    assert f" {headline} of projects finish on time." in text
    assert f"The target of 90% is {outcome}." in text


@pytest.mark.parametrize("status", ["optimal", "feasible"])
def test_a_saving_on_an_unproved_baseline_says_so(shown, status):
    assert ("not proved" in shown(plan_with(baseline_status=status))) == (status == "feasible")


@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({}, "80.00 EUR a week: proved optimal for that formula"),
        ({"method": "sequential"}, "a week: proved the best sequential plan for that formula"),
        (
            {"status": "feasible", "gap": 0.125, "lower_bound": 70},
            "not proved optimal for that formula. No plan costs less than 70.00 EUR a week, so at "
            "most 12.5% more",
        ),
        ({"status": "feasible", "gap": None}, "a week: not proved optimal"),
        ({"status": "feasible", "method": "reliable"}, "is not proved the cheapest"),
        ({"status": "unknown", "cost": None}, "No plan was found in the time given"),
    ],
)
def test_only_an_optimal_plan_is_called_proved(shown, fields, verdict):
    assert verdict in shown(plan_with().model_copy(update=fields))


def test_a_narrow_terminal_breaks_no_figure_and_no_word(shown, monkeypatch):
    monkeypatch.setattr(terminal, "_WIDTH_OF_A_FILE", 76)
    text = shown(simulated(plan_with(), simulation_with(0.555), simulation_with(0.222)))
    assert "shed 10 55.5% ± 2.0 22.2% 10 12 14" in text
    assert " sequential " in text.split("What can be promised")[1].split("shed")[0]
