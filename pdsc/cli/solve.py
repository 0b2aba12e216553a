"""`pdsc solve`."""

from api_schemas.plan.plan import Plan
from api_schemas.validation.reading import CheckedInstance, read_instance
from pdsc.cli import options, remote_run
from pdsc.cli.exits import reported
from pdsc.cli.inputs import each_once, read_files, with_options
from pdsc.cli.local_run import load_solver, run_stoppable
from pdsc.cli.outputs import check_options, check_outputs, save_result
from pdsc.cli.progress import activity
from pdsc.cli.results import finish
from pdsc.cli.terminal import show_warnings
from services.dates import with_dates
from services.exporting.project_xml import check_project_type
from services.kinds.kind import Export, Finished
from services.kinds.solves import SOLVE


def solve(
    files: options.Files,
    output: options.Outputs = None,
    table: options.PlanTable = None,
    confirmed: options.Confirmed = None,
    project_type: options.ProjectType = None,
    warehouse: options.Warehouse = None,
    as_json: options.AsJson = False,
    whole: options.Whole = False,
    threads: options.Threads = None,
    method: options.SolveMethod = None,
    time_limit: options.TimeLimit = None,
    gap: options.Gap = None,
    baseline: options.Baseline = None,
    simulate: options.Simulate = None,
    simulated_projects: options.SimulatedProjects = None,
    seed: options.Seed = None,
    url: options.Url = None,
    api_key: options.ApiKey = None,
    idempotency_key: options.IdempotencyKey = None,
    priority: options.Priority = None,
    no_wait: options.NoWait = False,
    retry_seconds: options.RetrySeconds = options.RETRY_SECONDS,
) -> None:
    """Find where to hold stock and what to speed up: here, or with --url on a service.

    Ctrl-C stops the search and keeps the best plan so far.
    """
    outputs, asked = output or [], Export("json", table, confirmed, project_type, warehouse)
    with reported(as_json), remote_run.connect_if_asked(url, api_key, retry_seconds) as client:
        check_outputs(outputs, files, SOLVE.formats)
        check_options(outputs, SOLVE, asked)
        remote_run.check_job_options(url, idempotency_key, priority, no_wait, bool(outputs))
        document, warnings = read_files(files, client)
        document = with_options(
            document,
            method=method,
            time_limit=time_limit,
            gap=gap,
            baseline=baseline,
            simulate=simulate,
            simulated_projects=simulated_projects,
            seed=seed,
        )
        if client:
            job = client.submit_solve(document, idempotency_key=idempotency_key, priority=priority)
            # The plan will repeat those that the instance itself gives.
            own = {w.code for w in read_instance(document).warnings} if warnings else set()
            show_warnings(w for w in warnings if no_wait or w.code not in own)
            remote_run.see_through(
                client, job, outputs, asked, no_wait=no_wait, as_json=as_json, whole=whole
            )
        checked = read_instance(document)
        check_project_type(checked.instance, project_type)
        plan, stopped = _solve_here(checked, threads)
        plan.warnings = each_once(warnings, plan.warnings)
        save_result(outputs, SOLVE, Finished(plan, checked.instance), asked)
        if confirmed:
            plan = with_dates(plan, checked.instance, confirmed)
        finish(
            plan, lambda: checked.instance, outputs, as_json=as_json, whole=whole, stopped=stopped
        )


def _solve_here(checked: CheckedInstance, threads: int | None) -> tuple[Plan, bool]:
    load_solver(checked.instance, threads=threads)
    import solver_core
    from services.machine import usable_cores

    with activity("Solving") as meter:
        return run_stoppable(
            lambda should_stop: solver_core.solve(
                checked,
                should_stop=should_stop,
                on_progress=meter.show,
                threads=threads or usable_cores(),
            )
        )
