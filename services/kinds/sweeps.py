"""A sweep: many variations of one instance in, a row for each out."""

import time
from collections.abc import Iterable
from typing import cast

from api_schemas.sweeps.points import CheckedSweep, read_sweep
from api_schemas.sweeps.sweep import Sweep, SweepResult
from api_schemas.validation.reading import parse_json
from services.exporting import ExportFormat, export_sweep
from services.kinds.kind import Accepted, Button, Ending, Export, Finished, Kind, Run, write_json
from services.kinds.time_limits import check_time_limit, with_default_limit_inside

# After this long a chunk goes to the back of the queue, so that other sweeps get a turn.
_TURN_SECONDS = 30
# Longer, since the point after a break cannot start from its neighbour's plan.
_RELIABLE_TURN_SECONDS = 300


def _read(body: bytes, max_time_limit: float) -> CheckedSweep:
    return read_sweep(with_default_limit_inside(parse_json(body), max_time_limit))


def _accept(body: bytes, max_time_limit: float) -> Accepted:
    sweep = _read(body, max_time_limit)
    pointer = "/instance/options/time_limit"
    if sweep.longest_time_limit != sweep.base.instance.options.time_limit:
        varied = (n for n, axis in enumerate(sweep.axes) if axis.path.endswith("time_limit"))
        pointer = next((f"/axes/{n}" for n in varied), "/scenarios")
    check_time_limit(sweep.longest_time_limit, max_time_limit, pointer)
    return Accepted(sweep.name, sweep.size, sweep.chunk_size)


def _run(sweep: CheckedSweep, run: Run) -> Ending:
    import solver_core

    monitor, left = run.monitor, len(run.points)
    turn_ends = time.monotonic() + (_RELIABLE_TURN_SECONDS if sweep.is_reliable else _TURN_SECONDS)
    monitor.expect_within(sweep.longest_time_limit)
    for row in solver_core.solve_points(sweep, run.points, should_stop=monitor.should_stop):
        monitor.add_row(row)
        monitor.expect_within(sweep.longest_time_limit)
        left -= 1
        if time.monotonic() > turn_ends:
            break
    return Ending(complete=not left)


def _write(finished: Finished[SweepResult], export: Export) -> Iterable[bytes]:
    head = finished.result.model_copy(update={"rows": []})
    return export_sweep(head, finished.rows, finished.instance, cast(ExportFormat, export.format))


SWEEP = Kind[CheckedSweep, SweepResult](
    name="sweep",
    summary="Plan many variations of one instance, over all workers.",
    body=Sweep,
    read=_read,
    accept=_accept,
    run=_run,
    result=SweepResult,
    instance_of=lambda sweep, _: sweep.base.instance,
    formats={"json": write_json, "csv": _write, "xlsx": _write, "html": _write},
    has_rows=True,
    doing="Solving the points…",
    done="Swept",
    buttons=[
        Button("Report", Export("html")),
        Button("Workbook", Export("xlsx")),
        Button("CSV", Export("csv")),
        Button("JSON", Export("json")),
    ],
)
