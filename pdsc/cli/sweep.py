"""`pdsc sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from api_schemas.jobs.job import JobProgress
from api_schemas.sweeps.points import CheckedSweep, read_sweep
from api_schemas.sweeps.sweep import SweepResult
from pdsc.cli import options, remote_run
from pdsc.cli.exits import reported
from pdsc.cli.inputs import read_files, read_json, with_options
from pdsc.cli.local_run import load_solver, run_stoppable
from pdsc.cli.outputs import check_outputs, save_result
from pdsc.cli.progress import activity
from pdsc.cli.results import finish
from pdsc.cli.terminal import note, show_warnings
from services.kinds.kind import Finished
from services.kinds.sweeps import SWEEP


def sweep(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A sweep as JSON (- for standard input).", readable=False
        ),
    ],
    instance: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Sweep this instance instead of the file's own: JSON, or a workbook, CSV file or "
            "schedule. Give it once for each file.",
            readable=False,
        ),
    ] = None,
    output: options.Outputs = None,
    as_json: options.AsJson = False,
    whole: options.Whole = False,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Processes to use here; by default one a core.")
    ] = None,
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
    """Solve many what-if variants of one instance: here, or with --url on a service.

    Ctrl-C keeps the finished rows. With -o and no terminal, it prints only if something is amiss.
    """
    outputs = output or []
    with reported(as_json), remote_run.connect_if_asked(url, api_key, retry_seconds) as client:
        check_outputs(outputs, [file, *(instance or [])], SWEEP.formats)
        remote_run.check_job_options(url, idempotency_key, priority, no_wait, bool(outputs))
        document = read_json(file)
        if isinstance(document, dict):
            if instance:
                document["instance"], warnings = read_files(instance, client)
                show_warnings(warnings)
            document["instance"] = with_options(
                document.get("instance"),
                method=method,
                time_limit=time_limit,
                gap=gap,
                baseline=baseline,
                simulate=simulate,
                simulated_projects=simulated_projects,
                seed=seed,
            )
        if client:
            job = client.submit_sweep(document, idempotency_key=idempotency_key, priority=priority)
            remote_run.see_through(
                client, job, outputs, no_wait=no_wait, as_json=as_json, whole=whole
            )
        checked = read_sweep(document)
        result, stopped = _sweep_here(checked, workers)
        cut_short = result.summary.rows < result.points
        if cut_short and not stopped:
            note(
                "Error: A solver process was killed. If memory ran out, try fewer --workers.",
                "bold red",
            )
        save_result(outputs, SWEEP, Finished(result, checked.base.instance, result.rows))
        finish(
            result,
            lambda: checked.base.instance,
            outputs,
            as_json=as_json,
            whole=whole,
            stopped=cut_short,
        )


def _sweep_here(checked: CheckedSweep, workers: int | None) -> tuple[SweepResult, bool]:
    load_solver(threads=workers)
    from pdsc.local_sweep import run_sweep
    from services.machine import usable_cores

    with activity("Sweeping") as meter:
        return run_stoppable(
            lambda should_stop: run_sweep(
                checked,
                workers=workers or usable_cores(),
                should_stop=should_stop,
                on_progress=lambda done: meter.show(JobProgress(done=done, total=checked.size)),
            )
        )
