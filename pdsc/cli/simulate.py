"""`pdsc simulate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from api_schemas.faults import InvalidInputError
from api_schemas.plan.simulation import Simulation
from api_schemas.validation.plans import CheckedPlan, read_simulation_request
from pdsc.cli import options, remote_run
from pdsc.cli.exits import UsageError, reported
from pdsc.cli.inputs import read_files, read_json, with_options
from pdsc.cli.local_run import load_solver, run_stoppable
from pdsc.cli.outputs import check_options, check_outputs, save_result
from pdsc.cli.progress import activity
from pdsc.cli.results import finish
from pdsc.cli.terminal import show_warnings
from pdsc.local import simulate_checked
from services.kinds.kind import Export, Finished
from services.kinds.simulations import SIMULATION


def simulate(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="INSTANCE",
            help="An instance as JSON, or any number of workbooks, CSV files and schedules.",
            readable=False,
        ),
    ],
    plan_file: Annotated[
        Path,
        typer.Argument(
            metavar="PLAN",
            help="A plan as JSON (- for standard input), or just its decisions.",
            readable=False,
        ),
    ],
    output: options.Outputs = None,
    table: options.PlanTable = None,
    as_json: options.AsJson = False,
    whole: options.Whole = False,
    threads: options.Threads = None,
    time_limit: options.TimeLimit = None,
    simulated_projects: options.SimulatedProjects = None,
    seed: options.Seed = None,
    url: options.Url = None,
    api_key: options.ApiKey = None,
    idempotency_key: options.IdempotencyKey = None,
    priority: options.Priority = None,
    no_wait: options.NoWait = False,
    retry_seconds: options.RetrySeconds = options.RETRY_SECONDS,
) -> None:
    """See how often any plan is on time and what it really costs: here, or with --url on a service.

    Ctrl-C keeps the figures so far.
    """
    outputs, asked = output or [], Export("json", table)
    with reported(as_json), remote_run.connect_if_asked(url, api_key, retry_seconds) as client:
        check_outputs(outputs, [*files, plan_file], SIMULATION.formats)
        check_options(outputs, SIMULATION, asked)
        remote_run.check_job_options(url, idempotency_key, priority, no_wait, bool(outputs))
        plan = _read_plan(plan_file)
        instance, warnings = read_files(files, client)
        instance = with_options(
            instance, time_limit=time_limit, simulated_projects=simulated_projects, seed=seed
        )
        show_warnings(warnings)
        if client:
            job = client.submit_simulation(
                instance, plan, idempotency_key=idempotency_key, priority=priority
            )
            remote_run.see_through(
                client, job, outputs, asked, no_wait=no_wait, as_json=as_json, whole=whole
            )
        checked = read_simulation_request({"instance": instance, "plan": plan})
        simulation, stopped = _simulate_here(checked, threads)
        finished = Finished(simulation, checked.checked.instance)
        save_result(outputs, SIMULATION, finished, asked)
        finish(
            simulation,
            lambda: finished.instance,
            outputs,
            as_json=as_json,
            whole=whole,
            stopped=stopped,
        )


def _read_plan(path: Path) -> Any:
    """With two files given, a fault must say which one it is in."""
    how = "The last file is the plan, as `pdsc solve -o plan.json` saves it."
    try:
        plan = read_json(path)
    except InvalidInputError as error:
        raise UsageError(f"{path} is no plan. {error.errors[0].detail} {how}") from None
    if isinstance(plan, dict) and "project_types" in plan:
        raise UsageError(f"{path} is an instance. {how}")
    return plan


def _simulate_here(plan: CheckedPlan, threads: int | None) -> tuple[Simulation, bool]:
    load_solver(simulator_only=True)
    from services.machine import usable_cores

    with activity("Simulating") as meter:
        return run_stoppable(
            lambda stop: simulate_checked(plan, meter.show, stop, threads or usable_cores())
        )
