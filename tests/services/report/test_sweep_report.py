import re

import pytest

from api_schemas.sweeps.points import read_sweep
from api_schemas.sweeps.summary import summarize
from services.exporting import export_sweep
from solver_core import solve_points
from tests.services.exporting.samples import (
    MARKUP,
    Report,
    exported_sweep,
    made_up_rows,
    shed,
    shed_named,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

DUE = {"path": "project_types/*/due", "values": [14, 10, 12]}
CRASH = {"path": "activities/frame/crash_cost", "op": "scale", "values": [1, 2]}
DEADLINE = {"path": "project_types/*/deadline", "values": [20, 3, -1]}
STRIKE = {
    "name": "strike",
    "changes": [{"path": "activities/frame/cost", "value": 100}],
}


def report(solved=None, **sweep):
    return Report(exported_sweep({"instance": shed(), **sweep}, "html", solved))


def test_one_axis_gives_curves_in_the_order_of_its_values():
    made = report(axes=[DUE])
    assert made.headings[0] == "From 0 EUR to 7,300 EUR a year"
    assert made.charts[0] == "Cost by due date"
    assert [tip.splitlines()[:2] for tip in made.tooltips[:3]] == [
        ["Due date: 10", "Cost by the formula: 7,300"],
        ["Due date: 12", "Cost by the formula: 3,650"],
        ["Due date: 14", "Cost by the formula: 0"],
    ]


@pytest.mark.parametrize("axes", [[DUE, CRASH], [CRASH, DUE]])
def test_two_axes_give_a_heat_map_with_each_cost_in_its_cell(axes):
    made = report(axes=axes)
    assert made.charts[0] == "Cost by the formula"
    cell = "Crash cost of Frame: ×2\nDue date: 10\nCost by the formula, EUR a year: "
    assert cell + "14,600" in made.tooltips


def test_scenarios_are_ranked():
    made = report(scenarios=[STRIKE, {"name": "as is"}])
    assert [tip.splitlines()[:2] for tip in made.tooltips] == [
        ["as is", "Cost by the formula, EUR a year: 7,300"],
        ["strike", "Cost by the formula, EUR a year: 43,800"],
        ["as is", "Extra cost, EUR a year: −36,500"],
    ]


def test_scenarios_with_an_axis_get_a_range_and_a_curve_each():
    made = report(scenarios=[{"name": "as is"}, STRIKE], axes=[DUE])
    assert "strike\nCost by the formula, EUR a year: 36,500 to 43,800" in made.tooltips
    assert "Due date: 12\nas is: 3,650\nstrike: 40,150" in made.tooltips


def test_of_three_axes_the_two_weightiest_are_mapped_and_the_third_is_held():
    idle = {"path": "activities/fence/duration", "values": [1, 2, 3]}
    made = report(axes=[idle, DUE, CRASH])
    assert "Cost by the formula Held fixed – Duration of Fence: 2 (today)." in made.text
    assert "What moves the cost most" in made.charts


@pytest.mark.parametrize(
    ("axis", "held"),
    [
        ({**DUE, "values": [10, 12, 14]}, "Due date: 10 (today)"),
        ({**DUE, "values": [30, 11, 20]}, "Due date: 11."),
        ({**DUE, "op": "add", "values": [4, 2, 0]}, "Due date: +0 (today)"),
        ({**CRASH, "values": [1, 2, 3]}, "Crash cost of Frame: ×1 (today)"),
        ({"path": "options/method", "values": ["sequential", "joint"]}, "Method: joint (today)"),
        ({"path": "service_level", "values": [0.9, 0.975, 0.95]}, "Service level: 97.5%."),
        ({**DEADLINE, "values": [20, 40, 30]}, "Deadline: 30."),
    ],
)
def test_other_axes_are_held_at_the_instances_own_value_or_nearest_it(axis, held):
    made = report(scenarios=[{"name": "today"}, STRIKE], axes=[axis])
    assert f"Compared with “today” Held fixed – {held}" in made.text
    assert ("Today" in made.chart_texts) == ("(today)" in held)


def simulated_shed(**kind):
    document = shed(options={"simulate": True, "simulated_projects": 500, "method": "joint"})
    document["activities"][0]["pessimistic_duration"] = 20
    document["project_types"][0] |= kind
    return document


def test_a_simulated_sweep_leads_with_the_share_on_time_and_draws_what_a_promise_costs():
    made = report(instance=simulated_shed(on_time_target=0.9), axes=[{**DUE, "values": [10, 30]}])
    assert re.fullmatch(r"1?\d(\.\d)?% to 100% of projects finish on time", made.headings[0])
    assert made.charts[:2] == ["What a promise costs, by due date", "Share on time by due date"]
    tight, loose = made.tooltips[:2]
    assert re.search(r"Simulated cost: [\d,]+ ± [\d,]+, target missed\n.*formula: 7,300", tight)
    assert "target missed" not in loose
    assert "Cheapest that meets its targets, a year 0 EUR 100% on time Due date: 30" in made.text


@pytest.mark.slow
def test_simulated_scenarios_and_planes_show_the_share_on_time():
    scenarios = [{"name": "as is"}, STRIKE]
    charts = report(instance=simulated_shed(), scenarios=scenarios, axes=[DUE, CRASH]).charts
    assert charts[0] == "Scenarios, most often on time first"
    assert {"Simulated cost: strike", "Share on time: as is"} <= set(charts)


def test_a_point_that_was_cut_short_or_not_simulated_says_so():
    sweep = read_sweep({"instance": simulated_shed(), "axes": [DUE]})
    rows = list(solve_points(sweep, range(3)))
    rows[0].simulation.cut_short = True
    rows[1].simulation, rows[1].error = None, "It is too large."
    head = sweep.head(summarize(sweep.axes, rows))
    text = Report(b"".join(export_sweep(head, iter(rows), sweep.base.instance, "html"))).text
    assert "The time limit cut 1 point short" in text
    assert re.search(r"14 cut short 1 10 .* not simulated 2 12 ", text)
    assert "It is too large. Point 1" in text


def test_an_axis_of_choices_is_labelled_with_them():
    made = report(axes=[{"path": "options/method", "values": ["sequential", "joint"]}])
    assert {"sequential", "joint"} <= set(made.chart_texts)


def test_points_without_a_plan_are_shown_and_explained():
    made = report(axes=[DEADLINE, CRASH])
    assert {"infeasible", "invalid"} <= set(made.chart_texts)
    assert "2 of 6 points proved optimal" in made.text
    assert "Proved to have no plan 2" in made.text
    assert "Point 4: Deadline: −1" in made.text


def test_a_sweep_without_any_plan_says_so():
    made = report(axes=[{**DEADLINE, "values": [2, 3]}])
    assert made.headings[0] == "No point has a plan"
    assert not made.charts


@pytest.mark.parametrize("solved", [0, 1, 7])
def test_a_stopped_sweep_says_how_far_it_came(solved):
    made = report(solved, scenarios=[{"name": "as is"}, STRIKE], axes=[DUE, CRASH])
    assert f"Stopped at {solved} of 12 points" in made.text


def test_an_axis_that_a_stopped_sweep_never_moved_is_not_said_to_have_no_effect():
    made = report(2, axes=[DUE, CRASH])
    assert made.charts[0] == "Cost by crash cost of Frame"
    assert "What moves the cost most" not in made.charts


def test_users_text_stays_text():
    scenarios = [{"name": MARKUP}, STRIKE]
    made = report(instance=shed_named(MARKUP), scenarios=scenarios, axes=[DUE, CRASH])
    made.assert_inert()
    assert f"Cost by the formula: {MARKUP}" in made.headings


@pytest.mark.parametrize("sizes", [(5000,), (2, 2500), (40, 40, 3)])
def test_a_large_sweep_gives_a_small_report(sizes):
    paths = "project_types/*/due", "materials/*/lead_time", "materials/*/holding_cost"
    axes = [
        {"path": path, "range": {"start": 1, "stop": size}}
        for path, size in zip(paths, sizes, strict=False)
    ]
    sweep = read_sweep({"instance": shed(), "axes": axes})
    rows = list(made_up_rows(sweep))
    head = sweep.head(summarize(sweep.axes, rows))
    content = b"".join(export_sweep(head, iter(rows), sweep.base.instance, "html"))
    assert len(content) < 500_000
    assert "The dearest points Costs are in EUR a year. Point" in Report(content).text
    assert Report(content).headings[0] == f"From 0 EUR to {365 * (sweep.size - 1):,} EUR a year"
