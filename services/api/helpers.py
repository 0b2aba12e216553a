"""Keeps heavy work off the event loop."""

from collections.abc import Callable
from typing import TypeVar, TypeVarTuple

from anyio import BrokenWorkerProcess, CapacityLimiter, to_process, to_thread

from services.problems import ProblemError

T = TypeVar("T")
Arguments = TypeVarTuple("Arguments")

# JSON of this size takes some tens of milliseconds to check.
LARGE_BYTES = 256 * 1024
_PROCESSES = 2


class Helpers:
    """Parsers hold the interpreter lock throughout, so for large input a thread is not enough."""

    def __init__(self) -> None:
        self._limiter = CapacityLimiter(_PROCESSES)

    async def run(self, size: int, work: Callable[[*Arguments], T], *arguments: *Arguments) -> T:
        """`size` is the bytes that `work` will go through."""
        if size < LARGE_BYTES:
            return await to_thread.run_sync(work, *arguments)
        try:
            return await to_process.run_sync(
                work, *arguments, cancellable=True, limiter=self._limiter
            )
        except BrokenWorkerProcess as error:
            detail = "The process that handles large requests died, perhaps for lack of memory."
            raise ProblemError("unavailable", detail) from error
