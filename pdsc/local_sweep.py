"""A sweep on this machine's cores, with no service."""

import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, wait
from ctypes import c_bool, c_int
from multiprocessing.sharedctypes import Synchronized
from typing import NamedTuple

from api_schemas.sweep import Sweep, SweepResult, SweepRow
from api_schemas.sweep_points import CheckedSweep, read_sweep
from api_schemas.sweep_summary import summarize
from solver_core import solve_points

# About what it takes to start a process and load the solver in it.
_SECONDS_ALONE = 1.5
_LARGEST_CHUNK = 500
_CHUNKS_WANTED = 128


def run_sweep(
    sweep: CheckedSweep,
    *,
    workers: int,
    should_stop: Callable[[], bool],
    on_progress: Callable[[int], None],
) -> SweepResult:
    """All rows, or those finished before `should_stop` said yes. Reports how many are done."""
    chunks = _chunks(sweep.size)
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


def _chunks(size: int) -> list[range]:
    length = max(1, min(size // _CHUNKS_WANTED, _LARGEST_CHUNK))
    return [range(start, min(start + length, size)) for start in range(0, size, length)]


def _share_out(
    sweep: CheckedSweep,
    chunks: list[range],
    workers: int,
    should_stop: Callable[[], bool],
    on_progress: Callable[[int], None],
) -> list[SweepRow]:
    # Spawned, since a fork after the solver's threads have started can hang.
    context = multiprocessing.get_context("spawn")
    stop, done = context.RawValue(c_bool, False), context.Value(c_int, chunks[0].start)
    with ProcessPoolExecutor(
        min(workers, len(chunks)), context, _enlist, (sweep.sweep, stop, done)
    ) as pool:
        try:
            futures = [pool.submit(_solve_chunk, chunk) for chunk in chunks]
            pending = set(futures)
            while pending and not should_stop():
                finished, pending = wait(pending, timeout=0.1)
                for future in finished:
                    future.result()
                on_progress(done.value)
        finally:
            stop.value = True
    return [row for future in futures for row in future.result()]


class _Assignment(NamedTuple):
    sweep: CheckedSweep
    stop: c_bool
    done: "Synchronized[int]"


_assignment: _Assignment


def _enlist(sweep: Sweep, stop: c_bool, done: "Synchronized[int]") -> None:
    global _assignment
    # Ctrl-C reaches the whole process group; the parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _assignment = _Assignment(read_sweep(sweep), stop, done)


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _solve_chunk(chunk: range) -> list[SweepRow]:
    sweep, stop, done = _assignment
    rows: list[SweepRow] = []
    if not stop.value:
        for row in solve_points(sweep, chunk, should_stop=lambda: stop.value):
            rows.append(row)
            with done.get_lock():
                done.value += 1
    return rows
