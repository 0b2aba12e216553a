"""A solve: an instance in, its plan out."""

from collections.abc import Iterator
from typing import cast

from api_schemas.faults import Notice
from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan, SolveProgress
from api_schemas.validation.description import Validation, describe
from api_schemas.validation.reading import CheckedInstance, parse_json, read_instance
from services.dates import with_dates
from services.exporting import ExportFormat, export_plan
from services.exporting.erp.erpnext import erpnext_tables
from services.exporting.erp.odoo import odoo_tables
from services.exporting.project_xml import write_project_xml
from services.exporting.workbook import write_workbook
from services.kinds.kind import Accepted, Button, Ending, Export, Finished, Kind, Run, write_json
from services.kinds.time_limits import check_time_limit, with_default_limit
from services.report.reading import plan_for_report

_INTERRUPTED = Notice(
    code="solve_interrupted",
    detail="The solve lost its worker or passed its memory cap, and this is the best plan that it "
    "had saved. A better one may exist, and this one may lack its simulation and its comparison "
    "with the sequential plan.",
    pointers=[],
)


def validate(body: bytes, max_time_limit: float) -> Validation:
    """The size and warnings of an instance that would be accepted."""
    checked = _read(body, max_time_limit)
    check_time_limit(checked.instance.options.time_limit, max_time_limit, "/options/time_limit")
    return describe(checked)


def _read(body: bytes, max_time_limit: float) -> CheckedInstance:
    return read_instance(with_default_limit(parse_json(body), max_time_limit))


def _accept(body: bytes, max_time_limit: float) -> Accepted:
    return Accepted(validate(body, max_time_limit).name)


def _run(checked: CheckedInstance, run: Run) -> Ending:
    import solver_core

    monitor = run.monitor
    monitor.expect_within(checked.instance.options.time_limit)
    plan = solver_core.solve(
        checked,
        should_stop=monitor.should_stop,
        on_progress=monitor.report,
        on_plan=lambda so_far: monitor.checkpoint(_ending(so_far, _INTERRUPTED)),
        threads=run.threads,
    )
    return _ending(plan)


def _ending(plan: Plan, *warnings: Notice) -> Ending:
    stored = plan.model_copy(update={"warnings": [*warnings, *plan.warnings]})
    progress = SolveProgress(
        best_total=plan.cost.total if plan.cost else None,
        lower_bound=plan.lower_bound,
        gap=plan.gap,
    )
    return Ending(stored.model_dump_json().encode(), progress, outcome=plan.status)


def _dated(finished: Finished[Plan], export: Export) -> Plan:
    plan = finished.result
    return with_dates(plan, finished.instance, export.confirmed) if export.confirmed else plan


def _write_json(finished: Finished[Plan], export: Export) -> list[bytes]:
    return write_json(Finished(_dated(finished, export), finished.instance), export)


def _write(finished: Finished[Plan], export: Export) -> list[bytes]:
    file_format = cast(ExportFormat, export.format)
    return [export_plan(_dated(finished, export), finished.instance, file_format, export.table)]


def _write_xml(finished: Finished[Plan], export: Export) -> list[bytes]:
    assert export.confirmed
    plan, instance = finished.result, finished.instance
    return [write_project_xml(plan, instance, export.confirmed, export.project_type)]


def _write_rules(finished: Finished[Plan], export: Export) -> Iterator[bytes]:
    tables = odoo_tables if export.format == "odoo" else erpnext_tables
    return write_workbook(tables(finished.result, finished.instance, export.warehouse))


SOLVE = Kind[CheckedInstance, Plan](
    name="solve",
    summary="Plan one instance. It is checked in full before it is queued.",
    body=Instance,
    read=_read,
    accept=_accept,
    run=_run,
    result=Plan,
    instance_of=lambda checked, _: checked.instance,
    formats={
        "json": _write_json,
        "csv": _write,
        "xlsx": _write,
        "html": _write,
        "xml": _write_xml,
        "odoo": _write_rules,
        "erpnext": _write_rules,
    },
    options={
        "table": ["csv"],
        "confirmed": ["json", "csv", "xlsx", "html", "xml"],
        "project_type": ["xml"],
        "warehouse": ["odoo", "erpnext"],
    },
    required={"xml": "confirmed"},
    lean_readers={"html": lambda stored, checked: plan_for_report(stored, checked.instance)},
    doing="Solving…",
    done="Solved",
    buttons=[
        Button("Report", Export("html")),
        Button("Workbook", Export("xlsx")),
        Button("Materials CSV", Export("csv", "materials")),
        Button("Activities CSV", Export("csv", "activities")),
        Button("Schedules CSV", Export("csv", "schedules")),
        Button("Orders CSV", Export("csv", "orders")),
        Button("Project XML", Export("xml")),
        Button("Rules for Odoo", Export("odoo")),
        Button("Rules for ERPNext", Export("erpnext")),
        Button("JSON", Export("json")),
    ],
)
