"""A sweep on this machine's cores, with no service."""

import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Future, wait
from multiprocessing.synchronize import Semaphore
from typing import NamedTuple

from api_schemas.sweeps.chunks import all_chunks
from api_schemas.sweeps.points import CheckedSweep, read_sweep
from api_schemas.sweeps.summary import summarize
from api_schemas.sweeps.sweep import Sweep, SweepResult, SweepRow
from services.processes.pool import Pool, tally
from solver_core import solve_points, warm_up

# About what it takes to start a process and load the solver in it.
_SECONDS_ALONE = 1.5


def run_sweep(
    sweep: CheckedSweep,
    *,
    workers: int,
    should_stop: Callable[[], bool],
    on_progress: Callable[[int], None],
) -> SweepResult:
    """All rows, or those finished before `should_stop` said yes or a process was killed."""
    chunks = all_chunks(sweep.chunk_size, sweep.size)
    alone = min(workers, len(chunks)) == 1
    hand_over_at = time.monotonic() + _SECONDS_ALONE

    def should_pause() -> bool:
        return should_stop() or (not alone and time.monotonic() > hand_over_at)

    rows: list[SweepRow] = []
    for number, chunk in enumerate(chunks):
        for row in solve_points(sweep, chunk, should_stop=should_pause):
            rows.append(row)
            on_progress(len(rows))
        if should_stop():
            break
        if len(rows) < chunk.stop:
            # The cut chunk starts again, so that no row depends on when the cut came.
            del rows[chunk.start :]
            rows += _share_out(sweep, chunks[number:], workers, should_stop, on_progress)
            break
    result = sweep.head(summarize(sweep.axes, rows))
    result.rows = rows
    return result


def _share_out(
    sweep: CheckedSweep,
    chunks: list[range],
    workers: int,
    should_stop: Callable[[], bool],
    on_progress: Callable[[int], None],
) -> list[SweepRow]:
    stop, done = tally(), tally()
    rows_done = chunks[0].start
    with Pool(min(workers, len(chunks)), _enlist, sweep.sweep, stop, done) as pool:
        futures: list[Future[list[SweepRow]]] = []
        try:
            futures += (pool.submit(_solve_chunk, chunk) for chunk in chunks)
            pending = set(futures)
            while pending and not should_stop():
                finished, pending = wait(pending, timeout=0.1)
                for future in finished:
                    future.result()
                while done.acquire(False):
                    rows_done += 1
                on_progress(rows_done)
        except BrokenExecutor:
            pass  # A process was killed. The chunks that were finished are still good.
        finally:
            for _ in range(workers):
                stop.release()
        wait(futures)
    kept = (future for future in futures if not isinstance(future.exception(), BrokenExecutor))
    return [row for future in kept for row in future.result()]


class _Assignment(NamedTuple):
    sweep: CheckedSweep
    # Raised once for each helper, to stop them.
    stop: Semaphore
    # Raised for each row.
    done: Semaphore

    def should_stop(self) -> bool:
        if stopped := self.stop.acquire(False):
            self.stop.release()
        return stopped


_assignment: _Assignment


def _enlist(sweep: Sweep, stop: Semaphore, done: Semaphore) -> None:
    global _assignment
    warm_up()
    _assignment = _Assignment(read_sweep(sweep), stop, done)


def _solve_chunk(chunk: range) -> list[SweepRow]:
    rows: list[SweepRow] = []
    if not _assignment.should_stop():
        for row in solve_points(_assignment.sweep, chunk, should_stop=_assignment.should_stop):
            rows.append(row)
            _assignment.done.release()
    return rows
