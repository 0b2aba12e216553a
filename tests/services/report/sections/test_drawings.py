"""What the supply network, the loads and the critical path's links are drawn from."""

import pytest

from api_schemas.plan.simulation import SimulatedType
from api_schemas.validation.reading import read_instance
from services.report.charts.finishes import MOST_BARS, finish_bars
from services.report.charts.network import tree_rows
from services.report.content.facts import PlanFacts
from services.report.plan_report import plan_report
from services.report.sections.loads import resource_loads
from services.report.sections.network import MOST_COLUMNS, MOST_NODES, network_nodes
from services.report.sections.schedules import schedule_views
from services.report.wording import Units
from solver_core import solve
from tests.services.exporting.samples import Report, shed


def facts_of(**fields):
    checked = read_instance(shed(options={"simulate": False}, **fields))
    return PlanFacts(solve(checked), checked.instance, Units("EUR", "day"))


def part(name, *inputs, **fields):
    return {"id": name, "lead_time": 4, "holding_cost": 1, "inputs": list(inputs), **fields}


def test_the_network_runs_from_suppliers_to_use_and_shows_where_stock_sits():
    materials = [
        part("007", "beam", "bolt", lead_time=0, holding_cost=900),
        part("beam", "bolt", lead_time=0, stockable=False),
        part("bolt"),
        part("unused"),
    ]
    facts = facts_of(materials=materials)
    nodes = network_nodes(facts)
    assert [(n.id, n.column, n.stock, n.made_to_order, n.used) for n in nodes] == [
        ("007", 0, "", False, True),
        ("beam", 1, "", True, False),
        ("bolt", 2, "16", False, False),
    ]
    assert "Supply network" in Report(plan_report(facts.plan, facts.instance)).charts


@pytest.mark.parametrize("chained", [False, True])
def test_a_large_network_is_cut_to_a_page_on_which_no_two_boxes_overlap(chained):
    names = [f"m{at}" for at in range(70)]
    parts = [
        part(name, *names[at + 1 : at + 2] * chained, max_service_time=0)
        for at, name in enumerate(names)
    ]
    nodes = network_nodes(facts_of(materials=[part("007", *names), *parts]))
    rows = tree_rows(nodes)
    assert len(nodes) == (MOST_COLUMNS if chained else MOST_NODES)
    assert len({(each.column, rows[each.id]) for each in nodes}) == len(nodes)


def test_a_load_follows_the_schedule_and_a_modes_own_resources():
    def crew(amount):
        return [{"resource": "crew", "amount": amount}]

    activities = [
        {"id": "a", "duration": 4, "resources": crew(0.1)},
        {"id": "b", "resources": crew(0.3), "modes": [{"duration": 2, "resources": crew(0.2)}]},
        {"id": "c", "duration": 1, "earliest_start": 6, "resources": crew(0.2)},
    ]
    facts = facts_of(
        materials=[], activities=activities, resources=[{"id": "crew", "capacity": 0.3}]
    )
    (load,) = resource_loads(facts, facts.plan.schedules[0])
    assert load.stretches == [(0, 2, 0.3), (2, 4, 0.1), (6, 7, 0.2)]
    tip = "crew\nPeak use 0.3 of 0.3\nFull for 2 of 7 days"
    assert tip in Report(plan_report(facts.plan, facts.instance)).tooltips


@pytest.mark.parametrize(("kind", "ends"), [("FS", (3, 5)), ("SS", (0, 2)), ("FF", (3, 5))])
def test_a_critical_link_joins_the_ends_that_it_ties(kind, ends):
    link = {"activity": "a", "type": kind, "lag": 2}
    activities = [{"id": "a", "duration": 3}, {"id": "b", "duration": 4, "predecessors": [link]}]
    (view,) = schedule_views(facts_of(materials=[], activities=activities))
    assert [row.link for row in view.rows] == [None, ("a", *ends)]


@pytest.mark.parametrize("due", [None, 0, 17, 298, 10_000])
def test_no_bar_of_finishes_mixes_late_and_timely_projects(due):
    counts = [{"finish": at, "count": 1} for at in range(5, 300)]
    bars = finish_bars(SimulatedType(id="a", projects=295, due=due, finish_counts=counts))
    timely = sum(share for first, _, share in bars if due is None or first <= due)
    assert timely == pytest.approx(sum(due is None or at <= due for at in range(5, 300)) / 295)
    assert len(bars) <= MOST_BARS + 1
