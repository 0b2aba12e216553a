from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from api_schemas.faults import Notice
from api_schemas.validation.reading import read_instance
from services.dates import with_dates
from services.exporting import export_plan
from services.report.simulation_report import simulation_report
from services.report.wording import compact, number, share
from solver_core import solve
from tests.services.exporting.samples import MARKUP, Report, exported, shed, shed_named


def report(document, simulate=False, **overrides):
    options = {"simulate": simulate, "simulated_projects": 2000, **document.get("options", {})}
    return Report(exported({**document, "options": options}, "html", **overrides))


def test_without_a_simulation_it_leads_with_the_formulas_saving_and_claims_no_punctuality():
    made = report(shed())
    assert made.headings == [
        "Save 65,700 EUR a year",
        "What to change",
        "Where stock sits",
        "What to hold",
        "Schedule: shed",
        "Buying list: shed",
        "Cost by the formula",
        "How sure this is",
    ]
    assert "(90%) over the sequential plan" in made.text
    assert "Frame Speed up by 4 days duration 10 → 6 +7,300" in made.text
    assert "Steel Stop stocking planned lead time 0 → 4 −73,000" in made.text
    assert "All changes, by the formula −65,700" in made.text
    assert "Total 7,300 73,000 −65,700" in made.text
    assert "Proved optimal for the formula" in made.text
    assert made.text.count("on time") == made.text.count("how often it is on time is not known")


def stocked_shed(**fields):
    """Steel is held, 8 units for 4 days of Poisson demand, so about 1 shed in 40 waits for it."""
    document = shed(**fields)
    document["activities"][0] |= {"min_duration": 10, "crash_cost": 0}
    document["project_types"][0]["delay_penalty"] = 1000
    return document


def test_with_a_simulation_it_leads_with_the_share_on_time():
    checked = read_instance(stocked_shed())
    plan = solve(checked)
    made, (kind,) = (
        Report(export_plan(plan, checked.instance, "html")),
        plan.simulation.project_types,
    )
    assert 0.95 < kind.on_time < 0.99
    assert made.headings[:2] == [
        f"{share(kind.on_time)} of projects finish on time",
        "What can be promised",
    ]
    assert f"Simulated cost a year {plan.simulation.cost.annual_total:,.0f} EUR ± " in made.text
    assert "Formula: 73,000 EUR" in made.text
    assert made.charts[:3] == [
        "Finishes of shed",
        "Where delays begin",
        "Activities that set the finish",
    ]
    assert (
        f"Finish at 10: {share(kind.on_time)}\nDone by then: {share(kind.on_time)}" in made.tooltips
    )
    assert {"Steel: 100%", "Frame: 100%"} <= set(made.tooltips)
    assert "No activity slips here" in made.text


def test_a_project_without_a_due_date_is_not_called_on_time():
    made = report(shed(project_types=[{"id": "shed", "rate": 1}]), simulate=True)
    assert made.headings[0] == "95% of projects finish within 14 days"
    assert "100% of projects" not in made.text


def test_a_bare_simulation_has_a_report():
    checked = read_instance(stocked_shed(name=MARKUP))
    made = Report(simulation_report(solve(checked).simulation, checked.instance))
    made.assert_inert()
    assert made.headings[0].endswith("of projects finish on time")
    assert made.headings[2:4] == ["How each material serves", "Cost in simulation"]
    assert "formula" not in made.text


def test_the_buying_list_and_the_promises_have_dates_once_a_project_is_confirmed():
    checked = read_instance(shed())
    plan = solve(checked)
    assert "Steel (007) 1 0 4 Frame" in Report(export_plan(plan, checked.instance, "html")).text
    dated = with_dates(plan, checked.instance, date(2027, 3, 1))
    text = Report(export_plan(dated, checked.instance, "html")).text
    assert "Steel (007) 1 Mon 1 Mar 2027 Fri 5 Mar 2027 Frame" in text
    assert "shed, confirmed on Mon 1 Mar 2027: Wed 10 Mar 2027 for 80%" in text


def test_a_counted_item_is_held_whole_and_one_made_to_order_is_not_stocked():
    document = stocked_shed(safety_factor=1.7)
    door = {"id": "door", "lead_time": 1, "lead_time_std": 1, "holding_cost": 1, "stockable": False}
    document["materials"].append(door)
    document["activities"][1]["materials"] = ["door"]
    text = report(document).text
    assert "Steel (007) 0 8 (7.40) 3.4" in text
    assert "door 3 to order" in text
    assert "1 of 2 materials is stocked" in text


def test_a_change_of_stock_also_says_what_is_held_today():
    document = shed()
    document["materials"][0]["current_base_stock"] = 12
    text = report(document, simulate=True).text
    assert "Steel Stop stocking 12 held today, planned lead time 0 → 4" in text
    assert "over today’s stock levels, with which" in text


def test_the_chosen_source_is_named_in_the_stock_and_the_buying_list():
    sources = [
        {"id": "far", "lead_time": 4},
        {"id": "near", "name": "Yard", "lead_time": 0, "extra_cost": 1},
    ]
    text = report(shed(materials=[{"id": "007", "holding_cost": 50, "sources": sources}])).text
    assert "Switch to Yard; stop stocking source far → Yard" in text
    assert "007 Yard 0 0" in text
    assert "007 1 0 0 Yard Frame" in text
    assert "Dearer sources 365 0 +365" in text


def test_the_activities_normal_cost_is_set_apart_from_what_plans_decide():
    document = shed()
    document["activities"][1]["cost"] = 800
    text = report(document).text
    assert "Crashing 7,300 0 +7,300 Activities at normal cost 292,000 292,000 0" in text


@pytest.mark.parametrize(("slow_cost", "crashed"), [(1, True), (9, False)])
def test_a_mode_is_crashed_only_if_a_cheaper_one_is_slower(slow_cost, crashed):
    modes = [{"duration": 10, "cost": slow_cost}, {"duration": 6, "cost": 8, "name": "Kit"}]
    made = report(shed(activities=[{"id": "frame", "modes": modes, "materials": ["007"]}]))
    (tip,) = (each for each in made.tooltips if each.startswith("frame"))
    assert "Mode: Kit" in tip
    assert ("Crashed by 4 days" in tip, "saved by crashing" in made.text) == (crashed, crashed)


def test_the_gantt_chart_shows_arrivals_crashing_and_the_due_date():
    made = report(shed())
    assert {"Frame", "Fence", "Due 10", "Finish 10"} <= set(made.chart_texts)
    assert (
        "Frame (frame)\nFrom 4 to 10, with 0 days of slack\nCrashed by 4 days\n"
        "Waits for Steel\nSteel can be there at 4"
    ) in made.tooltips


def test_each_type_is_drawn_with_only_what_it_does_and_needs():
    document = shed(project_types=[{"id": "shed", "rate": 1}, {"id": "hut", "rate": 1}])
    document["activities"][0]["materials"][0]["project_types"] = ["shed"]
    document["activities"][1]["project_types"] = ["shed"]
    made = report(document)
    assert made.charts[:2] == ["Schedule of shed", "Schedule of hut"]
    assert (made.chart_texts.count("Frame"), made.chart_texts.count("Fence")) == (2, 1)
    assert sum("Steel can be there" in tip for tip in made.tooltips) == 1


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
    assert "Deadline of shed; Shortest duration of Frame" in made.text
    assert "/project_types" not in made.text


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
            "Planned to take 3 days",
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
    made = report(shed_named(MARKUP), simulate=True)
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
    assert "costs 3,650 EUR a year (5%) more than the sequential plan" in made.text


def test_advice_beyond_the_first_twelve_is_summed_and_folded():
    materials = [{"id": f"m{at}", "lead_time": 4, "holding_cost": 50 + at} for at in range(16)]
    document = shed(materials=materials)
    document["activities"][0]["materials"] = [each["id"] for each in materials]
    shown, folded = report(document).text.split("What to change: 5 more rows")
    assert f"5 smaller changes −{365 * (4 * (50 + 51 + 52 + 53) - 20):,}" in shown
    assert (shown.count("Stop stocking"), folded.count("Stop stocking")) == (12, 4)


@pytest.mark.parametrize("confirmed", [True, False])
def test_a_plan_made_in_simulation_claims_no_proof_and_says_which_draws_judged_it(confirmed):
    made = report(shed(), confirmed, method="reliable", status="feasible", gap=None, baseline=None)
    assert "formula" not in made.text
    assert "Proved" not in made.text
    assert ("never saw" in made.text, "may flatter" in made.text) == (confirmed, not confirmed)
