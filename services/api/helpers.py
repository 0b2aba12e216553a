"""Keeps heavy work off the event loop."""

import asyncio
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from typing import TypeVar, TypeVarTuple

from anyio import CancelScope, to_thread

from services.problems import ProblemError
from services.processes.pool import Pool

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

# JSON of this size takes some tens of milliseconds to check.
LARGE_BYTES = 256 * 1024


class Helpers:
    """Parsers hold the interpreter lock throughout, so for large input a thread is not enough.

    Each process is a pool of its own, so that one can die or be killed alone.
    """

    def __init__(self, processes: int = 2) -> None:
        self._turns = asyncio.Semaphore(processes)
        self._idle: list[Pool] = []

    async def run(self, size: int, work: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        """`size` is the bytes that `work` will go through. Cancelling kills its process."""
        if size < LARGE_BYTES:
            return await to_thread.run_sync(work, *arguments)
        async with self._turns:
            helper = self._idle.pop() if self._idle else Pool()
            try:
                # Shielded, since only closing the pool can stop a call.
                outcome = asyncio.wrap_future(helper.submit(work, *arguments))
                result = await asyncio.shield(outcome)
            except BrokenExecutor as error:
                await _close(helper)
                detail = "The process that handles large requests died, perhaps for lack of memory."
                raise ProblemError("unavailable", detail) from error
            except asyncio.CancelledError:
                outcome.add_done_callback(asyncio.Future.exception)  # nobody is left to hear it
                await _close(helper)
                raise
            except Exception:
                self._idle.append(helper)
                raise
            self._idle.append(helper)
            return result

    def close(self) -> None:
        """End the idle processes. The API cannot exit before that."""
        while self._idle:
            self._idle.pop().close()


async def _close(helper: Pool) -> None:
    with CancelScope(shield=True):
        await to_thread.run_sync(helper.close)
