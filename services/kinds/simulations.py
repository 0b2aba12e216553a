"""A simulation: an instance and anyone's plan for it in, what that plan really does out."""

from collections.abc import Iterable

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.plan.decisions import SimulationRequest
from api_schemas.plan.plan import SolveProgress
from api_schemas.plan.simulation import Simulation
from api_schemas.validation.plans import CheckedPlan, read_simulation_request
from api_schemas.validation.reading import parse_json
from services.exporting import simulation_tables as tables
from services.exporting.csv_file import write_csv
from services.exporting.tables import warning_table
from services.exporting.workbook import write_workbook
from services.kinds.kind import Accepted, Button, Ending, Export, Finished, Kind, Run, write_json
from services.kinds.time_limits import check_time_limit, with_default_limit_inside

_TIME_LIMIT = "/instance/options/time_limit"
_CSV_TABLES = {
    None: tables.project_table,
    "materials": tables.material_table,
    "activities": tables.activity_table,
}


def _read(body: bytes, max_time_limit: float) -> CheckedPlan:
    return read_simulation_request(with_default_limit_inside(parse_json(body), max_time_limit))


def _accept(body: bytes, max_time_limit: float) -> Accepted:
    instance = _read(body, max_time_limit).checked.instance
    check_time_limit(instance.options.time_limit, max_time_limit, _TIME_LIMIT)
    return Accepted(instance.name)


def _run(plan: CheckedPlan, run: Run) -> Ending:
    import solver_core

    monitor = run.monitor
    monitor.expect_within(plan.checked.instance.options.time_limit)
    try:
        simulation = solver_core.simulate(
            plan, should_stop=monitor.should_stop, on_progress=monitor.report, threads=run.threads
        )
    except solver_core.OutOfTimeError:
        if monitor.should_stop():
            return Ending(complete=False)
        detail = "Time ran out before the simulation had any figures. Raise `time_limit`."
        raise InvalidInputError([Fault(pointer=_TIME_LIMIT, detail=detail)]) from None
    is_whole = all(notice.code != "simulation_cut_short" for notice in simulation.warnings)
    final = SolveProgress(simulated_share=1) if is_whole else None
    return Ending(simulation.model_dump_json().encode(), final)


def _write_csv(finished: Finished[Simulation], export: Export) -> Iterable[bytes]:
    simulation = finished.result
    name = export.table or (None if simulation.project_types else "materials")
    return write_csv(_CSV_TABLES[name](simulation))


def _write_workbook(finished: Finished[Simulation], _: Export) -> Iterable[bytes]:
    simulation = finished.result
    warnings = [warning_table(simulation.warnings)] if simulation.warnings else []
    return write_workbook([*tables.simulation_tables(simulation, finished.instance), *warnings])


def _write_report(finished: Finished[Simulation], _: Export) -> list[bytes]:
    # Matplotlib is slow to load and large, so only a report pays for it.
    from services.report.simulation_report import simulation_report

    return [simulation_report(finished.result, finished.instance)]


SIMULATION = Kind[CheckedPlan, Simulation](
    name="simulation",
    summary="Run a plan, ours or anyone's, against random demand, lead times and durations.",
    body=SimulationRequest,
    read=_read,
    accept=_accept,
    run=_run,
    result=Simulation,
    instance_of=lambda plan, _: plan.checked.instance,
    formats={"json": write_json, "csv": _write_csv, "xlsx": _write_workbook, "html": _write_report},
    options={"table": ["csv"]},
    tables=[name for name in _CSV_TABLES if name],
    doing="Simulating…",
    done="Simulated",
    buttons=[
        Button("Report", Export("html")),
        Button("Workbook", Export("xlsx")),
        Button("CSV", Export("csv")),
        Button("JSON", Export("json")),
    ],
)
