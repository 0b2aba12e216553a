"""When to stop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from time import monotonic

import numpy as np

from solver_core.model.arrays import Ints

SLICE = 5_000_000
"""Table entries that a kernel may visit between two looks at the clock: some 50 ms."""


class OutOfTimeError(Exception):
    """Unwinds an engine to where its best plan and bound are kept."""


@dataclass(frozen=True, slots=True)
class Clock:
    """A moment on the monotonic clock, and a way to be stopped before it."""

    ends_at: float
    should_stop: Callable[[], bool] | None = None

    def remaining(self) -> float:
        """Seconds, negative once it has run out."""
        return self.ends_at - monotonic()

    def expired(self) -> bool:
        """Whether the time is up, or a stop was asked for."""
        return self.remaining() <= 0 or (self.should_stop is not None and self.should_stop())

    def check(self) -> None:
        """Raise `OutOfTimeError` if it has expired."""
        if self.expired():
            raise OutOfTimeError

    def share(self, fraction: float) -> "Clock":
        """A clock that runs out after that part of the remaining time."""
        return self.within(fraction * max(self.remaining(), 0))

    def within(self, seconds: float) -> "Clock":
        """A clock that runs out after that long at most."""
        return Clock(min(self.ends_at, monotonic() + seconds), self.should_stop)

    def leaving(self, seconds: float) -> "Clock":
        """A clock that leaves that long for what comes after, but keeps a quarter of its time."""
        return self.within(max(self.remaining() - seconds, self.remaining() / 4))

    def unless(self, is_done: Callable[[], bool]) -> "Clock":
        """A clock that also runs out once `is_done` returns true."""
        return Clock(self.ends_at, lambda: is_done() or self.expired())

    def slices(self, work: Ints) -> Iterator[tuple[int, int]]:
        """Ranges of steps with a check between them, given the work up to each step.

        Work that fits one slice is never interrupted.
        """
        if len(work) == 0 or work[-1] <= SLICE:
            yield 0, len(work)
            return
        cuts = np.searchsorted(work, np.arange(SLICE, work[-1], SLICE)).tolist()
        for begin, end in pairwise([0, *cuts, len(work)]):
            self.check()
            yield begin, end
