"""Shares a fixed amount of memory among requests, so that no burst can take more."""

import asyncio
from collections import Counter
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from itertools import count

from services.problems import ProblemError


@dataclass(eq=False)
class Share:
    """The bytes that one request holds, or waits for."""

    owner: str
    amount: int
    granted: asyncio.Event = field(default_factory=asyncio.Event)


class Allowance:
    """`total` bytes. Owners take turns, and each one's smallest request goes first.

    An owner's requests together hold two thirds at most, so that another's need not wait. One that
    needs more waits until its owner holds nothing; one that needs more than all runs alone.
    """

    def __init__(self, total: int) -> None:
        self.total = total
        self._waiting: list[Share] = []
        self._held: Counter[str] = Counter()
        self._turns = count(1)
        self._last_turn: dict[str, int] = {}

    @asynccontextmanager
    async def hold(
        self, owner: str, amount: int, patience: float | None = None
    ) -> AsyncIterator[Share]:
        """Wait for `amount` bytes. After `patience` seconds the request is refused with 503."""
        share = Share(owner, min(amount, self.total))
        self._waiting.append(share)
        try:
            self._grant()
            await _granted(share, patience)
            yield share
        finally:
            if share.granted.is_set():
                self._held[owner] -= share.amount
            else:
                self._waiting.remove(share)
            self._grant()

    def shrink(self, share: Share, amount: int) -> None:
        """Give back what a share turns out not to need."""
        spare = max(0, share.amount - amount)
        share.amount -= spare
        self._held[share.owner] -= spare
        self._grant()

    def _grant(self) -> None:
        # Nobody overtakes the one whose turn it is, or a large request could wait for ever.
        while (share := self._next()) and self._held.total() + share.amount <= self.total:
            self._waiting.remove(share)
            self._held[share.owner] += share.amount
            self._last_turn[share.owner] = next(self._turns)
            share.granted.set()

    def _next(self) -> Share | None:
        def is_within_owners_part(share: Share) -> bool:
            held = self._held[share.owner]
            return not held or 3 * (held + share.amount) <= 2 * self.total

        return min(
            filter(is_within_owners_part, self._waiting),
            key=lambda share: (self._last_turn.get(share.owner, 0), share.amount),
            default=None,
        )


async def _granted(share: Share, patience: float | None) -> None:
    try:
        async with asyncio.timeout(patience):
            await share.granted.wait()
    except TimeoutError:
        detail = "The service is busy with other large requests. Nothing was queued: try again."
        raise ProblemError("unavailable", detail) from None
