"""What happened, added up in batches of periods so that every figure has a standard error."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable

BATCHES = 30


class Ledger:
    """Sums over the counted periods, which begin at `first`."""

    def __init__(self) -> None:
        self.first, self.batch_length, self.end = 0, 1, 0
        self.sums: list[Counter] = [Counter() for _ in range(BATCHES)]
        # For each material, its stock's net change before the first batch and within each.
        self.changes: dict[str, list[float]] = defaultdict(lambda: [0.0] * (BATCHES + 1))

    def count_periods(self, first: int, periods: float) -> None:
        """Sets the stretch that counts."""
        self.first, self.batch_length = first, math.ceil(periods / BATCHES)
        self.end = first + BATCHES * self.batch_length

    def add(self, period: int, key: Hashable, amount: float = 1) -> None:
        """Adds to a sum, if that period counts."""
        if self.first <= period < self.end:
            self.sums[(period - self.first) // self.batch_length][key] += amount

    def move_stock(self, material: str, period: int, quantity: float) -> None:
        """Changes what is held from this period on."""
        if period < self.first:
            self.changes[material][0] += quantity
        elif period < self.end:
            batch, into = divmod(period - self.first, self.batch_length)
            self.changes[material][batch + 1] += quantity
            self.sums[batch]["held", material] += quantity * (self.batch_length - into)

    def close(self) -> Counter:
        """Charges each batch for the stock that it began with, and gives the sums over all."""
        total = Counter()
        for batch, sums in enumerate(self.sums):
            sums["periods"] = self.batch_length
            for material, changes in self.changes.items():
                sums["held", material] += sum(changes[: batch + 1]) * self.batch_length
            total.update(sums)
        return total

    def errors(self, total: Counter, figures: Callable[[Counter], dict]) -> dict:
        """The standard error of each figure, by the jackknife: leave out one batch at a time."""
        samples = []
        for sums in self.sums:
            rest = total.copy()
            rest.subtract(sums)
            samples.append(figures(rest))
        errors = {}
        for name in samples[0]:
            mean = sum(sample[name] for sample in samples) / BATCHES
            squares = sum((sample[name] - mean) ** 2 for sample in samples)
            errors[name] = math.sqrt(squares * (BATCHES - 1) / BATCHES)
        return errors
