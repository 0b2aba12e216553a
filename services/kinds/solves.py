"""A solve: an instance in, its plan out."""

from typing import cast

from api_schemas.instance import Instance
from api_schemas.plan.plan import Plan, SolveProgress
from api_schemas.validation.description import Validation, describe
from api_schemas.validation.reading import CheckedInstance, parse_json, read_instance
from services.exporting import ExportFormat, export_plan
from services.kinds.kind import Accepted, Button, Ending, Export, Finished, Kind, Run, write_json
from services.kinds.time_limits import check_time_limit, with_default_limit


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
        checked, should_stop=monitor.should_stop, on_progress=monitor.report, threads=run.threads
    )
    final = SolveProgress(
        best_total=plan.cost.total if plan.cost else None,
        lower_bound=plan.lower_bound,
        gap=plan.gap,
    )
    return Ending(plan.model_dump_json().encode(), final)


def _write(finished: Finished[Plan], export: Export) -> list[bytes]:
    file_format = cast(ExportFormat, export.format)
    return [export_plan(finished.result, finished.instance, file_format, export.table)]


SOLVE = Kind[CheckedInstance, Plan](
    name="solve",
    summary="Plan one instance. It is checked in full before it is queued.",
    body=Instance,
    read=_read,
    accept=_accept,
    run=_run,
    result=Plan,
    instance_of=lambda checked, _: checked.instance,
    formats={"json": write_json, "csv": _write, "xlsx": _write, "html": _write},
    options={"table": ["csv"]},
    doing="Solving…",
    done="Solved",
    buttons=[
        Button("Report", Export("html")),
        Button("Workbook", Export("xlsx")),
        Button("Materials CSV", Export("csv", "materials")),
        Button("Activities CSV", Export("csv", "activities")),
        Button("Schedules CSV", Export("csv", "schedules")),
        Button("JSON", Export("json")),
    ],
)
