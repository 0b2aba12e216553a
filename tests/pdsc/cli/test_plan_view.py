"""What the terminal advises, in both directions."""

import pytest

from pdsc.cli.plan_view import show_plan
from tests.services.report.advised import plan_with


@pytest.fixture
def shown(capsys):
    def show(*arguments):
        show_plan(*arguments)
        return " ".join(capsys.readouterr().out.split())

    return show


def test_changes_run_from_the_sequential_plan_to_this_one(shown):
    text = shown(
        plan_with(
            ("steel", "service_time", 0, 4),
            ("steel", "safety_stock", 7, 2.5),
            ("frame", "duration", 10, 6),
            ("shed", "finish", 12, 14),
        )
    )
    assert "Where What From To" in text
    assert (
        "project type shed finish 12 14 activity frame duration 10 6 "
        "material steel safety stock 7.00 2.50 material steel service time 0 4"
    ) in text


@pytest.mark.parametrize(
    ("total", "verdict"),
    [
        (80, "It saves 20.00 EUR a week (20.0%), 1,040.00 a year, over planning"),
        (99.5, "It saves 0.50 EUR a week (0.5%), 26.00 a year, over planning"),
        (130, "It costs 30.00 EUR a week (30.0%), 1,560.00 a year, more than planning"),
        (100, "That is the same as planning"),
    ],
)
def test_the_verdict_tells_a_saving_from_a_loss(shown, total, verdict):
    text = shown(plan_with(total=total))
    assert verdict in text
    assert "This plan Sequential" in text
    assert f"Total {total:.2f} 100.00" in text


@pytest.mark.parametrize("status", ["optimal", "feasible"])
def test_a_saving_on_an_unproved_baseline_says_so(shown, status):
    assert ("not proved" in shown(plan_with(baseline_status=status))) == (status == "feasible")


@pytest.mark.parametrize(
    ("fields", "verdict"),
    [
        ({}, "80.00 EUR a week: proved optimal"),
        ({"status": "feasible", "gap": 0.125}, "a week: not proved optimal, gap 12.50%"),
        ({"status": "feasible", "gap": None}, "a week: not proved optimal ("),
        ({"status": "unknown", "cost": None}, "No plan was found in the time given"),
    ],
)
def test_only_an_optimal_plan_is_called_proved(shown, fields, verdict):
    assert verdict in shown(plan_with().model_copy(update=fields))
