"""Keeps heavy work off the event loop, and within a fixed amount of memory."""

import asyncio
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from typing import TypeVar, TypeVarTuple

import psutil
from anyio import CancelScope, CapacityLimiter, to_thread

from services.api.allowance import Allowance
from services.api.weights import LARGE_BYTES, MIB, Weight
from services.problems import ProblemError
from services.processes.pool import Pool

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

_PROCESSES = 3
_THREADS = 4
_INTERPRETER_BYTES = 60 * MIB
_MOST_IDLE_BYTES = 150 * MIB


class Helpers:
    """Up to three processes, whose work together takes about `memory` bytes at most.

    Parsers hold the interpreter lock throughout, so for large input a thread is not enough. Each
    process is a pool of its own, so that one can die or be killed alone.
    """

    def __init__(self, memory: int) -> None:
        self.memory = Allowance(memory)
        self._threads = CapacityLimiter(_THREADS)
        self._idle: list[Pool] = []

    async def run(
        self, owner: str, weight: Weight, work: Callable[[*Arguments], T], *arguments: *Arguments
    ) -> T:
        """Call `work` in a thread if it is light, and else as `run_apart` does."""
        if weight.size < LARGE_BYTES:
            return await to_thread.run_sync(work, *arguments, limiter=self._threads)
        return await self.run_apart(owner, weight, work, *arguments)

    async def run_apart(
        self, owner: str, weight: Weight, work: Callable[[*Arguments], T], *arguments: *Arguments
    ) -> T:
        """Call `work` in a process, once there is memory for it. Cancelling kills the process."""
        amount = max(_INTERPRETER_BYTES + weight.memory, self.memory.total // _PROCESSES)
        async with self.memory.hold(owner, amount):
            helper, is_free = self._idle.pop() if self._idle else Pool(), False
            try:
                outcome = await _ended(helper, work, *arguments)
                is_free = True
                return outcome.result()
            except BrokenExecutor as error:
                detail = "The process that handles large requests died, perhaps for lack of memory."
                raise ProblemError("unavailable", detail) from error
            finally:
                await self._put_away(helper, is_free)

    def close(self) -> None:
        """End the idle processes. The API cannot exit before that."""
        while self._idle:
            self._idle.pop().close()

    async def _put_away(self, helper: Pool, is_free: bool) -> None:
        """Python seldom gives memory back, so a process that has grown is not kept."""
        keep = False
        try:
            with suppress(BrokenExecutor):
                keep = is_free and (await _ended(helper, _resident)).result() < _MOST_IDLE_BYTES
        finally:
            if keep:
                self._idle.append(helper)
            else:
                with CancelScope(shield=True):
                    await to_thread.run_sync(helper.close)


async def _ended(
    helper: Pool, work: Callable[[*Arguments], T], *arguments: *Arguments
) -> asyncio.Future[T]:
    outcome = asyncio.wrap_future(helper.submit(work, *arguments))
    outcome.add_done_callback(asyncio.Future.exception)  # in case nobody is left to hear it
    # Unlike awaiting it, this never cancels the call, which only closing the pool can stop.
    await asyncio.wait([outcome])
    return outcome


def _resident() -> int:
    return psutil.Process().memory_info().rss
