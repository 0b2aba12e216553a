from api_schemas.validation.reading import read_instance
from services.kinds.kind import Export
from services.kinds.solves import SOLVE
from services.report import reading
from services.report.plan_report import plan_report
from solver_core import solve
from tests.services.exporting.samples import Report, shed


def test_a_report_reads_only_the_schedules_that_it_draws(monkeypatch):
    monkeypatch.setattr(reading, "MOST_SCHEDULED_ROWS", 4)
    checked = read_instance(shed(project_types=[{"id": name, "rate": 1} for name in "abcde"]))
    plan = solve(checked)
    stored = plan.model_dump_json().encode()

    lean = SOLVE.read_result(stored, checked, Export("html"))

    assert [len(each.activities) for each in lean.schedules] == [2, 2, 0, 0, 0]
    assert SOLVE.read_result(stored, checked, Export("xlsx")) == plan
    made = plan_report(lean, checked.instance)
    assert made == plan_report(plan, checked.instance)
    assert "The schedules of 3 more project types are in the workbook" in Report(made).text
