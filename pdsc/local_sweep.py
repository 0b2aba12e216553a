"""A sweep on this machine's cores, with no service."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from ctypes import c_bool, c_int
from multiprocessing.sharedctypes import Synchronized
from typing import NamedTuple

from api_schemas.sweeps.chunks import all_chunks, chunk_size
from api_schemas.sweeps.points import CheckedSweep, read_sweep
from api_schemas.sweeps.summary import summarize
from api_schemas.sweeps.sweep import Sweep, SweepResult, SweepRow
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
    chunks = all_chunks(chunk_size(sweep.size), sweep.size)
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
    # Spawned, since a fork after the solver's threads have started can hang.
    context = multiprocessing.get_context("spawn")
    stop, done = context.RawValue(c_bool, False), context.Value(c_int, chunks[0].start)
    with ProcessPoolExecutor(
        min(workers, len(chunks)), context, _enlist, (sweep.sweep, stop, done)
    ) as pool:
        futures: list[Future[list[SweepRow]]] = []
        try:
            with _deaf_to_ctrl_c():
                futures += (pool.submit(_solve_chunk, chunk) for chunk in chunks)
            pending = set(futures)
            while pending and not should_stop():
                finished, pending = wait(pending, timeout=0.1)
                for future in finished:
                    future.result()
                on_progress(done.get_obj().value)  # without the lock, which the dead may hold
        except BrokenExecutor:
            pass  # A process was killed. The chunks that were finished are still good.
        finally:
            stop.value = True
    kept = (future for future in futures if not isinstance(future.exception(), BrokenExecutor))
    return [row for future in kept for row in future.result()]


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Ctrl-C reaches the whole process group. Children started here leave it to their parent."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Assignment(NamedTuple):
    sweep: CheckedSweep
    stop: c_bool
    done: "Synchronized[int]"


_assignment: _Assignment


def _enlist(sweep: Sweep, stop: c_bool, done: "Synchronized[int]") -> None:
    global _assignment
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    warm_up()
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
