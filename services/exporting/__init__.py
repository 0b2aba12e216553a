"""Plans and sweeps as CSV, as a workbook and as an HTML report."""

from collections.abc import Iterable, Iterator
from typing import Literal

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.sweep import SweepResult, SweepRow
from services.exporting.csv_file import write_csv
from services.exporting.plan_tables import PlanTable, plan_table
from services.exporting.sweep_tables import point_table, sweep_tables
from services.exporting.workbook import write_workbook

__all__ = [
    "MEDIA_TYPES",
    "REPORT_POLICY",
    "ExportFormat",
    "PlanTable",
    "export_plan",
    "export_sweep",
]

ExportFormat = Literal["csv", "xlsx", "html"]

_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MEDIA_TYPES: dict[str, str] = {
    "json": "application/json",
    "csv": "text/csv; charset=utf-8",
    "xlsx": _WORKBOOK,
    "html": "text/html; charset=utf-8",
    "xml": "application/xml",
    "odoo": _WORKBOOK,
    "erpnext": _WORKBOOK,
}

# The Content-Security-Policy of a report: it runs nothing and fetches nothing.
REPORT_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; "
    "form-action 'none'"
)


def export_plan(
    plan: Plan, instance: Instance, fmt: ExportFormat, table: PlanTable | None = None
) -> bytes:
    """The plan as a file. A CSV file holds one `table`: by default the materials, if any."""
    if fmt == "csv":
        default: PlanTable = "materials" if instance.materials else "activities"
        return b"".join(write_csv(plan_table(plan, instance, table or default)))
    if fmt == "xlsx":
        # It loads the tables' reader, which no other format needs.
        from services.exporting.plan_workbook import write_plan_workbook

        return write_plan_workbook(plan, instance)
    # Matplotlib is slow to load and large, so only a report pays for it.
    from services.report.plan_report import plan_report

    return plan_report(plan, instance)


def export_sweep(
    head: SweepResult, rows: Iterable[SweepRow], instance: Instance, fmt: ExportFormat
) -> Iterator[bytes]:
    """The sweep as a file, in pieces. `rows` stands for `head.rows`; it is read once, not kept."""
    if fmt == "csv":
        yield from write_csv(point_table(head, rows, instance))
    elif fmt == "xlsx":
        yield from write_workbook(sweep_tables(head, rows, instance))
    else:
        from services.report.sweep_report import sweep_report

        yield sweep_report(head, rows, instance)
