"""Every plan has a report and a view in the terminal, whichever fields its instance uses."""

import re
from datetime import date

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from api_schemas.validation.reading import read_instance
from pdsc.cli.plan_view import show_plan
from pdsc.cli.simulation_view import show_simulation
from services.dates import with_dates
from services.report.plan_report import plan_report
from services.report.simulation_report import simulation_report
from solver_core import solve
from tests.services.exporting.samples import Report
from tests.solver_core.judge.strategies import instances

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::RuntimeWarning")]


@settings(max_examples=25, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    instances(lots=True, sources=True, resources=(0, 1), deadlines=True),
    st.sampled_from(["joint", "sequential", "reliable"]),
    st.booleans(),
)
def test_no_view_fails_or_shows_a_programs_words(capsys, document, method, dated):
    options = {"method": method, "simulate": True, "simulated_projects": 200, "time_limit": 2}
    checked = read_instance(document | {"options": options})
    instance, plan = checked.instance, solve(checked)
    if dated:
        plan = with_dates(plan, instance, date(2027, 3, 1))
    if plan.baseline:
        effects = sum(change.cost_effect for change in plan.baseline.changes)
        assert effects == pytest.approx(-plan.baseline.saving, abs=1e-9 * plan.baseline.cost.total)
    show_plan(plan, instance)
    texts = [Report(plan_report(plan, instance)).text]
    if plan.simulation:
        show_simulation(plan.simulation, instance)
        texts.append(Report(simulation_report(plan.simulation, instance)).text)
    for text in (*texts, *capsys.readouterr()):
        assert not re.search(rf"\b(None|nan|inf|False|{plan.engine})\b|/\w+/\d", text)
