from concurrent.futures import ThreadPoolExecutor

import pytest

from api_schemas.faults import Notice
from api_schemas.validation.reading import read_instance
from services.exporting import export_plan
from services.report.wording import compact, number
from solver_core import solve
from tests.services.exporting.samples import MARKUP, Report, exported, shed, shed_named


def report(document, **overrides):
    return Report(exported(document, "html", **overrides))


def test_it_leads_with_the_saving_and_what_to_change():
    made = report(shed())
    assert made.headings[:6] == [
        "Save 65,700 EUR a year",
        "What to change",
        "Schedule: shed",
        "Where stock sits",
        "Cost by kind",
        "How sure this is",
    ]
    assert "90% less than the sequential plan" in made.text
    assert "Frame Speed up by 4 days duration 10 → 6 +7,300" in made.text
    assert "Steel Stop stocking safety stock 4 → 0, planned lead time 0 → 4 −73,000" in made.text
    assert "Total 7,300 73,000 −65,700" in made.text
    assert "Proved optimal" in made.text


def test_the_activities_normal_cost_is_set_apart_from_what_plans_decide():
    document = shed()
    document["activities"][1]["cost"] = 800
    text = report(document).text
    assert "This plan costs 18% less" in text
    assert "which no plan changes, it costs 90% less" in text
    assert "Crashing 7,300 0 +7,300 Activities at normal cost 292,000 292,000 0" in text


def test_a_change_of_mode_is_costed_by_the_modes():
    modes = [{"duration": 10, "cost": 1}, {"duration": 6, "cost": 8}]
    document = shed(activities=[{"id": "frame", "modes": modes, "materials": ["007"]}])
    assert "mode 0 → 1 +2,555" in report(document).text


def test_the_gantt_chart_shows_arrivals_crashing_and_the_due_date():
    made = report(shed())
    assert {"Frame", "Fence", "Due 10", "Finish 10"} <= set(made.chart_texts)
    assert (
        "Frame (frame)\nFrom 4 to 10, with 0 days of slack\nCrashed by 4 days\n"
        "Waits for Steel\nSteel arrives at 4"
    ) in made.tooltips


def test_each_type_is_drawn_with_only_what_it_does_and_needs():
    document = shed(project_types=[{"id": "shed", "rate": 1}, {"id": "hut", "rate": 1}])
    document["activities"][0]["materials"][0]["project_types"] = ["shed"]
    document["activities"][1]["project_types"] = ["shed"]
    made = report(document)
    assert made.charts[:2] == ["Schedule of shed", "Schedule of hut"]
    assert (made.chart_texts.count("Frame"), made.chart_texts.count("Fence")) == (2, 1)
    assert sum("Steel arrives" in tip for tip in made.tooltips) == 1


def test_activities_of_one_name_are_told_apart_by_id():
    activities = [{"id": floor, "name": "Columns", "duration": 1} for floor in ("A1", "A2")]
    made = report(shed(materials=[], activities=activities))
    assert {"A1 Columns", "A2 Columns"} <= set(made.chart_texts)


def test_a_long_schedule_gets_an_overview_and_names_every_activity():
    activities = [{"id": f"task {at}", "duration": at} for at in range(100)]
    made = report(shed(materials=[], activities=activities))
    assert made.charts[:2] == ["Schedule of shed, overview", "Schedule of shed, key activities"]
    assert {each["id"] for each in activities} <= set(made.chart_texts)
    assert made.chart_texts.count("task 99") == 2


def test_a_plan_without_proof_never_claims_one():
    made = report(shed(), status="feasible", lower_bound=15, gap=0.25)
    assert "Proved" not in made.text
    assert "No plan costs less than 5,475 EUR a year, so at most 25% more" in made.text


def test_an_infeasible_plan_says_what_clashes():
    made = report(shed(project_types=[{"id": "shed", "rate": 1, "deadline": 3}]))
    assert made.headings[:2] == ["No plan can meet all the limits", "What clashes"]
    assert "/project_types/0/deadline" in made.text


def test_warnings_are_announced_and_show_field_names_as_code():
    notice = Notice(code="idle", detail=f"`due` of {MARKUP} has no effect.", pointers=[])
    made = report(shed(), warnings=[notice])
    made.assert_inert()
    assert "1 warning: see" in made.text
    assert f"Worth a look due of {MARKUP} has no effect." in made.text


def test_an_unknown_plan_is_not_called_infeasible():
    made = report(shed(), status="unknown", cost=None, baseline=None)
    assert made.headings[0] == "The search ended before it found a plan"
    assert "infeasible" not in made.text


STOCK_ALONE = {"id": "m", "lead_time": 4, "holding_cost": 1, "max_service_time": 0}


@pytest.mark.parametrize(
    ("fields", "lead", "left_out"),
    [
        ({"options": {"baseline": False}}, "7,300 EUR a year", "What to change"),
        ({"options": {"method": "sequential"}}, "73,000 EUR a year", "What to change"),
        (
            {"materials": [], "activities": [{"id": "a", "duration": 3}]},
            "Done in 3 days",
            "Where stock sits",
        ),
        (
            {
                "activities": [],
                "materials": [{**STOCK_ALONE, "external_demand": {"mean": 1, "std": 1}}],
            },
            "1,460 EUR a year",
            "Schedule: shed",
        ),
    ],
)
def test_parts_that_a_plan_lacks_are_left_out(fields, lead, left_out):
    headings = report(shed(**fields)).headings
    assert headings[0] == lead
    assert left_out not in headings


@pytest.mark.filterwarnings("error")
def test_users_text_stays_text_in_labels_and_tooltips_too():
    made = report(shed_named(MARKUP))
    made.assert_inert()
    assert f"Schedule: {MARKUP}" in made.headings
    assert any(tip.startswith(MARKUP) for tip in made.tooltips)
    assert any("</title></svg><script>" in text for text in made.chart_texts)


def test_reports_made_in_threads_at_once_are_the_same_bytes():
    checked = read_instance(shed())
    plan = solve(checked)
    with ThreadPoolExecutor(3) as pool:
        made = pool.map(lambda _: export_plan(plan, checked.instance, "html"), range(3))
    assert len(set(made)) == 1


@pytest.mark.parametrize(
    ("value", "in_full", "short"),
    [
        (0, "0", "0"),
        (-1e-14, "0", "0"),
        (0.012345, "0.0123", "0.0123"),
        (100, "100", "100"),
        (-1234.5678, "−1,235", "−1.23k"),
        (999_999, "999,999", "1M"),
    ],
)
def test_figures_are_rounded_for_reading(value, in_full, short):
    assert (number(value), compact(value)) == (in_full, short)


def test_a_plan_dearer_than_the_sequential_one_claims_no_saving():
    checked = read_instance(shed())
    plan = solve(checked)
    baseline = plan.baseline.model_copy(update={"saving": -10, "saving_percent": -5})
    made = report(shed(), baseline=baseline)
    assert made.headings[0] == "3,650 EUR a year dearer"
    assert "costs 5% more than the sequential plan" in made.text


def test_advice_beyond_the_first_eight_of_a_kind_is_folded():
    materials = [{"id": f"m{at}", "lead_time": 4, "holding_cost": 50 + at} for at in range(11)]
    document = shed(materials=materials)
    document["activities"][0]["materials"] = [each["id"] for each in materials]
    shown, folded = report(document).text.split("3 smaller changes")
    assert "Materials 8 of 11 m10 Stop stocking" in shown
    assert "Materials m2 Stop stocking" in folded
    assert (shown.count("Stop stocking"), folded.count("Stop stocking")) == (8, 3)
